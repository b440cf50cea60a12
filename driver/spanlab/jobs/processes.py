"""These functions count this machine's cores, and start, find and end its processes."""

from __future__ import annotations

import contextlib
import hashlib
import os
import socket
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import psutil

if TYPE_CHECKING:
    from spanlab.solvers.profiles import Solver

# Set to a job's folder for its solver, and so inherited by whatever the solver's launcher starts.
JOB_MARK = "SPANLAB_JOB"
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1")


def usable_cores() -> int:
    """Return how many cores this process may use, within any affinity mask or container quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores, -(-quota // period))
    return cores


def idle_cores() -> int:
    """Watch the cores that this process may use for a moment, and return how many of them are idle."""
    busy = psutil.cpu_percent(0.1, percpu=True)
    affinity = getattr(os, "sched_getaffinity", None)
    if affinity and max(affinity(0)) < len(busy):
        busy = [busy[core] for core in affinity(0)]
    return round(sum(1 - percent / 100 for percent in busy))


@cache
def machine() -> str:
    """Return a name that is shared only by processes that can see one another's ids."""
    marks = socket.gethostname()
    with contextlib.suppress(OSError):
        marks += os.readlink("/proc/self/ns/pid")  # containers may share a host name
        marks += Path("/etc/machine-id").read_text()
    return hashlib.sha256(marks.encode()).hexdigest()[:8]


def is_running(pid: int) -> bool:
    """Say whether a process of this id is alive on this machine."""
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
    except psutil.AccessDenied:
        return True


class SolverProcess(NamedTuple):
    """This is a solver's process, with its job's folder and when it started on the monotonic clock."""

    process: subprocess.Popen[bytes]
    folder: Path
    start: float


def start_solver(solver: Solver, executable: str, folder: Path) -> SolverProcess:
    """Start the solver on the job in this folder."""
    inherited = {name: value for name, value in os.environ.items() if name not in solver.unset}
    start = time.monotonic()
    with (folder / "job.out").open("wb") as output:
        process = subprocess.Popen(
            solver.arguments(executable),
            cwd=folder,
            env={**inherited, **solver.environment, JOB_MARK: str(folder)},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    return SolverProcess(process, folder, start)


def end_jobs(folder: Path) -> None:
    """Kill every process that was started for the job in this folder, or in one under it."""
    for _ in range(50):  # a launcher may start another while it is being ended
        found = False
        for process in psutil.process_iter():
            with contextlib.suppress(psutil.Error, OSError):
                mark = process.environ().get(JOB_MARK)
                if mark and Path(mark).is_relative_to(folder):
                    process.kill()
                    found = True
        if not found:
            return
        time.sleep(0.02)


def start_module(module: str, *arguments: str, **pipes: Any) -> subprocess.Popen[bytes]:
    """Run one of our modules out of reach of Ctrl-C. Its input closes when this process ends."""
    return subprocess.Popen(
        [sys.executable, "-m", module, *arguments],
        cwd=Path(__file__).resolve().parents[2],  # not the user's folder, whose files could shadow a library
        env={**os.environ, **_ONE_THREAD},
        stdin=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **pipes,
    )
