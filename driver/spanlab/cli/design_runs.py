"""`spanlab check` and `spanlab rate` take the same options, and go through the same steps."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from spanlab.cli.interrupts import interruptible
from spanlab.cli.options import PATH

if TYPE_CHECKING:
    from spanlab.analyses.design.designer import Designer

factors_option = click.option(
    "--factors",
    default="fe",
    metavar="fe|code|METHOD",
    help="The 3D model, AASHTO's factors, or a method of `spanlab formulas`.",
)
output_option = click.option(
    "--output",
    type=PATH,
    metavar="FILE",
    help="A .csv or .xlsx file for every row, or .html for the calculation pages.",
)

Table = Literal["check", "rate", "longest_span"]


def design_command(
    table: Table,
    file: Path,
    output: Path | None,
    *,
    factors: str,
    store: str,
    jobs: int | None,
    host: Sequence[str],
    hosts: str | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    units: str,
) -> None:
    """Work out one of the tables, print what governs, and write the output. Exit with 1 if a solve failed."""
    with interruptible("finished solves are stored"):
        from spanlab import api
        from spanlab.bridge.inputs.design_options import check_designable
        from spanlab.cli.table_files import load_for_table
        from spanlab.cli.terminal import warnings_as_notices
        from spanlab.cli.views.design import show_solves
        from spanlab.errors import SpanlabError
        from spanlab.files.overwriting import check_output
        from spanlab.files.units import is_si

        is_si(units)  # refuses unknown units before the work
        is_page = output is not None and output.suffix.lower() in (".html", ".htm")
        if output is not None and not is_page and output.suffix.lower() not in (".csv", ".xlsx"):
            raise SpanlabError(
                f"cannot write {output}; give a name that ends in .csv or .xlsx for the rows, or in .html "
                "for the calculation pages, which a browser prints to PDF"
            )
        campaign = load_for_table(file, settings, sample, seed, None if is_page else output, check_designable)
        if output is not None and is_page:
            check_output(output, campaign.files)
        with warnings_as_notices(of_jobs=True):
            designer = api.designer(campaign, factors, store, jobs, host, hosts, progress=True)
            _results(table, designer, output, is_page, units)
        show_solves(designer, store)
    if designer.unsolved:
        sys.exit(1)


def _results(table: Table, designer: Designer, output: Path | None, is_page: bool, units: str) -> None:
    from spanlab.analyses.design.results import design_table
    from spanlab.cli.table_files import write_rows
    from spanlab.cli.terminal import say
    from spanlab.cli.views.design import show_results

    # One bridge's design is kept for its calculation pages; an inventory's would fill the memory.
    kept = (
        list(designer.designs(rating=table == "rate"))
        if is_page and table != "longest_span" and len(designer.campaign.cases) == 1
        else None
    )
    frame = design_table(table, designer, units, kept)
    show_results(table, frame)
    if output is None:
        say("Add --output FILE.csv for every row, or --output FILE.html for pages to hand in.")
    elif frame.empty:
        say(f"There are no results, so {output} was not written.")
    elif is_page:
        from spanlab.report.design.page import design_report
        from spanlab.report.html import write_page
        from spanlab.report.units import Units

        write_page(output, lambda: design_report(table, designer.campaign, frame, kept, Units(units.lower())))
        say(f"Wrote {output}")
    else:
        write_rows(frame, output, frame["case"].nunique())
