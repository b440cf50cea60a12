"""Measure the driver's own costs: start-up, planning, memory, a rerun, and its time on each case."""

import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import product
from os import environ
from pathlib import Path

import psutil

from spanlab.checkup import BAR
from spanlab.jobs.processes import usable_cores
from spanlab.jobs.steps import Steps
from spanlab.loading import load_campaign
from spanlab.solvers.profiles import load_solver

SPANLAB = [sys.executable, "-m", "spanlab"]
BRIDGES = """
bridge: {{section: tub-96, deck: 8 in}}
matrix:
  span: {{from: 41 ft, to: {longest} ft, step: 1 ft}}
  girders: {{from: 4, to: 8, step: 1}}
  spacing: {{from: 5 ft, to: 9 ft, step: 1 ft}}
  curb_offset: {{from: 0 in, to: 24 in, step: 6 in}}
  skew: {{from: 0 deg, to: 35 deg, step: 5 deg}}
"""
BARS = """
template: bar.inp.j2
parameters: {modulus: 29000, load: 50}
matrix: {length: {from: 1, to: 1000, step: 1}}
outputs: {stretch: {quantity: U, set: TIP, component: U1, reduce: max}}
"""
SOLVED = 20  # bridges that are really solved while memory is watched


def timed(folder: Path, *arguments: str) -> tuple[float, float]:
    """Return the seconds on the clock and of CPU for a whole command, Python's start included."""
    cpu, start = children_cpu(), time.perf_counter()
    subprocess.run([*SPANLAB, *arguments], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start, children_cpu() - cpu


def children_cpu() -> float:
    times = psutil.Process().cpu_times()
    return times.children_user + times.children_system


def count(store: Path, condition: str) -> int:
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"{store.as_uri()}?mode=ro", uri=True)) as database:
        return database.execute(f"SELECT count(*) FROM solves WHERE {condition}").fetchone()[0]
    return 0


def start_up(folder: Path) -> None:
    seconds, cpu = min(timed(folder, "--help") for _ in range(5))
    print(f"--help, best of 5: {seconds:.2f} s ({cpu:.2f} s of CPU; target 0.5 s)")


def bridge_table() -> str:
    """Return the 50,000 bridges of BRIDGES as a CSV table."""
    rows = product(range(41, 91), range(4, 9), range(5, 10), range(0, 25, 6), range(0, 36, 5))
    heading = "name,section,deck [in],span [ft],girders,spacing [ft],curb_offset [in],skew [deg]\n"
    return heading + "".join(f"b{n},tub-96,8,{','.join(map(str, row))}\n" for n, row in enumerate(rows))


def load(path: Path) -> str:
    start, cpu = time.perf_counter(), time.process_time()
    cases = load_campaign(path).cases
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
    megabytes = psutil.Process().memory_info().rss / 1e6
    return (
        f"loading {len(cases):,} bridges from {path.name}: {seconds:.1f} s ({cpu:.1f} s of CPU; "
        f"target 10 s), {megabytes:.0f} MB (target 400 MB)"
    )


def loading(folder: Path) -> None:
    """Load a filtered matrix and a table, each in a fresh process so that its memory is its own."""
    matrix = BRIDGES.format(longest=90) + "where: span > 40 ft and skew_index < 2\n"
    for name, text in (("matrix.yaml", matrix), ("table.csv", bridge_table())):
        (folder / name).write_text(text)
        with ProcessPoolExecutor(1) as fresh:
            print(fresh.submit(load, folder / name).result())


def large_campaign(folder: Path) -> None:
    (folder / "large.yaml").write_text(BRIDGES.format(longest=90))
    seconds, cpu = timed(folder, "run", "large.yaml", "--dry-run")
    print(f"planning 50,000 bridges, --dry-run: {seconds:.1f} s ({cpu:.1f} s of CPU; target 10 s)")

    store, start = folder / "large.db", time.perf_counter()
    command = [*SPANLAB, "run", "large.yaml", "--store", store]
    driver = psutil.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
    own = together = first = 0.0
    while count(store, "state = 'done'") < SOLVED:
        if driver.poll() is not None:
            sys.exit("the run of 50,000 bridges ended early")
        if not first and count(store, "state = 'running'"):
            first, cpu = time.perf_counter() - start, sum(driver.cpu_times()[:2])
        with suppress(psutil.Error):
            workers = [each for each in driver.children() if "-m spanlab.jobs" in " ".join(each.cmdline())]
            own = max(own, driver.memory_info().rss)
            together = max(together, sum(each.memory_info().rss for each in [driver, *workers]))
        time.sleep(0.05)
    driver.terminate()  # a job in the background ignores Ctrl-C
    driver.wait()
    print(f"  and stored, up to the first solver run: {first:.1f} s ({cpu:.1f} s of CPU; target 10 s)")
    print(
        f"  peak memory, sampled until {SOLVED} were solved: {own / 1e6:.0f} MB, or "
        f"{together / 1e6:.0f} MB with its watchdog and workers (target 400 MB)"
    )


def rerun(folder: Path) -> None:
    """A rerun reads states and no results, so the cases are marked done here instead of being solved."""
    from spanlab.jobs.case_identity import plan_of
    from spanlab.store.database import open_store
    from spanlab.store.planning import write_plan

    (folder / "done.yaml").write_text(BRIDGES.format(longest=50))
    with open_store(folder / "done.db", create=True) as store:
        write_plan(store, plan_of(load_campaign(folder / "done.yaml"), load_solver()))
        with store.write() as connection:
            for table in ("solves", "cases"):
                connection.exec_driver_sql(f"UPDATE {table} SET state = 'done'")
    seconds, cpu = timed(folder, "run", "done.yaml", "--store", "done.db")
    print(f"rerunning 10,000 bridges marked as done: {seconds:.1f} s ({cpu:.1f} s of CPU; target 5 s)")


def tiny_decks(folder: Path) -> None:
    (folder / "bar.inp.j2").write_text(BAR)
    (folder / "bars.yaml").write_text(BARS)
    campaign, solver, jobs = load_campaign(folder / "bars.yaml"), load_solver(), usable_cores()
    decks = [folder / "bare" / str(number) for number in range(len(campaign.cases))]
    for case, deck in zip(campaign.cases, decks, strict=True):
        Steps(campaign.model, solver).prepare(case.parameters, deck)
    command, environment = solver.arguments(solver.find()), {**environ, **solver.environment}

    def solve(deck: Path) -> None:
        subprocess.run(command, cwd=deck, env=environment, stdout=subprocess.DEVNULL, check=True)

    bare_cpu, start = children_cpu(), time.perf_counter()
    with ThreadPoolExecutor(jobs) as threads:
        list(threads.map(solve, decks))
    bare, bare_cpu = time.perf_counter() - start, children_cpu() - bare_cpu
    shutil.rmtree(folder / "bare")
    seconds, cpu = timed(folder, "run", "bars.yaml", "--store", "bars.db")
    each = 1000 / len(decks)
    print(
        f"{len(decks):,} one-element decks, {jobs} at a time: {seconds:.1f} s against {bare:.1f} s bare, "
        f"so {(seconds - bare) * each:.1f} ms a case ({(cpu - bare_cpu) * each:.1f} ms of CPU; target 20 ms)"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for measure in (start_up, loading, large_campaign, rerun, tiny_decks):
            measure(Path(temporary))
