"""`spanlab doctor` checks the installation."""

import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

import click

from spanlab.cli.options import hosts_option, solver_option, store_option
from spanlab.errors import SpanlabError

if TYPE_CHECKING:
    from spanlab.jobs.hosts import Host


@click.command()
@store_option
@solver_option
@click.option(
    "--host", multiple=True, metavar="NAME", help="Check this host, in place of this machine's solver."
)
@hosts_option
def doctor(store: str, solver: str | None, host: Sequence[str], hosts: str | None) -> None:
    """Check Python, the solver, a small real solve, the store and the disks."""
    from spanlab import checkup
    from spanlab.jobs.runners import choose_hosts

    chosen = choose_hosts(host, hosts, detach=False)
    passed = [
        _report("python", checkup.python),
        not chosen.local
        or (
            _report("solver", lambda: checkup.solver(solver))
            and _report("solve", lambda: checkup.solve(solver))
        ),
        _report("store", lambda: checkup.store(store)),
        _report("disk", lambda: checkup.disk(store)),
        *(_check_host(each, solver) for each in chosen.hosts),
    ]
    if not all(passed):
        sys.exit(2)


def _check_host(host: "Host", solver: str | None) -> bool:
    from spanlab.jobs.remote import checks
    from spanlab.jobs.remote.work_folder import WorkFolder
    from spanlab.solvers.profiles import load_solver

    with closing(WorkFolder(host)) as work_folder:
        if not (
            _report("connection", lambda: checks.connection(work_folder))
            and _report("folder", lambda: checks.folder(work_folder))
        ):
            return False
        found = _report("solver", lambda: checks.solver(work_folder, load_solver(solver)))
        return _report("scheduler", lambda: checks.scheduler(work_folder)) and found


def _report(name: str, check: Callable[[], str]) -> bool:
    try:
        print(f"ok      {name:<10} {check()}", flush=True)
    except SpanlabError as error:
        print(f"FAILED  {name:<10} {error}", flush=True)
        return False
    return True
