"""A lone, short solve starts before its store is made, since loading the database library takes as long.

A store that exists may hold the solve already, so a run into one never starts early.
"""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from spanlab.campaign.cases import Campaign
from spanlab.errors import SpanlabError
from spanlab.jobs.processes import SolverProcess, end_jobs, start_solver
from spanlab.jobs.runners import HostChoice
from spanlab.jobs.scratch import scratch_folder
from spanlab.jobs.shares import is_short
from spanlab.jobs.sizes import Sizes
from spanlab.jobs.steps import Steps
from spanlab.solvers.job import Job
from spanlab.solvers.profiles import Solver
from spanlab.store.address import Location, address_of


@dataclass(frozen=True)
class EarlySolve:
    """This is a job that is already running in a run's scratch folder, for the local runner to take over."""

    scratch: Path
    job: Job
    running: SolverProcess


@contextlib.contextmanager
def early_solve(
    campaign: Campaign, solver: Solver, location: Location, choice: HostChoice
) -> Iterator[EarlySolve | None]:
    """Yield the campaign's one job, running, or None if the run has to start it in the usual way."""
    with contextlib.ExitStack() as stack:
        started = None
        # The run meets any error again, and knows what to do about it.
        with contextlib.suppress(SpanlabError, OSError, MemoryError):
            if _is_worthwhile(campaign, location, choice):
                executable, scratch = solver.find(), stack.enter_context(scratch_folder())
                folder = Path(tempfile.mkdtemp(dir=scratch))
                job = Steps(campaign.model, solver).prepare(campaign.cases[0].parameters, folder)
                started = EarlySolve(scratch, job, start_solver(solver, executable, folder))
                stack.callback(_end, started.running)
        yield started


def _is_worthwhile(campaign: Campaign, location: Location, choice: HostChoice) -> bool:
    path = address_of(location).path
    if len(campaign.cases) != 1 or choice.hosts or "prepare" in campaign.settings:
        return False
    if path is None or path.exists():
        return False
    (case,), sizes = campaign.cases, Sizes(campaign.model, choice)
    return is_short(sizes.estimate(case.name, case.parameters)) and sizes.fits(case.name, case.parameters)


def _end(running: SolverProcess) -> None:
    """End a solver that no runner took over."""
    if running.process.poll() is None:
        running.process.kill()
        running.process.wait()
        end_jobs(running.folder)
