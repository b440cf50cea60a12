"""`spanlab fit` fits equations to results."""

from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.options import PATH, campaign_option, store_option
from spanlab.errors import SpanlabError
from spanlab.resources import DEFAULT_STORE

# Named here too, so that `spanlab --help` need not load their declarations.
_TABLES = ("coefficients", "summary", "comparison", "predictions")


@click.command()
@click.argument("file", required=False, help="A CSV or Excel table of results.  [default: the store]")
@store_option
@campaign_option
@click.option("--form", default="power", metavar="NAME", help="power, linear, exterior or skew.")
@click.option("--response", default="lldf", metavar="COLUMN", help="What to predict.")
@click.option(
    "--terms",
    multiple=True,
    metavar="TEXT",
    help='What from, such as "S, L, Kg/ts^3".  [default: the form\'s own]',
)
@click.option("--action", metavar="NAME", help="Only this action.")
@click.option("--position", metavar="NAME", help="Only exterior or interior.")
@click.option("--lanes", type=int, metavar="N", help="Only this many loaded lanes.")
@click.option("--method", metavar="NAME", help="Only this method's factors.")
@click.option("--base", metavar="NAME", help="The design equation that the exterior or skew form builds on.")
@click.option(
    "--against",
    multiple=True,
    metavar="TEXT",
    help="A column or an equation of your own to score. May be repeated.",
)
@click.option(
    "--conservative", default=0.95, metavar="SHARE", help="How much the multiplier must make conservative."
)
@click.option("--holdout", default=0.2, metavar="SHARE", help="Of the bridges, for a score.")
@click.option("--seed", default=0, metavar="K", help="Which bridges are held out.")
@click.option("--output", type=PATH, metavar="FILE", help="A .csv or .xlsx file to write.")
@click.option(
    "--table", default=_TABLES[0], metavar="NAME", help=f"What to write there: {', '.join(_TABLES)}."
)
def fit(
    file: str | None,
    store: str,
    campaign: str | None,
    form: str,
    response: str,
    terms: Sequence[str],
    action: str | None,
    position: str | None,
    lanes: int | None,
    method: str | None,
    base: str | None,
    against: Sequence[str],
    conservative: float,
    holdout: float,
    seed: int,
    output: Path | None,
    table: str,
) -> None:
    """Fit equations to results, and score them beside the design equations."""
    from spanlab.cli.table_files import check_table_file
    from spanlab.cli.terminal import notice, say
    from spanlab.cli.views.fit import show_fits
    from spanlab.files.output_tables import write_table
    from spanlab.files.text import counted
    from spanlab.studies import fitting

    if file is not None and store != DEFAULT_STORE:
        raise SpanlabError("both a file and --store are given; keep one")
    if table not in _TABLES:
        raise SpanlabError(f"there is no table {table!r} of fits; use one of {', '.join(_TABLES)}")
    check_table_file(output, [file] if file else [])
    if output is None and table != _TABLES[0]:
        raise SpanlabError("--table says what to write; add --output FILE.csv")
    fits = fitting.fit(
        file or store,
        form=form,
        response=response,
        terms=terms,
        action=action,
        position=position,
        lanes=lanes,
        method=method,
        campaign=campaign,
        base=base,
        against=against,
        conservative=conservative,
        holdout=holdout,
        seed=seed,
    )
    for text in fits.notices:
        notice(text)
    show_fits(fits, logarithms=form == "power")
    if output is not None:
        rows = getattr(fits, table)
        write_table(rows, output)
        say(f"\nWrote {counted(len(rows), 'row')} of {table} to {output}")
