"""`spanlab run` runs a campaign."""

import sys
import time
from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.interrupts import interruptible
from spanlab.cli.options import (
    PATH,
    file_argument,
    host_option,
    hosts_option,
    jobs_option,
    overrides_from,
    sample_option,
    seed_option,
    set_option,
    solver_option,
    store_option,
)


@click.command()
@file_argument
@store_option
@jobs_option
@host_option
@hosts_option
@click.option("--detach", is_flag=True, help="Hand the work to the hosts, and return.")
@solver_option
@set_option
@sample_option
@seed_option
@click.option("--timeout", metavar="TIME", help="Limit on one solver run: seconds, or such as '2 h'.")
@click.option("--dry-run", is_flag=True, help="Only say what would be run.")
@click.option("--keep", type=PATH, metavar="DIR", help="Leave each job's files under DIR.")
def run(
    file: Path,
    store: str,
    jobs: int | None,
    host: Sequence[str],
    hosts: str | None,
    detach: bool,
    solver: str | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    timeout: str | None,
    dry_run: bool,
    keep: Path | None,
) -> None:
    """Run a campaign. Run it again to resume."""
    start = time.monotonic()
    remote = ", and jobs on hosts go on (`spanlab cancel` stops them)" if set(host) - {"local"} else ""
    with interruptible(f"finished cases are stored{remote}"):
        from spanlab import api
        from spanlab.cli.terminal import warnings_as_notices

        with warnings_as_notices(of_jobs=True):
            summary = api.run(
                file,
                store=store,
                jobs=jobs,
                host=host,
                hosts=hosts,
                detach=detach,
                solver=solver,
                overrides=overrides_from(settings),
                sample=sample,
                seed=seed,
                timeout=timeout,
                keep=keep,
                dry_run=dry_run,
                progress=True,
            )
        # These load the database library, which the first solve need not wait for.
        from spanlab.cli.views.case import show_dry_run, show_run
        from spanlab.store.database import open_store

        if dry_run:
            show_dry_run(summary)
            return
        with open_store(store) as opened:
            show_run(opened, summary, time.monotonic() - start)
    if summary["failed"] or (summary["pending"] and not detach):
        sys.exit(1)
