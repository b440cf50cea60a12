"""These functions find how much memory this machine allows, and recognise a process that ran out of it.

Every amount is in bytes.
"""

from __future__ import annotations

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from spanlab.errors import SpanlabError
from spanlab.files.text import shown
from spanlab.files.values import at

MB, GB = 2**20, 2**30
SETTING = "SPANLAB_MEMORY"  # an environment variable that replaces every limit of this machine
_PROC, _CGROUPS = Path("/proc"), Path("/sys/fs/cgroup")
# The words of ccx, SPOOLES, gfortran, C++, the dynamic loader, the C library and Abaqus.
_EXHAUSTED = re.compile(
    r"error allocating memory|ALLOCATE failure|Allocation would exceed|bad_alloc|failed to map segment"
    r"|Cannot allocate memory|out of memory|insufficient memory|not enough memory",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class ProcessLimit:
    """This is a limit on each process alone. It counts memory that is reserved but never used, too."""

    size: int
    name: str
    driver: int  # what this process has of it already
    solver: int  # what a solver reserves beyond the memory that it uses


def read_memory(value: Any) -> int:
    """Read an amount of memory such as `500 MB` or `4 GB`, to the nearest MB."""
    found = re.fullmatch(r"(\d+(?:\.\d+)?) ?([MGT])(?:i?B)?", str(value), re.IGNORECASE)
    if not found or not (size := round(float(found[1]) * 1024 ** "MGT".index(found[2].upper()))):
        raise SpanlabError(f"{shown(value)} cannot be used; write it as 500 MB or 4 GB")
    return int(size) * MB


def amount(size: float) -> str:
    """Format an amount of memory for reading, such as `350 MB` or `2.4 GB`."""
    return f"{size / GB:,.1f} GB" if size >= 1000 * MB else f"{size / MB:.0f} MB"


def total_memory() -> tuple[int, str]:
    """Return the most memory that this process and its solvers could have together, and what sets it."""
    if stated := _stated():
        return stated, SETTING
    groups = [(limit, "this container or job") for limit, _ in _control_groups()]
    return min([(psutil.virtual_memory().total, "this machine"), *groups])


def free_memory() -> int:
    """Return how much more memory could be used now, without swapping or passing a container's limit."""
    groups = (limit - used for limit, used in _control_groups())
    return _stated() or min([psutil.virtual_memory().available, *groups])


def own_memory() -> int:
    """Return the memory that this process holds."""
    return psutil.Process().memory_info().rss


def process_limits() -> list[ProcessLimit]:
    """Return the limits that `ulimit -v` and `ulimit -d` have put on this process and on each solver."""
    if sys.platform != "linux" or _stated():  # other systems lack them, or do not enforce them
        return []
    process = psutil.Process()
    own = process.memory_info()
    limits = [
        ProcessLimit(process.rlimit(psutil.RLIMIT_AS)[0], "`ulimit -v`", own.vms, 150 * MB),
        ProcessLimit(process.rlimit(psutil.RLIMIT_DATA)[0], "`ulimit -d`", own.data, 80 * MB),
    ]
    return [limit for limit in limits if limit.size != psutil.RLIM_INFINITY]


def memory_kills() -> int:
    """Return how many processes Linux has killed for lack of memory since it started, or 0 elsewhere."""
    with contextlib.suppress(OSError):
        return _counters(_PROC / "vmstat").get("oom_kill", 0)
    return 0


def tells_of_exhaustion(message: str) -> bool:
    """Say whether a solver's last words mean that it was refused memory."""
    return bool(_EXHAUSTED.search(message))


def _stated() -> int | None:
    with at(SETTING):
        return read_memory(text) if (text := os.environ.get(SETTING, "").strip()) else None


def _control_groups() -> Iterator[tuple[int, int]]:
    """Yield the limit and the use of each Linux control group, version 1 or 2, that holds this process."""
    try:
        lines = (_PROC / "self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        if not controllers:
            root, names, prefix = _CGROUPS, ("memory.max", "memory.current"), ""
        elif "memory" in controllers.split(","):
            root, names, prefix = (
                _CGROUPS / "memory",
                ("memory.limit_in_bytes", "memory.usage_in_bytes"),
                "total_",
            )
        else:
            continue
        # The limit may be on a parent, as under Slurm, and a container sees its own group as the root.
        group = Path(path.lstrip("/"))
        for folder in (root / each for each in (group, *group.parents)):
            with contextlib.suppress(OSError, ValueError):  # no such group here, or its limit is `max`
                limit, used = (int((folder / name).read_text()) for name in names)
                counters = {}
                with contextlib.suppress(OSError):
                    counters = _counters(folder / "memory.stat")
                cached = sum(counters.get(f"{prefix}{kind}_file", 0) for kind in ("active", "inactive"))
                yield limit, used - cached  # cached files give way


def _counters(path: Path) -> dict[str, int]:
    return {name: int(value) for name, value in re.findall(r"(?m)^(\w+) (\d+)$", path.read_text())}
