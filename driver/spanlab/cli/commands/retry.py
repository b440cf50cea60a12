"""`spanlab retry` marks failed cases to be run again."""

from collections.abc import Sequence

import click

from spanlab.cli.options import campaign_option, store_option


@click.command()
@click.argument("cases", nargs=-1, help="Their names.  [default: all that failed]")
@store_option
@campaign_option
def retry(cases: Sequence[str], store: str, campaign: str | None) -> None:
    """Mark failed cases to be run again by the next `run`."""
    from spanlab import api
    from spanlab.files.text import counted

    if count := api.retry(store, campaign, cases=cases or None):
        print(f"{counted(count, 'failed case')} now pending; repeat the `spanlab run` command to run them")
    else:
        print("No case has failed.")
