"""The scripts behind the manual's figures still fit the package, whose private parts they use."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[1] / "scripts"
NEEDS_OSPGRILLAGE = "alternatives_grillage"
BENCHMARKS = [path for path in sorted(SCRIPTS.glob("benchmarks/*.py")) if path.stem != NEEDS_OSPGRILLAGE]


@pytest.mark.slow
@pytest.mark.parametrize("script", BENCHMARKS, ids=lambda path: path.stem)
def test_a_benchmark_finds_all_that_it_imports(script, monkeypatch):
    monkeypatch.syspath_prepend(script.parent)
    assert runpy.run_path(script)["__doc__"]


def test_the_conventions_of_barth_can_still_be_patched_into_the_model(tmp_path):
    command = [sys.executable, SCRIPTS / "barth_conventions.py", "--sample", "1"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    (pins,) = (line.split()[-4:] for line in ended.stdout.splitlines() if line.startswith("pins across"))
    assert float(pins[2]) < -1  # wider pins stiffen the deck, and so relieve the exterior girder
