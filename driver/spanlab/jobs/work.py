"""The solves that a campaign still needs are shared here among the runners, which claim and finish them."""

from __future__ import annotations

import itertools
import shutil
import threading
import time
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

import sqlalchemy as sa

from spanlab.campaign.model import Estimate
from spanlab.errors import CaseError, LicenceError, SpanlabError
from spanlab.jobs import job_files
from spanlab.jobs.early_solve import EarlySolve
from spanlab.jobs.memory import tells_of_exhaustion
from spanlab.jobs.options import Options
from spanlab.jobs.pool import LostWorkerError, Pool
from spanlab.jobs.preparing import check_exit, prepared_job, run_command
from spanlab.jobs.progress import Stages
from spanlab.jobs.retries import KILLED, OUT_OF_MEMORY, Retries, killed_message, memory_message
from spanlab.jobs.sizes import Sizes
from spanlab.jobs.steps import PendingSolve, Steps, failure
from spanlab.solvers.job import Job
from spanlab.store import claims, outcomes
from spanlab.store.database import Store
from spanlab.store.records import Answer, Outcome, SolverRun

_LEAST_TIMEOUT = 3600.0
_READER = "spanlab, reading the results,"
_FILE_TOO_LARGE = {-25, 128 + 25}


class Runner(Protocol):
    """A runner runs solves on one machine or cluster.

    Each has its own thread, and claims solves as it has room.
    """

    @property
    def address(self) -> str | None:
        """Return the address of the batches that this runner monitors, or None if it has no batches."""

    @property
    def slots(self) -> int:
        """Return how many solves run at a time, which is known after `check`."""

    def check(self) -> None:
        """Raise SpanlabError if the runner cannot run anything.

        It is called once, and only if there is work.
        """

    def run(self, work: Work) -> None:
        """Run solves until `work.over` is set. An exception stops the whole run."""

    def clean_up(self, store: Store) -> None:
        """Remove what is no longer needed. It is called after every run, even one that had nothing to do."""


class Work:
    """This is the queue of a run's pending solves, with the steps before and after each.

    It is safe to share between threads.
    """

    def __init__(
        self,
        store: Store,
        campaign: str,
        driver: claims.Driver,
        pool: Pool,
        scratch: Path,
        options: Options,
        sizes: Sizes,
    ) -> None:
        self.store = store
        self.campaign = campaign
        self.driver = driver
        self.scratch = scratch  # removed when the driver ends, however it ends
        self.sizes = sizes
        self.solver = pool.steps.solver
        self.over = threading.Event()  # the campaign is complete, or the run is being stopped
        self.review_wanted = threading.Event()  # the manager should read the store again
        self.runner_idle = threading.Event()  # so hosts should give back what they have not started
        self.licence_due = 0.0  # on the monotonic clock: no batch is sent before then
        self.keeps_everything = options.keep is not None
        self.counts: Counter[str] = Counter()  # of this run: cases `settled` and `failed`, and solver `runs`
        self.retries = Retries(self.solver.licence_retries)
        self.stages = Stages()
        self.workers = len(pool)
        self.commands = options.jobs if options.prepares else 1  # how many `prepare` commands run at once
        self._command_slots = threading.Semaphore(self.commands)
        self._pool = pool
        self._options = options
        self._early_solve = options.early_solve
        self._offered = threading.Condition()
        self._offers = 0
        self._queue: deque[PendingSolve] = deque()
        self._solves: dict[int, PendingSolve] = {}

    def offer(self, claimable: Iterable[PendingSolve], held: Iterable[PendingSolve]) -> None:
        """Replace the queue with the solves that seem free to claim, and note those that batches hold."""
        with self._offered:
            self._offers += 1
            self._queue = deque(claimable)
            self._solves = {solve.solve_id: solve for solve in (*self._queue, *held)}
            if self._queue:
                self._offered.notify_all()

    def stop(self) -> None:
        """End the run, and wake every runner that is waiting."""
        with self._offered:
            self.over.set()
            self._offered.notify_all()

    @property
    def unclaimed(self) -> int:
        """Return how many solves are still in the queue."""
        return len(self._queue)

    def wait(self, seconds: float) -> None:
        """Wait up to `seconds` until there may be something to claim, or the run is over."""
        with self._offered:
            self._offered.wait_for(lambda: self._queue or self.over.is_set(), seconds)

    def refresh(self, *, wait: bool) -> None:
        """Ask the manager to read the store again, and with `wait`, wait for a reading begun after now."""
        self.review_wanted.set()
        fresh = self._offers + 2
        while wait and self._offers < fresh and not self.over.wait(0.02):
            self.review_wanted.set()

    def next_estimate(self) -> float | None:
        """Return the rough time in seconds of the solve that would be claimed next, if the model can tell."""
        with self._offered:
            estimate = self.estimate(self._queue[0]) if self._queue else None
        return estimate.seconds if estimate else None

    def estimate(self, solve: PendingSolve) -> Estimate | None:
        """Return what a solve needs, if the model can tell."""
        return self.sizes.estimate(solve.first_case.name, solve.first_case.parameters)

    def size_next(self, count: int) -> None:
        """Estimate the solves that would be claimed next, so that the store is not held meanwhile."""
        with self._offered:
            solves = list(itertools.islice(self._queue, count))
        for solve in solves:
            self.estimate(solve)

    def claim(self, count: int, batch: str | None = None) -> list[PendingSolve]:
        """Claim up to `count` solves. Those claimed for a batch stay claimed when this driver ends."""
        if self._queue:
            self.size_next(count)
            with self.store.write() as connection:
                return self.claim_in(connection, count, batch)
        self.review_wanted.set()
        self.runner_idle.set()
        return []

    def claim_in(self, connection: sa.Connection, count: int, batch: str | None = None) -> list[PendingSolve]:
        """Claim up to `count` solves within the caller's `store.write()`."""
        solves: list[PendingSolve] = []
        with self._offered:
            while self._queue and len(solves) < count and not self.over.is_set():
                solve = self._queue[0]
                fits = self.sizes.fits(solve.first_case.name, solve.first_case.parameters)
                if fits and claims.claim(connection, solve.solve_id, self.driver, batch):
                    solves.append(solve)
                self._queue.popleft()
        return solves

    def take_early_solve(self) -> EarlySolve | None:
        """Return the run's one job if it is running already, to the first caller only."""
        taken, self._early_solve = self._early_solve, None
        return taken

    def held_by(self, batch: str) -> list[PendingSolve]:
        """Return the solves of this plan that a batch still holds."""
        with self.store.read() as connection:
            ids = claims.held_by(connection, batch)
        solves = self._solves
        return [solves[solve_id] for solve_id in ids if solve_id in solves]

    def timeout(self, solve: PendingSolve) -> float | None:
        """Return a solve's time limit in seconds.

        Without a setting or an estimate there is none, since a user's analysis may take days.
        """
        if self._options.timeout is not None:
            return self._options.timeout
        estimate = self.estimate(solve)
        return None if estimate is None else max(_LEAST_TIMEOUT, 100 * estimate.seconds)

    def prepare(self, solve: PendingSolve, folder: Path) -> Job | None:
        """Write a job's folder and run any `prepare` command. Return None if that fails or is stopped."""
        job = self.write_inputs(solve, folder)
        if job is None or job.preparation is None:
            return job
        with job_files.file_errors(self.scratch):
            try:
                with self._command_slots:
                    exit_code = run_command(job.preparation, folder, self.timeout(solve), self.over)
                if self.over.is_set():
                    return None
                if exit_code in _FILE_TOO_LARGE:
                    raise job_files.DiskFullError(self.scratch)
                if exit_code in KILLED and self.retries.tries_again(solve.solve_id, "prepare"):
                    shutil.rmtree(folder)
                    return self.prepare(solve, folder)
                check_exit(job.preparation, folder, exit_code)
                job_files.check_room(self.scratch)
                return prepared_job(job, self.solver, folder)
            except CaseError as error:
                outcome = failure(solve, str(error))
        job_files.check_room(self.scratch, by_writing=True)
        self._record(solve, outcome, None, self._keep(solve, job, folder, outcome))
        return None

    def write_inputs(self, solve: PendingSolve, folder: Path) -> Job | None:
        """Write a job's folder. If its deck cannot be written, store the solve as failed and return None."""
        with job_files.file_errors(self.scratch):
            try:
                return self._pool.call(Steps.prepare, solve.first_case.parameters, folder)
            except LostWorkerError:
                raise
            except SpanlabError as error:
                message = str(error)
            except MemoryError:
                message = memory_message("spanlab, writing the deck,", self.estimate(solve))
        self._record(solve, failure(solve, message), None, None)
        return None

    def finish(
        self, solve: PendingSolve, job: Job, folder: Path, run: SolverRun, batch: str | None = None
    ) -> None:
        """Store the outcome of a solver run, or put the solve back in the queue if the run was cut short."""
        outcome = self._conclude(solve, job, folder, run, batch)
        if run.exit_code in _FILE_TOO_LARGE:
            raise job_files.DiskFullError(self.scratch)
        job_files.check_room(self.scratch, by_writing=outcome is None or outcome.data is None)
        if outcome is None:
            outcomes.put_back(self.store, solve.solve_id, batch or self.driver.id)
            self._count(runs=1)
        else:
            self._record(solve, outcome, run, self._keep(solve, job, folder, outcome))

    def answer(self, solve: PendingSolve) -> None:
        """Answer cases from what is stored of their solve, and ask for it again if that is not enough."""
        data = outcomes.stored_data(self.store, solve.solve_id)
        try:
            answers: Sequence[Answer] = self._pool.call(Steps.answer, solve, data)
        except MemoryError:
            answers = failure(solve, memory_message(_READER, self.estimate(solve))).answers
        outcomes.record_answers(self.store, answers)
        if len(answers) < len(solve.cases):
            outcomes.reopen(self.store, solve.solve_id, data)
        self._count(settled=len(answers), failed=sum(answer.message is not None for answer in answers))

    def _count(self, **amounts: int) -> None:
        with self._offered:
            self.counts.update(amounts)

    def _conclude(
        self, solve: PendingSolve, job: Job, folder: Path, run: SolverRun, batch: str | None
    ) -> Outcome | None:
        if run.timed_out:
            limit = self.timeout(solve) or run.seconds
            return failure(solve, f"timed out after {limit:g} s; raise `timeout` or --timeout, and retry")
        name, host, estimate = self.solver.name, run.host if batch else None, self.estimate(solve)
        tries_again = partial(self.retries.tries_again, solve.solve_id)
        if run.ended_by == OUT_OF_MEMORY:  # another job may have taken the memory
            return None if tries_again("memory") else failure(solve, memory_message(name, estimate, host))
        if run.exit_code in KILLED:
            return None if tries_again("killed") else failure(solve, killed_message(name, host, run.ended_by))
        try:
            with job_files.file_errors(self.scratch):
                outcome = self._pool.call(Steps.conclude, solve, job, folder, run.exit_code)
        except MemoryError:
            return failure(solve, memory_message(_READER, estimate))
        except LicenceError as error:
            if not tries_again("licence"):
                return failure(solve, str(error))
            if batch:
                self.licence_due = time.monotonic() + self.solver.licence_wait
            else:
                self.over.wait(self.solver.licence_wait)
            return None
        if (
            outcome.message and run.processes > 1 and tries_again("split")
        ):  # a whole run is easier to look into
            return None
        if outcome.message and tells_of_exhaustion(outcome.message):
            return failure(solve, f"{memory_message(name, estimate, host)} ({outcome.message})")
        return outcome

    def _keep(self, solve: PendingSolve, job: Job, folder: Path, outcome: Outcome) -> str | None:
        """Copy the job's files that are wanted, and return their folder."""
        # With the solve's number: a case that is changed, and changed back, must find its own files.
        name = f"{job_files.folder_name(solve.first_case.name)}.{solve.solve_id}"
        target = self.store.address.files / job_files.folder_name(self.campaign) / name
        if self._options.keep is not None:
            for case in solve.cases:
                job_files.copy_job(folder, self._options.kept_folders[case.name])
        if outcome.data is None or any(answer.message for answer in outcome.answers):
            job_files.copy_job(folder, target)
        elif job.keep:
            job_files.copy_job(folder, target, job.keep)
        else:
            with job_files.file_errors(target):
                job_files.forget_job(target)
            return None
        return str(target)

    def _record(self, solve: PendingSolve, outcome: Outcome, run: SolverRun | None, kept: str | None) -> None:
        outcomes.record(self.store, solve.solve_id, outcome, run, kept)
        failed = sum(answer.message is not None for answer in outcome.answers)
        self._count(settled=len(outcome.answers), failed=failed, runs=0 if run is None else 1)
