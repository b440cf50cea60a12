"""This module turns the hosts that the user names into the runners of a run."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spanlab.errors import SpanlabError
from spanlab.jobs.local import LocalRunner
from spanlab.solvers.profiles import Solver

if TYPE_CHECKING:
    from spanlab.jobs.hosts import Host
    from spanlab.jobs.work import Runner


@dataclass(frozen=True)
class HostChoice:
    """This says where a run's solves go, and whether the driver leaves once they are sent."""

    local: bool = True
    hosts: Sequence[Host] = ()
    detach: bool = False


def choose_hosts(
    names: str | Sequence[str] | None, file: str | os.PathLike[str] | None, detach: bool
) -> HostChoice:
    """Check the `--host`, `--hosts` and `--detach` options together, and load the hosts that they name."""
    given = [names] if isinstance(names, str) else list(names or ())
    if file is not None and not given:
        raise SpanlabError("--hosts only says where hosts are described; pick one with --host NAME")
    if not given and not detach:
        return HostChoice()
    from spanlab.jobs.hosts import LOCAL, load_hosts

    local, others = not given or LOCAL in given, [name for name in given if name != LOCAL]
    if detach and local:
        raise SpanlabError(
            "with --detach nothing can run as `local`; give only hosts of the hosts file, with --host"
        )
    return HostChoice(local, load_hosts(others, file) if others else (), detach)


@contextlib.contextmanager
def open_runners(
    choice: HostChoice, solver: Solver, jobs: int, notice: Callable[[str], None]
) -> Iterator[list[Runner]]:
    """Yield a runner for each chosen host, and close them afterwards. None connects until it is used."""
    here: list[Runner] = [LocalRunner(solver, jobs, notice)] if choice.local else []
    if not choice.hosts:
        yield here
        return
    from spanlab.jobs.remote.dispatch import DetachedShares
    from spanlab.jobs.remote.runner import RemoteRunner

    shared = len(here) + len(choice.hosts) > 1
    shares = DetachedShares() if choice.detach else None
    remote = [RemoteRunner(host, solver, notice, shared, shares) for host in choice.hosts]
    if len({runner.address for runner in remote}) < len(remote):
        raise SpanlabError("two of these hosts are one account and folder; give each its own `workdir`")
    with contextlib.ExitStack() as stack:
        for runner in remote:
            stack.callback(runner.close)
        yield [*here, *remote]
