"""`spanlab export` writes a stored table."""

import sys
from pathlib import Path

import click

from spanlab.cli.options import PATH, campaign_option, store_option


@click.command()
@click.option(
    "--table",
    metavar="NAME",
    help="lldf, cases, or another table.  [default: lldf, else load_test, else cases]",
)
@click.option("--output", type=PATH, metavar="FILE", help="A .csv or .xlsx file.  [default: print CSV]")
@store_option
@campaign_option
@click.option("--units", default="us", metavar="us|si", help="The units of a bridge's columns.")
def export(table: str | None, output: Path | None, store: str, campaign: str | None, units: str) -> None:
    """Write a table of results as CSV or Excel."""
    from spanlab import api
    from spanlab.cli.table_files import check_table_file
    from spanlab.cli.terminal import notice, say
    from spanlab.cli.views.case import main_table
    from spanlab.files.output_tables import csv_text, write_table
    from spanlab.files.text import counted
    from spanlab.store import queries
    from spanlab.store.database import open_store

    check_table_file(output)
    with open_store(store) as opened:
        name, counts = table or main_table(opened, campaign), queries.counts(opened, campaign)
    frame = api.table(name, store, campaign, units=units)
    if output is None:
        sys.stdout.write(csv_text(frame))
    else:
        write_table(frame, output)
        say(f"Wrote {counted(len(frame), 'row')} of {name} to {output}")
    if counts["done"] < counts["cases"]:
        notice(
            f"only {counts['done']:,} of {counted(counts['cases'], 'case')} have results "
            f"({counts['failed']:,} failed, {counts['pending']:,} pending)"
        )
