"""Time and memory of single bridges through `spanlab run`, and beside another checkout if one is named."""

import argparse
import contextlib
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import psutil

from spanlab.resources import data_folder

TWO_SPANS = """
bridge: {section: plate-54x0.5-14x0.625-14x0.875, span: 120 + 120 ft, girders: 5, spacing: 9.75 ft,
  deck: 8 in, curb_offset: 2.5 ft, cross_frames: 5, bearing_stiffness: 100 kip/ft, skew: %d deg}
actions: [section_moment, negative_moment, shear]
stations: tenth_points
"""
LARGE = """
bridge: {section: plate-42x0.5-14x0.875-16x1.375, span: 80 + 100 + 80 ft, girders: 6, spacing: 8 ft,
  deck: 8.5 in, curb_offset: 18 in, cross_frames: 3, skew: 20 deg}
actions: [moment, section_moment, negative_moment, shear, reaction, deflection]
stations: tenth_points
"""
FLAT_RUN = (
    "bridge: {section: tub-96, span: 56 ft, girders: 4, spacing: 8 ft, deck: 8 in, curb_offset: 6 in}\n"
)
# Each bridge's file, and how many times faster than the first release it should be.
BRIDGES = {
    "flat-run": (FLAT_RUN, 2.0),
    "two-span": (TWO_SPANS % 0, 2.5),
    "two-span-skewed": (TWO_SPANS % 15, 2.5),
    "white-17": ((data_folder("jobs") / "white-17.yaml").read_text(), 2.5),
    "large": (LARGE, 2.5),
}
REPEATS = {"flat-run": 21, "two-span": 3}


def peak_memory(driver: subprocess.Popen[bytes]) -> int:
    """Return the most bytes that the driver and its solvers hold together, once it has ended."""
    peak = 0
    while driver.returncode is None:
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(driver.pid)
            peak = max(
                peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
            )
        time.sleep(0.1)
    return peak


def environment_of(checkout: Path | None) -> dict[str, str]:
    """Return the environment in which Python finds another checkout's spanlab, or else this one's."""
    return os.environ | ({"PYTHONPATH": str(checkout.resolve() / "driver")} if checkout else {})


def run(text: str, checkout: Path | None = None) -> tuple[float, int, pd.Series]:
    """Wall seconds, peak bytes and factors of one command with a new store."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "bridge.yaml").write_text(text)
        command = [sys.executable, "-m", "spanlab", "run", "bridge.yaml"]
        start = time.perf_counter()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        driver = subprocess.Popen(command, cwd=folder, env=environment_of(checkout), **quiet)
        # A thread watches the memory, so that the end is timed exactly.
        with ThreadPoolExecutor(1) as watcher:
            peak = watcher.submit(peak_memory, driver)
            driver.wait()
            seconds = time.perf_counter() - start
        if driver.returncode:
            sys.exit("a bridge failed")
        with contextlib.closing(sqlite3.connect(Path(folder) / "spanlab.db")) as store:
            factors = pd.read_sql("SELECT * FROM lldf", store)
    return seconds, peak.result(), factors.set_index(["action", "position", "lanes", "method"])["lldf"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BRIDGES)}; by default, all")
    parser.add_argument("--against", type=Path, help="a checkout of another version of spanlab")
    asked = parser.parse_args()
    for name in asked.names or BRIDGES:
        text, target = BRIDGES[name]
        checkouts = [None, asked.against] if asked.against else [None]
        # The versions take turns, so that a drift in the machine's speed cancels. The median run counts.
        rounds = [[run(text, each) for each in checkouts] for _ in range(REPEATS.get(name, 1))]
        medians = [
            sorted(runs, key=lambda each: each[0])[len(runs) // 2] for runs in zip(*rounds, strict=True)
        ]
        seconds, peak, factors = medians[0]
        line = f"{name}: {seconds:.2f} s, {peak / 2**20:,.0f} MB"
        if asked.against:
            before, _, theirs = medians[1]
            change = 100 * (factors / theirs - 1)
            line += f"; {before / seconds:.2f} times as fast as its {before:.2f} s (target {target})"
            line += f"; factors {change.min():+.1f} to {change.max():+.1f}% (target 3)"
        print(line, flush=True)


if __name__ == "__main__":
    main()
