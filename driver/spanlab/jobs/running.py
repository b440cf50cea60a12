"""This module runs a whole campaign: it checks the set-up, writes the plan and manages the jobs."""

from __future__ import annotations

import contextlib
import itertools
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from threadpoolctl import threadpool_limits

from spanlab.campaign.cases import Campaign
from spanlab.errors import CaseError, SpanlabError
from spanlab.files.text import shown
from spanlab.jobs import job_files
from spanlab.jobs.case_identity import plan_of
from spanlab.jobs.manager import Manager, registered_driver
from spanlab.jobs.options import Options
from spanlab.jobs.pool import Pool
from spanlab.jobs.preparing import find_program
from spanlab.jobs.processes import usable_cores
from spanlab.jobs.runners import HostChoice, open_runners
from spanlab.jobs.scratch import scratch_folder
from spanlab.jobs.shares import jobs_at_once
from spanlab.jobs.sizes import Sizes
from spanlab.jobs.steps import Steps
from spanlab.jobs.work import Runner, Work
from spanlab.solvers.profiles import Solver
from spanlab.store import planning, queries
from spanlab.store.address import Location
from spanlab.store.database import open_if_present, open_store
from spanlab.store.records import Progress, grouped_notices

_WORTH_WORKERS = 50  # cases; fewer are done before worker processes have paid for their start
_SIZING_SECONDS = 1.0  # before the first solve; the rest of a large campaign is sized as its turn comes
_DRY_SIZING_SECONDS = 5.0
_MOST_REFUSALS = 5  # that get a notice of their own


@dataclass(frozen=True)
class Listener:
    """A listener holds the functions that receive a run's notices and its progress."""

    notice: Callable[[str], None] = lambda text: None
    progress: Callable[[Progress], None] = lambda progress: None


def dry_run(
    campaign: Campaign, solver: Solver, location: Location, options: Options, choice: HostChoice | None = None
) -> dict[str, Any]:
    """Return the counts, time and memory of a run, without writing anything or needing the solver."""
    choice = choice or HostChoice()
    sizes = Sizes(campaign.model, choice)
    preview = _preview(campaign, solver, plan_of(campaign, solver), location, sizes)
    sample = preview.unsolved[:: max(1, len(preview.unsolved) // 499)]
    sample = sizes.fitting(random.Random(0).sample(sample, len(sample)), _DRY_SIZING_SECONDS)
    estimates = [sizes.estimate(case.name, case.parameters) for case in sample]
    guesses = [estimate.seconds if estimate else preview.mean_seconds for estimate in estimates]
    largest = max(filter(None, estimates), key=lambda estimate: estimate.peak_memory, default=None)
    at_once = jobs_at_once(largest, options.jobs) if largest and choice.local else options.jobs
    needed = sum(case.name not in sizes.refused for case in preview.unsolved)
    seconds = None
    if None not in guesses:
        each = sum(filter(None, guesses)) / max(1, len(guesses))
        seconds = each * math.ceil(needed / at_once)
    return {
        "campaign": campaign.name,
        "cases": len(campaign.cases),
        "done": preview.done,
        "failed": preview.failed,
        "pending": len(campaign.cases) - preview.done - preview.failed,
        "skipped": dict(campaign.skipped),
        "solves_needed": needed,
        "estimated_seconds": seconds,
        "estimated_bytes": round(largest.peak_memory) if largest else None,
        "at_once": at_once,
        **_too_large(sizes),
        **({"prepare": list(campaign.settings["prepare"].command)} if "prepare" in campaign.settings else {}),
    }


def run_campaign(
    campaign: Campaign,
    solver: Solver,
    location: Location,
    options: Options,
    listener: Listener | None = None,
    choice: HostChoice | None = None,
) -> dict[str, Any]:
    """Solve and store whatever the store lacks of a campaign, and return the campaign's counts."""
    listener = listener or Listener()
    choice = choice or HostChoice()
    with open_runners(choice, solver, options.jobs, listener.notice) as runners:
        return _run_on(runners, campaign, solver, location, options, listener, Sizes(campaign.model, choice))


def _run_on(
    runners: Sequence[Runner],
    campaign: Campaign,
    solver: Solver,
    location: Location,
    options: Options,
    listener: Listener,
    sizes: Sizes,
) -> dict[str, Any]:
    @cache
    def check() -> None:
        for runner in runners:
            runner.check()

    plan = plan_of(campaign, solver)
    preview = _preview(campaign, solver, plan, location, sizes)
    _announce_refusals(sizes, plan, listener)
    if len(preview.unsolved) > (0 if any(runner.address for runner in runners) else preview.on_hosts):
        check()
    if "prepare" in campaign.settings and len(preview.unsolved) > preview.on_hosts:
        find_program(campaign.settings["prepare"])
    if options.keep is not None:
        folders = job_files.case_folders(options.keep, [case.name for case in plan.cases])
        options = replace(options, kept_folders=folders)

    steps = Steps(campaign.model, solver)
    pending = len(plan.cases) - preview.done - preview.failed
    new_runs = 0
    with open_store(location, create=True) as store:
        campaign_id, left = planning.write_plan(store, plan)
        has_rows = not campaign.settings.get("solves_only")  # or a new plan loses nothing
        if preview.replaced and has_rows:
            listener.notice(_replacement_notice(plan, preview.replaced))
        if left and has_rows:
            listener.notice(
                f"{left:,} stored case(s) are no longer in {campaign.name}, so status and export leave them "
                "out; they come back, with no solver run, when it lists them again"
            )
        if pending:
            with contextlib.ExitStack() as stack:
                stack.enter_context(threadpool_limits(1))  # the cores belong to the solvers
                with job_files.file_errors("the temporary folder"):
                    early = options.early_solve
                    scratch = early.scratch if early else stack.enter_context(scratch_folder())
                workers = _workers(sum(runner.slots for runner in runners), pending)
                pool = stack.enter_context(contextlib.closing(Pool(steps, workers)))
                driver = stack.enter_context(registered_driver(store))
                work = Work(store, campaign.name, driver, pool, scratch, options, sizes)
                Manager(work, plan, campaign_id, listener.progress).run(runners, check)
                new_runs = work.counts["runs"]
            if not planning.is_current(store, plan):
                raise SpanlabError(
                    f"another run changed the cases of {campaign.name} in {store.name} meanwhile; no solve "
                    "is lost, so give one of them its own name (--set name=...) and run it again"
                )
        for runner in runners:
            runner.clean_up(store)
        counts = queries.counts(store, campaign.name)
        for text, names, alike in grouped_notices(queries.messages(store, campaign.name)):
            more = f" and {len(names) - 1:,} more{'' if alike else ', each with its own figures'}"
            listener.notice(f"{names[0]}{more if names[1:] else ''}: {text}")
    if not counts["pending"]:
        _keep_decks(campaign, steps, options, listener)
    summary = {"campaign": campaign.name, **counts, "skipped": dict(campaign.skipped), "new_runs": new_runs}
    return summary | _too_large(sizes)


def _preview(
    campaign: Campaign, solver: Solver, plan: planning.Plan, location: Location, sizes: Sizes
) -> planning.Preview:
    """Return what is left to solve, less what is found at once to be too large, and try the first deck."""
    store = open_if_present(location)
    with store or contextlib.nullcontext():
        preview = planning.preview(store, plan)
    fitting = sizes.fitting(preview.unsolved, _SIZING_SECONDS)
    if fitting:
        with contextlib.suppress(CaseError, MemoryError):  # they fail one case; any other error is bad input
            campaign.model.job(fitting[0].parameters, solver)
    return replace(preview, unsolved=[case for case in preview.unsolved if case.name not in sizes.refused])


def _announce_refusals(sizes: Sizes, plan: planning.Plan, listener: Listener) -> None:
    """Give notice of the cases that are too large, now and as more are found. If all are, raise the error."""
    refused = {case.solve for case in plan.cases if case.name in sizes.refused}
    if refused and all(case.solve in refused for case in plan.cases):
        case, reason = next(iter(sizes.refused.items()))
        others = ", and so is every other case" if len(plan.cases) > 1 else ""
        raise SpanlabError(f"{case} is too large{others}: {reason}")
    count = itertools.count()

    def announce(case: str, reason: str) -> None:
        if next(count) < _MOST_REFUSALS:
            listener.notice(f"{case} is too large, and stays pending: {reason}")

    for refusal in sizes.refused.items():
        announce(*refusal)
    sizes.on_refusal = announce


def _too_large(sizes: Sizes) -> dict[str, Any]:
    return {"too_large": dict(sizes.refused)} if sizes.refused else {}


def _replacement_notice(plan: planning.Plan, replaced: Sequence[planning.Replacement]) -> str:
    def written(value: Any) -> str:
        return "unset" if value is None else f"{value:.12g}" if isinstance(value, float) else shown(value)

    name, old, new = replaced[0]
    changes = []
    for key in {**old, **new}:
        if old.get(key) != new.get(key):
            before, after = written(old.get(key)), written(new.get(key))
            change = f"{key} {before} -> {after} {plan.units.get(key, '')}".rstrip()
            changes.append(f"{key} changed" if before == after else change)  # long values are cut short
    listed = ", ".join(changes[:3]) + (f" and {len(changes) - 3} more" if len(changes) > 3 else "")
    return (
        f"replacing the results of {len(replaced):,} case(s) of {plan.campaign} ({name}: {listed}); the old "
        "solves are kept, and to have both, use `run --set name=...` or another --store"
    )


def _workers(jobs: int, cases: int) -> int:
    """Return how many worker processes to start.

    The steps take a fraction of a solve's time, so one interpreter keeps up with a few jobs.
    """
    return 0 if jobs <= 2 or cases < _WORTH_WORKERS else max(2, min(usable_cores(), math.ceil(jobs / 4)))


def _keep_decks(campaign: Campaign, steps: Steps, options: Options, listener: Listener) -> None:
    """Write the input files of cases solved earlier, which is all that `--keep` can give of them."""
    if options.keep is None:
        return
    written = 0
    for case in campaign.cases:
        folder = options.kept_folders[case.name]
        with job_files.file_errors(folder), contextlib.suppress(SpanlabError):
            if (folder / "job.inp").exists() and steps.is_written(case.parameters, folder):
                continue
            job_files.forget_job(folder)
            steps.prepare(case.parameters, folder)
            written += 1
    if written:
        listener.notice(
            f"{written:,} case(s) had been run before, so {options.keep} has only their input files; "
            "for the solver's output too, run them with a new --store"
        )
