"""`spanlab report` writes an HTML report."""

from pathlib import Path

import click

from spanlab.cli.options import PATH, campaign_option, store_option


@click.command()
@store_option
@campaign_option
@click.option("--case", metavar="NAME", help="Report this case alone.")
@click.option(
    "--output", type=PATH, default=Path("report.html"), metavar="FILE", help="The .html file to write."
)
@click.option("--units", default="us", metavar="us|si", help="The units of a bridge's values.")
@click.option(
    "--method",
    default="tarhini_frederick",
    metavar="NAME",
    help="The factors that a campaign plots and fits; or stallings_yoo.",
)
@click.option(
    "--figures",
    type=PATH,
    metavar="DIR",
    help="Also write each figure (PNG, SVG) and table (CSV, Excel) there.",
)
def report(
    store: str,
    campaign: str | None,
    case: str | None,
    output: Path,
    units: str,
    method: str,
    figures: Path | None,
) -> None:
    """Write the report of a bridge or a campaign, as one HTML file."""
    from spanlab.cli.terminal import say
    from spanlab.report.html import write_report

    path = write_report(
        store, output, campaign=campaign, case=case, units=units, method=method, figures=figures
    )
    say(f"Wrote {path}" + ("" if figures is None else f", and its figures and tables in {figures}"))
