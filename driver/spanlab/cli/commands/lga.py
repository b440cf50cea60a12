"""`spanlab lga` makes a line-girder analysis."""

from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.options import PATH, file_argument, sample_option, seed_option, set_option, units_option


@click.command()
@file_argument
@click.option(
    "--output",
    type=PATH,
    metavar="FILE",
    help="A .csv or .xlsx file for every row.  [default: print the peaks]",
)
@click.option(
    "--table", default="envelopes", metavar="NAME", help="envelopes, stages (with camber) or fatigue_ranges."
)
@set_option
@sample_option
@seed_option
@units_option
def lga(
    file: Path,
    output: Path | None,
    table: str,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    units: str,
) -> None:
    """Give line-girder envelopes under dead load and HL-93, with no solver."""
    from dataclasses import replace

    from spanlab.analyses.line_girder_tables import line_girder_table
    from spanlab.bridge.inputs.vehicles import vehicle_name
    from spanlab.cli.table_files import load_for_table, write_rows
    from spanlab.cli.terminal import MOST_BRIDGES
    from spanlab.cli.views.line_girder import show_peaks, show_table

    campaign = load_for_table(file, settings, sample, seed, output)
    if output is None:
        shown = replace(campaign, cases=campaign.cases[:MOST_BRIDGES])
        rows = line_girder_table(shown, table, units)
        if "line_girder" in rows:
            return show_table(rows, len(campaign.cases))
        names = {case.name: vehicle_name(case.parameters) for case in shown.cases}
        show_peaks(rows, len(campaign.cases), {case: name for case, name in names.items() if name != "HS20"})
    else:
        rows = line_girder_table(campaign, table, units)
        write_rows(rows, output, len(campaign.cases))
