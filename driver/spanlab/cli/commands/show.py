"""`spanlab show` prints one case."""

import click

from spanlab.cli.options import campaign_option, store_option


@click.command()
@click.argument("case", required=False, help="Its name; not needed if there is only one.")
@store_option
@campaign_option
def show(case: str | None, store: str, campaign: str | None) -> None:
    """Print one case: its parameters and results, or why it failed."""
    from spanlab.cli.views.case import show_case
    from spanlab.store.database import open_store
    from spanlab.store.queries import find_case

    with open_store(store) as opened:
        show_case(opened, find_case(opened, case, campaign), detail=True)
