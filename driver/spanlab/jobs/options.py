"""A run's options come from its caller, or else from its campaign."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from spanlab.campaign.cases import Campaign
from spanlab.files.units import read_quantity
from spanlab.files.values import at, read_count
from spanlab.jobs.early_solve import EarlySolve
from spanlab.jobs.processes import usable_cores
from spanlab.solvers.profiles import Solver, load_solver

MOST_JOBS = 1024


@dataclass(frozen=True)
class Options:
    """A run's options say how many local jobs run at once, for how long, and where files are kept."""

    jobs: int
    timeout: float | None = None
    keep: Path | None = None
    prepares: bool = False  # the campaign has a `prepare` command
    kept_folders: Mapping[str, Path] = field(default_factory=dict)  # within `keep`, by the case's name
    early_solve: EarlySolve | None = None


def settings(
    campaign: Campaign,
    *,
    solver: str | None = None,
    jobs: int | None = None,
    timeout: float | str | None = None,
    keep: str | os.PathLike[str] | None = None,
) -> tuple[Solver, Options]:
    """Return the solver and the options of a run: those that are given, or else the campaign's own."""
    with at("--jobs"):
        jobs = usable_cores() if jobs is None else read_count(jobs, 1, MOST_JOBS)
    seconds = campaign.settings.get("timeout")
    if timeout is not None:
        with at("--timeout"):
            text = str(timeout).strip()
            seconds = read_quantity(f"{text} s" if text[-1:].isdigit() else text, "s", 0.001, 30 * 86400)
    folder = None if keep is None else Path(keep).expanduser().absolute()
    profile = load_solver(solver or campaign.settings.get("solver"))
    return profile, Options(jobs, seconds, folder, prepares="prepare" in campaign.settings)
