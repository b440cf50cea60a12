"""`spanlab vtu` writes a file for ParaView."""

from pathlib import Path

import click

from spanlab.cli.options import PATH


@click.command()
@click.argument("file", type=PATH, help="A CalculiX .frd, or a YAML, CSV or Excel file of bridges.")
@click.option("--output", type=PATH, required=True, metavar="FILE.vtu", help="The file to write.")
@click.option("--step", type=click.IntRange(1), metavar="N", help="Only this step of a .frd.")
@click.option("--case", metavar="NAME", help="Which bridge, of several.")
def vtu(file: Path, output: Path, step: int | None, case: str | None) -> None:
    """Write a .frd's mesh and results, or a bridge's mesh, for ParaView."""
    from spanlab.cli.terminal import warnings_as_notices
    from spanlab.report.paraview import export_vtu

    with warnings_as_notices():
        mesh = export_vtu(file, output, step=step, case=case)
    elements = sum(map(len, mesh.cells.values()))
    click.echo(f"Wrote {output} (nodes: {len(mesh.node_ids):,}, elements: {elements:,})")
