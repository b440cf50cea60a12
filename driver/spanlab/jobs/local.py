"""The local runner runs solves on this machine, as many at a time as its cores and its memory allow."""

from __future__ import annotations

import shutil
import socket
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from spanlab.jobs.job_files import check_room, file_errors
from spanlab.jobs.memory import memory_kills
from spanlab.jobs.processes import SolverProcess, end_jobs, start_solver
from spanlab.jobs.retries import OUT_OF_MEMORY
from spanlab.jobs.shares import Share, Shares
from spanlab.jobs.steps import PendingSolve
from spanlab.solvers.job import Job
from spanlab.solvers.profiles import Solver
from spanlab.solvers.split_deck import split_deck, write_pieces
from spanlab.store.records import SolverRun

if TYPE_CHECKING:
    from spanlab.jobs.work import Work
    from spanlab.store.database import Store

_TICK = 0.1  # seconds between checks on the running solvers
_KILL_9 = (-9, 128 + 9)  # as subprocess and a launcher's shell report it


@dataclass(eq=False)
class _Attempt:
    process: subprocess.Popen[bytes]
    folder: Path
    deadline: float
    finished: bool = False  # it has said so, but has yet to exit
    ended: bool = False  # by us

    def end(self) -> None:
        """Kill the solver, and note that the driver did so."""
        self.ended = True
        self.process.kill()


class LocalRunner:
    """A local runner keeps up to `jobs` solver processes running, each in a fresh folder."""

    address = None

    def __init__(self, solver: Solver, jobs: int, notice: Callable[[str], None]) -> None:
        self._notice = notice
        self._solver = solver
        self.slots = jobs
        self._executable = self._version = ""
        self._attempts: set[_Attempt] = set()
        self._lock = threading.Lock()
        self._solving = threading.Event()

    def check(self) -> None:
        """Find the solver and its version, or raise SpanlabError."""
        self._executable = self._solver.find()
        self._version = self._solver.version(self._executable)

    def run(self, work: Work) -> None:
        """Claim and run solves until the run is over."""
        shares = Shares(self.slots, work.over, self._notice)
        # Each slot waits for its solver without a time limit, because a timed wait polls and so wakes late.
        with ThreadPoolExecutor(self.slots) as threads:
            slots = [threads.submit(self._fill_slot, work, shares) for _ in range(self.slots)]
            try:
                self._solving.wait(_TICK)
                self._supervise(work)
                while wait(slots, _TICK, FIRST_EXCEPTION).not_done:
                    self._supervise(work)
            except BaseException:
                work.stop()
                self._supervise(work)
                raise
        for slot in slots:
            slot.result()

    def clean_up(self, store: Store) -> None:
        """Do nothing, because the job folders are removed with the driver's scratch folder."""

    def _fill_slot(self, work: Work, shares: Shares) -> None:
        try:
            while not work.over.is_set():
                for solve in work.claim(1):
                    share = Share(work.estimate(solve), alone=work.retries.has_had(solve.solve_id, "memory"))
                    with shares.held(share):
                        if not work.over.is_set():
                            self._attempt(work, solve, shares, share)
                    break
                else:
                    work.wait(1.0)
        except BaseException:
            work.stop()
            raise

    def _attempt(self, work: Work, solve: PendingSolve, shares: Shares, share: Share) -> None:
        job: Job | None
        run = None
        if early := work.take_early_solve():
            job, folder = early.job, early.running.folder
            run = self._wait_for(work, early.running, work.timeout(solve))
        else:
            with file_errors(work.scratch):
                folder = Path(tempfile.mkdtemp(dir=work.scratch))
            with work.stages.during("preparing the deck"):
                job = work.prepare(solve, folder)
            if job is not None:
                pieces = self._pieces(work, solve, job, folder, shares, share)
                name = "solving" if len(pieces) == 1 else f"solving on {len(pieces)} cores"
                with work.stages.during(name, share.estimate.seconds if share.estimate else None):
                    run = self._solve_together(work, pieces, work.timeout(solve))
        if job and run:
            reading = share.estimate.reading_seconds if share.estimate else None
            with work.stages.during("reading the results", reading):
                work.finish(solve, job, folder, run)
        check_room(work.scratch)  # before freeing space hides from the other jobs that it ran out
        shutil.rmtree(folder, ignore_errors=True)

    def _pieces(
        self, work: Work, solve: PendingSolve, job: Job, folder: Path, shares: Shares, share: Share
    ) -> list[Path]:
        """Split a deck among the idle cores if it can be, and return the folder of each solver process."""
        whole = work.keeps_everything or job.keep or job.files or self._solver.files
        if not (whole or share.alone or work.retries.has_had(solve.solve_id, "split")):
            shares.add_processes(share, lambda: work.unclaimed)
        decks = split_deck(job.deck, share.processes) if share.processes > 1 else []
        with file_errors(work.scratch):
            return write_pieces(decks, folder) if decks[1:] else [folder]

    def _solve_together(self, work: Work, folders: list[Path], timeout: float | None) -> SolverRun | None:
        """Run a solver in each folder at once, and return the run that failed or else the longest."""
        if len(folders) == 1:
            return self._solve(work, folders[0], timeout)
        with ThreadPoolExecutor(len(folders)) as threads:
            runs = [run for run in threads.map(lambda each: self._solve(work, each, timeout), folders) if run]
        if len(runs) < len(folders):
            return None
        return replace(max(runs, key=lambda run: (run.exit_code != 0, run.seconds)), processes=len(runs))

    def _solve(self, work: Work, folder: Path, timeout: float | None) -> SolverRun | None:
        with file_errors(work.scratch):
            started = start_solver(self._solver, self._executable, folder)
        return self._wait_for(work, started, timeout)

    def _wait_for(self, work: Work, started: SolverProcess, timeout: float | None) -> SolverRun | None:
        (process, folder, start), kills = started, memory_kills()
        attempt = _Attempt(process, folder, start + (timeout or float("inf")))
        with self._lock:
            self._attempts.add(attempt)
            if work.over.is_set():
                attempt.end()
        self._solving.set()
        exit_code = process.wait()
        seconds = time.monotonic() - start
        with self._lock:
            self._attempts.remove(attempt)
        if attempt.ended or exit_code < 0:
            end_jobs(folder)  # it may have been only a launcher
        if exit_code != 0 and work.over.is_set():
            return None
        if attempt.ended and attempt.finished:
            exit_code = 0
        timed_out = attempt.ended and exit_code != 0
        ended_by = OUT_OF_MEMORY if exit_code in _KILL_9 and memory_kills() > kills else None
        return SolverRun(exit_code, seconds, socket.gethostname(), self._version, timed_out, ended_by)

    def _supervise(self, work: Work) -> None:
        # This loads the readers of results too, which thus happens while the first solver runs.
        from spanlab.solvers.verdict import has_finished

        exit_wait = self._solver.exit_wait
        with self._lock:
            for attempt in self._attempts:
                if work.over.is_set() or time.monotonic() > attempt.deadline:
                    attempt.end()
                elif (
                    exit_wait is not None
                    and not attempt.finished
                    and has_finished(self._solver, attempt.folder)
                ):
                    # Some releases of Abaqus hang on exit.
                    attempt.finished, attempt.deadline = True, time.monotonic() + exit_wait
