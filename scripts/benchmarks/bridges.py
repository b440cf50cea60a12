"""A sample of Barth's matrix through `spanlab run`, beside bare ccx on the same decks and cores."""

import argparse
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psutil
from one_bridge import environment_of

from spanlab.loading import load_campaign
from spanlab.resources import data_folder
from spanlab.solvers.profiles import load_solver

BARTH = data_folder("jobs") / "barth.yaml"
CCX = load_solver(None)


def bare_ccx(decks: list[str], cores: int) -> float:
    """Wall seconds to solve decks that are already on disk."""
    command, environment = CCX.arguments(CCX.find()), {**os.environ, **CCX.environment}
    with tempfile.TemporaryDirectory() as root:
        folders = [Path(root) / str(number) for number in range(len(decks))]
        for folder, deck in zip(folders, decks, strict=True):
            folder.mkdir()
            (folder / "job.inp").write_text(deck)

        def solve(folder: Path) -> None:
            subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)

        start = time.perf_counter()
        with ThreadPoolExecutor(cores) as pool:
            list(pool.map(solve, folders))
        return time.perf_counter() - start


def in_static_steps(deck: str) -> str:
    """Return the same deck with a step for each gauge's unit load.

    The last load is a check, and is left out.
    """
    model, step = deck.split("*STEP\n*GREEN\n*CLOAD, OMEGA0=0.\n")
    loads = step.split("\n*")[0].splitlines()[:-1]
    ending = "*NODE PRINT, NSET=DECKTOP\nU\n*END STEP\n"
    return model + "".join(f"*STEP\n*STATIC\n*CLOAD, OP=NEW\n{load}\n{ending}" for load in loads)


def campaign(file: Path, cores: int, *options: str, checkout: Path | None = None) -> tuple[float, float]:
    """Wall seconds of the whole command, from Python's start to its last stored row, and of its solves."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "spanlab", "run", str(file), "--jobs", str(cores), *options]
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment_of(checkout), capture_output=True, check=True)
        seconds = time.perf_counter() - start
        with closing(sqlite3.connect(Path(folder) / "spanlab.db")) as store:
            return seconds, store.execute("SELECT sum(seconds) FROM solves").fetchone()[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bridges", type=int, default=400)
    parser.add_argument("--cores", type=int, default=psutil.cpu_count())
    parser.add_argument("--step-every", type=int, default=10, help="time plain steps on every Nth bridge")
    parser.add_argument("--against", type=Path, help="a checkout of another version of spanlab")
    asked = parser.parse_args()
    sample = load_campaign(BARTH, sample=asked.bridges)
    model, cases = sample.model, [case.parameters for case in sample.cases]
    decks = [model.job(case, CCX).deck for case in cases]

    # Half before and half after, so that a drift in the machine's speed cancels.
    bare = bare_ccx(decks[::2], asked.cores)
    whole, solving = campaign(BARTH, asked.cores, "--sample", str(asked.bridges))
    bare += bare_ccx(decks[1::2], asked.cores)
    each = whole * asked.cores / len(cases)
    print(f"{len(cases)} bridges on {asked.cores} cores: {whole:.1f} s, and bare ccx {bare:.1f} s")
    print(f"campaign / bare ccx: {whole / bare:.2f} (target 1.10)")
    print(f"campaign / its own time in ccx, which no drift affects: {whole * asked.cores / solving:.2f}")
    print(f"core-seconds a bridge: {each:.2f} (target 1, aim 0.5)")
    print(f"so 9,800 bridges take {9800 * each / asked.cores / 60:.0f} min on these cores")
    if asked.against:
        theirs = asked.against.resolve() / "jobs" / BARTH.name
        before, _ = campaign(theirs, asked.cores, "--sample", str(asked.bridges), checkout=asked.against)
        print(f"{before / whole:.2f} times as fast as that checkout's {before:.1f} s (target 1)")

    # The same meshes with a static step a gauge: for the gauges that spanlab solves, and for every girder's.
    some = cases[:: asked.step_every]
    green = bare_ccx(decks[:: asked.step_every], asked.cores)
    for label, change in (("solved gauge", {}), ("girder", {"skew": 1e-6})):
        steps = bare_ccx(
            [in_static_steps(model.job({**case, **change}, CCX).deck) for case in some], asked.cores
        )
        print(f"a static step for each {label} / campaign: {steps / green * bare / whole:.1f} (target 3)")


if __name__ == "__main__":
    main()
