"""These functions run any campaign, manage its cases and read its stored tables."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any, cast

from spanlab.api.loaded import load, run_loaded, warn
from spanlab.api_types import Cancellation, RunSummary, Status
from spanlab.errors import SpanlabError
from spanlab.resources import DEFAULT_STORE
from spanlab.store.address import Location

if TYPE_CHECKING:
    import pandas as pd


def run(
    file: str | os.PathLike[str],
    *,
    store: Location = DEFAULT_STORE,
    jobs: int | None = None,
    host: str | Sequence[str] | None = None,
    hosts: str | os.PathLike[str] | None = None,
    detach: bool = False,
    solver: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    sample: int | None = None,
    seed: int = 0,
    timeout: float | str | None = None,
    keep: str | os.PathLike[str] | None = None,
    dry_run: bool = False,
    progress: bool = False,
) -> RunSummary:
    """Run whatever the store lacks of a campaign, as `spanlab run` does.

    Args:
        file: A YAML campaign, or a CSV or Excel table of bridges.
        store: A SQLite file, or a postgresql:// URL.
        jobs: How many solver runs this machine makes at a time; by default, one a core.
        host: The name of a host to run on, or several names. `local` is this machine.
        hosts: The file that describes the hosts; by default ~/.config/spanlab/hosts.yaml.
        detach: Whether to return as soon as the hosts have the work.
        solver: `calculix`, `abaqus` or the file of a profile, in place of the campaign's own.
        overrides: Values that replace the file's, such as `{"deck": "9 in"}`.
        sample: How many of the cases to take at random; by default, all.
        seed: Which random sample to take.
        timeout: The limit on one solver run or `prepare` command: seconds, or text such as "2 h".
        keep: A folder under which to leave each job's files.
        dry_run: Whether only to say what would be run, and write nothing.
        progress: Whether to show progress on standard error.

    Returns:
        The counts of `status` for this campaign, with `campaign`, `skipped` (a count for each reason) and
        `new_runs` (the solver runs of this call). Failed cases are counted, not raised. A dry run has
        `solves_needed`, `estimated_seconds`, `estimated_bytes` (the memory of the largest solve) and
        `at_once` (how many run at a time) in place of the counts of runs, and any `prepare` command.
        Solves that cannot fit in memory stay pending, and `too_large` gives the reason for each.
    """
    from spanlab.jobs.options import settings
    from spanlab.jobs.runners import choose_hosts

    campaign = load(file, overrides, sample, seed)
    profile, options = settings(campaign, solver=solver, jobs=jobs, timeout=timeout, keep=keep)
    chosen = choose_hosts(host, hosts, detach)
    for notice in campaign.solver_notices:
        warn(notice)
    if dry_run:
        from spanlab.jobs import running

        return cast(RunSummary, running.dry_run(campaign, profile, store, options, chosen))
    return run_loaded(campaign, store, profile, options, progress, chosen)


def status(
    store: Location = DEFAULT_STORE,
    campaign: str | None = None,
    *,
    hosts: str | os.PathLike[str] | None = None,
) -> Status:
    """Count the cases that are done, failed and pending, as `spanlab status --json` does.

    Args:
        store: A SQLite file, or a postgresql:// URL.
        campaign: The name of one campaign; by default, all are counted together.
        hosts: The file that describes the hosts, which are asked while they have jobs.

    Returns:
        The counts of `cases`, `done`, `failed`, `pending` and `solver_runs`. While hosts have jobs,
        `queue` lists each `host`, `state`, `reason` and number of `solves`.
    """
    from spanlab.jobs.overview import counts_and_queue
    from spanlab.store.database import open_store

    with open_store(store) as opened:
        return cast(Status, counts_and_queue(opened, campaign, hosts, warn))


def cancel(
    store: Location = DEFAULT_STORE,
    campaign: str | None = None,
    *,
    host: str | Sequence[str] | None = None,
    hosts: str | os.PathLike[str] | None = None,
    discard: bool = False,
) -> Cancellation:
    """Stop the jobs that are on hosts, as `spanlab cancel` does. Their cases stay pending.

    Args:
        store: A SQLite file, or a postgresql:// URL.
        campaign: The name of one campaign; by default, all.
        host: The name of one host, or several names; by default, all.
        hosts: The file that describes the hosts.
        discard: Whether to give up uncollected results too, and hosts that cannot be reached.

    Returns:
        How many solves were `cancelled`, and how many had `finished` and wait there to be collected.
    """
    from spanlab.jobs.remote import control
    from spanlab.store import queries
    from spanlab.store.database import open_store

    with open_store(store) as opened:
        queries.in_plan(opened, campaign)
        names = [host] if isinstance(host, str) else list(host or ())
        return cast(Cancellation, control.cancel(opened, campaign, names, hosts, discard, warn))


def table(
    name: str, store: Location = DEFAULT_STORE, campaign: str | None = None, *, units: str = "us"
) -> pd.DataFrame:
    """Return a stored table with each case's parameters, as `spanlab export` writes it.

    Args:
        name: `cases`, `lldf`, or any other table of results.
        store: A SQLite file, or a postgresql:// URL.
        campaign: The name of one campaign; by default, all.
        units: `us` or `si`, for the columns of bridges.
    """
    from spanlab.analyses.tables import STORED as BRIDGE_TABLES
    from spanlab.files.result_tables import by_endings, in_units
    from spanlab.store.database import open_store
    from spanlab.store.frames import read_table
    from spanlab.template.tables import STORED as TEMPLATE_TABLES

    with open_store(store) as opened:
        frame = read_table(opened, name, campaign)
    declared = (TEMPLATE_TABLES | BRIDGE_TABLES).get(name)
    if declared is None and name != "cases":
        declared = by_endings(name, takewhile(lambda column: column != "campaign", frame.columns))
    return in_units(frame, units, declared)


def retry(
    store: Location = DEFAULT_STORE, campaign: str | None = None, *, cases: Iterable[str] | None = None
) -> int:
    """Mark failed cases to be run again by the next `run`, and return how many were marked.

    Args:
        store: A SQLite file, or a postgresql:// URL.
        campaign: The name of one campaign; by default, all.
        cases: The names of the cases; by default, all that failed.
    """
    from spanlab.store import claims, queries
    from spanlab.store.database import open_store

    names = None if cases is None else [cases] if isinstance(cases, str) else list(cases)
    with open_store(store) as opened:
        queries.in_plan(opened, campaign)
        for name in names or ():
            if (state := queries.find_case(opened, name, campaign)["state"]) != "failed":
                raise SpanlabError(f"case {name!r} is {state}; only a failed case can be retried")
        return claims.retry_failed(opened, campaign, names)
