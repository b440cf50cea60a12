"""`spanlab ingest` stores result files that were made elsewhere."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.options import PATH, store_option


@click.command()
@click.argument("files", type=PATH, nargs=-1, required=True, help="CalculiX or Abaqus result files.")
@store_option
@click.option("--campaign", default="ingested", metavar="NAME", help="The campaign to add them to.")
def ingest(files: Sequence[Path], store: str, campaign: str) -> None:
    """Put .dat, .frd and .sta files made elsewhere into the store, one case a file."""
    from spanlab.cli.terminal import warnings_as_notices
    from spanlab.errors import SpanlabError
    from spanlab.ingestion import ingest_each

    refused = False
    with warnings_as_notices():
        for outcome in ingest_each(files, store, campaign):
            if isinstance(outcome, SpanlabError):
                click.echo(f"error: {outcome}", err=True)
                refused = True
            else:
                case, change, blocks, numbers = outcome
                click.echo(f"{case}: {change} (blocks: {blocks:,}, values: {numbers:,})")
    if refused:
        sys.exit(2)
