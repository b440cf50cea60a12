"""`spanlab status` counts the cases of a store."""

import json

import click

from spanlab.cli.options import campaign_option, hosts_option, store_option


@click.command()
@store_option
@campaign_option
@hosts_option
@click.option("--json", "as_json", is_flag=True, help="Print the counts as JSON.")
def status(store: str, campaign: str | None, hosts: str | None, as_json: bool) -> None:
    """Count the cases that are done, failed and pending, and say what waits on hosts."""
    from spanlab import api
    from spanlab.cli.terminal import say, warnings_as_notices
    from spanlab.cli.views.case import counts_line, show_failures, show_queue
    from spanlab.files.text import counted
    from spanlab.store import queries
    from spanlab.store.database import open_store

    with open_store(store) as opened, warnings_as_notices():
        if as_json:
            print(json.dumps(api.status(store, campaign, hosts=hosts)))
            return
        names = queries.campaign_names(opened) if campaign is None else [campaign]
        for name in names:
            counts = api.status(store, name, hosts=hosts)
            say(f"{name}: {counts_line(counts)} ({counted(counts['solver_runs'], 'solver run')})")
            show_queue(counts.get("queue", ()))
            show_failures(opened, name, counts["failed"])
        if not names:
            say(f"{opened.name} holds no campaign yet")
