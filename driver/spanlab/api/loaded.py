"""The public functions and the commands load and run a campaign through these, and hear of its notices."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from spanlab.api_types import RunSummary
from spanlab.errors import Notice
from spanlab.store.address import Location

if TYPE_CHECKING:
    from spanlab.campaign.cases import Campaign
    from spanlab.campaign.planning import Requirement
    from spanlab.jobs.options import Options
    from spanlab.jobs.runners import HostChoice
    from spanlab.solvers.profiles import Solver


def load(
    file: str | os.PathLike[str],
    overrides: Mapping[str, Any] | None,
    sample: int | None,
    seed: int,
    requirement: Requirement | None = None,
) -> Campaign:
    """Load a campaign for one of the public functions, and give each of its notices as a warning."""
    from spanlab.loading import load_campaign

    campaign = load_campaign(
        os.fspath(file), overrides=overrides, sample=sample, seed=seed, requirement=requirement
    )
    for notice in campaign.notices:
        warnings.warn(notice, Notice, stacklevel=3)
    return campaign


def run_loaded(
    campaign: Campaign,
    store: Location,
    solver: Solver,
    options: Options,
    progress: bool,
    chosen: HostChoice | None = None,
) -> RunSummary:
    """Run a campaign that is already loaded, and give the notices of the run as warnings."""
    from spanlab.jobs.early_solve import early_solve
    from spanlab.jobs.runners import HostChoice

    with early_solve(campaign, solver, store, chosen or HostChoice()) as started:
        from spanlab.jobs import running  # with the database library
        from spanlab.jobs.progress import progress_display

        with progress_display(campaign.name, shown=progress) as display:
            listener, options = running.Listener(warn, display), replace(options, early_solve=started)
            return cast(RunSummary, running.run_campaign(campaign, solver, store, options, listener, chosen))


def runner(
    store: Location,
    jobs: int | None,
    host: str | Sequence[str] | None,
    hosts: str | os.PathLike[str] | None,
    progress: bool = False,
) -> Callable[[Campaign], RunSummary]:
    """Return a function that solves a loaded campaign into this store, on these hosts."""

    def solve(campaign: Campaign) -> RunSummary:
        from spanlab.jobs.options import settings
        from spanlab.jobs.runners import choose_hosts

        profile, options = settings(campaign, jobs=jobs)
        return run_loaded(campaign, store, profile, options, progress, choose_hosts(host, hosts, False))

    return solve


def warn(notice: str) -> None:
    """Give a notice as a warning."""
    warnings.warn(notice, Notice, stacklevel=2)
