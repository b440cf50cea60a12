"""`spanlab init` writes a file to start from."""

from pathlib import Path

import click

from spanlab.cli.options import PATH
from spanlab.files.quoting import shell_line


@click.command()
@click.argument("file", type=PATH, required=False, help="The file to write; by default named after its kind.")
@click.option("--kind", metavar="NAME", help="bridge (the default), matrix, table or template.")
def init(file: Path | None, kind: str | None) -> None:
    """Write a commented file to start from. It never overwrites one."""
    from spanlab.campaign.starters import write_starter

    paths = write_starter(file, kind)
    print(f"Wrote {' and '.join(map(str, paths))}. Edit, then: spanlab run {shell_line(str(paths[0]))}")
