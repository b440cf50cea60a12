"""`spanlab buckle` finds the load at which bare tubs buckle."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.interrupts import interruptible
from spanlab.cli.options import PATH, file_argument, solving_options


@click.command()
@file_argument
@click.option("--output", type=PATH, metavar="FILE", help="A .csv or .xlsx file for every row.")
@solving_options
def buckle(
    file: Path,
    output: Path | None,
    store: str,
    jobs: int | None,
    host: Sequence[str],
    hosts: str | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    units: str,
) -> None:
    """Find the load at which tub girders buckle under their wet deck."""
    with interruptible("finished solves are stored"):
        from spanlab import api
        from spanlab.analyses.design.buckling_rows import buckling_table
        from spanlab.analyses.design.stored_solves import StoredSolves
        from spanlab.cli.table_files import load_for_table, write_rows
        from spanlab.cli.terminal import warnings_as_notices
        from spanlab.cli.views.design import show_buckling, show_solves

        campaign = load_for_table(file, settings, sample, seed, output)
        solves = StoredSolves(campaign, store, api.runner(store, jobs, host, hosts, progress=True))
        with warnings_as_notices(of_jobs=True):
            table = buckling_table(solves, units)
        show_buckling(table)
        if output is not None and not table.empty:
            write_rows(table, output)
        show_solves(solves, store)
    if solves.unsolved:
        sys.exit(1)
