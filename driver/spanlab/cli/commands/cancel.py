"""`spanlab cancel` stops jobs on hosts."""

from collections.abc import Sequence

import click

from spanlab.cli.options import campaign_option, hosts_option, store_option


@click.command()
@store_option
@campaign_option
@click.option("--host", multiple=True, metavar="NAME", help="Only this host's jobs. May be repeated.")
@hosts_option
@click.option(
    "--discard", is_flag=True, help="Give up uncollected results too, and hosts that cannot be reached."
)
def cancel(store: str, campaign: str | None, host: Sequence[str], hosts: str | None, discard: bool) -> None:
    """Stop the jobs that are on hosts. Their cases stay pending."""
    from spanlab import api
    from spanlab.cli.terminal import say, warnings_as_notices
    from spanlab.files.text import counted

    with warnings_as_notices():
        counts = api.cancel(store, campaign, host=host, hosts=hosts, discard=discard)
    if not any(counts.values()):
        say("No jobs are on any host. Ctrl-C stops a run on this machine.")
        return
    say(f"Cancelled {counted(counts['cancelled'], 'solve')}.")
    if counts["finished"]:
        say(f"{counts['finished']:,} had finished; a run with --host collects them, or --discard drops them.")
