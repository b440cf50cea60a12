"""`spanlab formulas` evaluates the design equations."""

from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.options import PATH, file_argument, sample_option, seed_option, set_option


@click.command()
@file_argument
@click.option(
    "--output", type=PATH, metavar="FILE", help="A .csv or .xlsx file for every row.  [default: print them]"
)
@click.option(
    "--table",
    default="lldf",
    metavar="lldf|spans|white",
    help="The largest factors, those of each span and pier, or White's checks of a skewed bridge.",
)
@click.option(
    "--method", multiple=True, metavar="NAME", help="Only this method, whatever the girders. May be repeated."
)
@click.option(
    "--bridge-type",
    metavar="NAME",
    help="The type whose constants NCHRP 592 uses.  [default: the girders' own]",
)
@set_option
@sample_option
@seed_option
def formulas(
    file: Path,
    output: Path | None,
    table: str,
    method: Sequence[str],
    bridge_type: str | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
) -> None:
    """Give distribution factors by AASHTO and published proposals, with no solver."""
    from dataclasses import replace

    from spanlab.cli.table_files import load_for_table, write_rows
    from spanlab.cli.terminal import MOST_BRIDGES, notice
    from spanlab.cli.views.formulas import show_formulas
    from spanlab.formulas.table import campaign_table

    campaign = load_for_table(file, settings, sample, seed, output)
    bridges = len(campaign.cases)
    if output is None:
        first = replace(campaign, cases=campaign.cases[:MOST_BRIDGES])
        show_formulas(campaign_table(first, table, method or None, bridge_type), bridges)
        return
    rows = campaign_table(campaign, table, method or None, bridge_type)
    write_rows(rows, output, bridges)
    if outside := int((rows["limits_broken"] != "").sum()):
        notice(f"{outside:,} of the rows are outside a limit of their method: see the column limits_broken")
