"""A sample of Barth's matrix through `spanlab run`, beside bare ccx on the same decks and cores."""

import argparse
import contextlib
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
from one_bridge import environment_of

from spanlab.loading import load_campaign
from spanlab.resources import data_folder
from spanlab.solvers.profiles import load_solver

BARTH = data_folder("jobs") / "barth.yaml"
CCX = load_solver(None)
TURN = 2.0  # seconds


class Command(NamedTuple):
    words: list[str]
    folder: Path
    environment: dict[str, str]


def in_turns(commands: dict[str, Command]) -> dict[str, float]:
    """Return each command's wall seconds. They take turns, so that a drift in speed affects all alike."""
    seconds, running = dict.fromkeys(commands, 0.0), {}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    try:
        while left := [name for name in commands if name not in running or running[name].returncode is None]:
            for name in left:
                start, (words, folder, environment) = time.perf_counter(), commands[name]
                if name not in running:
                    running[name] = subprocess.Popen(
                        words, cwd=folder, env=environment, start_new_session=True, **quiet
                    )
                os.killpg(running[name].pid, signal.SIGCONT)
                try:
                    if running[name].wait(TURN):
                        sys.exit(f"{name} failed")
                except subprocess.TimeoutExpired:
                    os.killpg(running[name].pid, signal.SIGSTOP)
                seconds[name] += time.perf_counter() - start
    finally:
        for process in running.values():
            if process.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
    return seconds


def bare_ccx(decks: list[str], cores: int, root: Path) -> Command:
    """Write decks to disk, and return the command that only solves them."""
    for number, deck in enumerate(decks):
        (root / str(number)).mkdir(parents=True)
        (root / str(number) / "job.inp").write_text(deck)
    solve = shlex.quote(f'cd "$0" && exec {shlex.join(CCX.arguments(CCX.find()))}')
    line = f"ls | xargs -n 1 -P {cores} sh -c {solve}"
    return Command(["sh", "-c", line], root, {**os.environ, **CCX.environment})


def campaign(bridges: int, cores: int, folder: Path, checkout: Path | None = None) -> Command:
    """Return the whole command, from Python's start to the last stored row."""
    folder.mkdir()
    file = checkout.resolve() / "jobs" / BARTH.name if checkout else BARTH
    words = [sys.executable, "-m", "spanlab", "run", str(file), f"--jobs={cores}", f"--sample={bridges}"]
    return Command(words, folder, environment_of(checkout))


def in_static_steps(deck: str) -> str:
    """Return the same deck with a step for each gauge's unit load.

    The last load is a check, and is left out.
    """
    model, step = deck.split("*STEP\n*GREEN\n*CLOAD, OMEGA0=0.\n")
    loads = step.split("\n*")[0].splitlines()[:-1]
    ending = "*NODE PRINT, NSET=DECKTOP\nU\n*END STEP\n"
    return model + "".join(f"*STEP\n*STATIC\n*CLOAD, OP=NEW\n{load}\n{ending}" for load in loads)


def measure(bridges: int, cores: int, step_every: int, against: Path | None, root: Path) -> None:
    sample = load_campaign(BARTH, sample=bridges)
    model, cases = sample.model, [case.parameters for case in sample.cases]
    decks = [model.job(case, CCX).deck for case in cases]
    commands = {
        "bare": bare_ccx(decks, cores, root / "bare"),
        "ours": campaign(bridges, cores, root / "ours"),
    }
    if against:
        commands["theirs"] = campaign(bridges, cores, root / "theirs", against)
    seconds = in_turns(commands)
    bare, whole = seconds["bare"], seconds["ours"]
    each = whole * cores / len(cases)
    print(f"{len(cases)} bridges on {cores} cores: {whole:.1f} s, and bare ccx {bare:.1f} s")
    print(f"campaign / bare ccx: {whole / bare:.3f} (target 1.10)")
    print(f"core-seconds a bridge: {each:.2f} (target 1, aim 0.5)")
    print(f"so 9,800 bridges take {9800 * each / cores / 60:.0f} min on these cores")
    if against:
        print(f"{seconds['theirs'] / whole:.2f} times as fast as that checkout (target 1)", flush=True)

    # The same meshes with a static step a gauge: for the gauges that spanlab solves, and for every girder's.
    commands = {"green": bare_ccx(decks[::step_every], cores, root / "green")}
    for label, change in (("solved gauge", {}), ("girder", {"skew": 1e-6})):
        stepped = [in_static_steps(model.job({**case, **change}, CCX).deck) for case in cases[::step_every]]
        commands[label] = bare_ccx(stepped, cores, root / label)
    seconds = in_turns(commands)
    green = seconds.pop("green")
    for label, steps in seconds.items():
        print(f"a static step for each {label} / campaign: {steps / green * bare / whole:.1f} (target 3)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bridges", type=int, default=400)
    parser.add_argument("--cores", type=int, default=psutil.cpu_count())
    parser.add_argument("--step-every", type=int, default=20, help="time plain steps on every Nth bridge")
    parser.add_argument("--against", type=Path, help="a checkout of another version of spanlab")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as root:
        measure(asked.bridges, asked.cores, asked.step_every, asked.against, Path(root))


if __name__ == "__main__":
    main()
