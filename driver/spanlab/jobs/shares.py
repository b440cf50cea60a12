"""This machine's memory and cores are shared here among the jobs that run on it."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from spanlab.campaign.model import Estimate
from spanlab.jobs.memory import amount, free_memory, process_limits
from spanlab.jobs.processes import idle_cores, usable_cores

_MARGIN = 1.2  # on an estimate of memory, when jobs are put side by side
_SECONDS_A_PROCESS = 1.5  # of a solve's time on one core; a shorter solve is mostly its factorisation
_MOST_PROCESSES = 8
_LOOKS = 4  # for idle cores, since our own start-up keeps them busy for a moment


@dataclass(eq=False)
class Share:
    """A share is what one job holds of the machine, from writing its deck until its results are stored."""

    estimate: Estimate | None
    alone: bool = False  # no other job may run beside it
    processes: int = 1

    @property
    def memory(self) -> float:
        """Return the bytes that are set aside for the job."""
        if self.estimate is None:
            return 0.0
        return _MARGIN * max(self.processes * self.estimate.memory, self.estimate.reading_memory)


def jobs_at_once(estimate: Estimate, jobs: int) -> int:
    """Return how many jobs of one size would run at a time in the memory that is free now."""
    return max(1, min(jobs, int(free_memory() // max(1.0, Share(estimate).memory))))


def is_short(estimate: Estimate | None) -> bool:
    """Say whether a solve is known to be too short to gain from more than one core."""
    return estimate is not None and estimate.seconds < _SECONDS_A_PROCESS


class Shares:
    """This lets a job start when there is memory for it, and gives it the cores that no other job wants."""

    def __init__(self, jobs: int, over: threading.Event, notice: Callable[[str], None]) -> None:
        self._cores = min(jobs, usable_cores())
        self._over = over
        self._notice = notice
        self._free, self._limits = free_memory(), process_limits()  # with no job running
        self._running: list[Share] = []
        self._waiting: list[Share] = []
        self._changed = threading.Condition()
        self._told: set[str] = set()

    @contextlib.contextmanager
    def held(self, share: Share) -> Iterator[None]:
        """Wait for a share, or until the run is over. Jobs start in turn, so none is passed over for ever."""
        with self._changed:
            self._waiting.append(share)
            while not (self._over.is_set() or (self._waiting[0] is share and self._has_room(share))):
                self._changed.wait(0.5)  # other programs free memory too
            self._waiting.remove(share)
            self._running.append(share)
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._running.remove(share)
                self._changed.notify_all()

    def add_processes(self, share: Share, unclaimed: Callable[[], int]) -> None:
        """Give a job that is about to be solved its part of the idle cores.

        `unclaimed` counts the solves that are yet to start.
        """
        estimate = share.estimate
        if estimate is None or not estimate.can_be_split:
            return
        if (part := self._part(share, estimate, unclaimed())) < 2:
            return
        # Each process factorises the whole model again, which is only waste on busy cores.
        for _ in range(_LOOKS):
            if (idle := idle_cores()) >= part:
                break
        with self._changed:
            promised = sum(other.processes - 1 for other in self._running)
            part = self._part(share, estimate, unclaimed())
            share.processes = max(1, min(part, idle, self._cores - promised))

    def _part(self, share: Share, estimate: Estimate, unclaimed: int) -> int:
        """Return the most processes that leave a core and memory for every job that could run beside this."""
        with self._changed:
            room = self._free - sum(other.memory for other in self._running)
            more = min(unclaimed + len(self._waiting), int(max(0, room) // max(1.0, share.memory)))
            split = [other.processes for other in self._running if other.processes > 1]
            part = (self._cores - sum(split)) // (len(self._running) - len(split) + more)
        part = min(part, int((room + share.memory) // max(1.0, _MARGIN * estimate.memory)))
        return min(part, _MOST_PROCESSES, int(estimate.seconds / _SECONDS_A_PROCESS))

    def _has_room(self, share: Share) -> bool:
        if self._running and (share.alone or self._running[0].alone):
            return False
        if share.estimate is None:
            return True
        free = free_memory()
        if not self._running:
            self._free = free
            if share.estimate.memory > free:
                self._tell(
                    "short",
                    f"a solve needs about {amount(share.estimate.memory)} of memory and only {amount(free)} "
                    "is free, so it may be slow or be killed; close other programs",
                )
            return True
        together = [share, *self._running]
        # Results may be read by threads of this process, which share its limit.
        reading = _MARGIN * sum(each.estimate.reading_memory for each in together if each.estimate)
        fits = share.memory <= free and sum(each.memory for each in together) <= self._free
        if fits and all(limit.driver + reading <= limit.size for limit in self._limits):
            return True
        self._tell(
            "fewer",
            f"memory allows only {len(self._running)} of these solves at a time: the next needs about "
            f"{amount(share.estimate.peak_memory)}",
        )
        return False

    def _tell(self, kind: str, text: str) -> None:
        if kind not in self._told:
            self._told.add(kind)
            self._notice(text)
