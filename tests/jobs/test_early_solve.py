"""A lone, short solve starts before its store is made, and is still solved once and leaves nothing behind."""

import subprocess
import sys
import time

import pytest

import spanlab
from driving import estimate_bars
from spanlab.resources import data_folder
from spanlab.store import database

LOADED_AT_THE_START = """
import sys
from spanlab.cli.app import main
def watch(event, arguments):
    if event == "subprocess.Popen" and arguments[1][-1] == "job":
        print("solver started; sqlalchemy loaded:", "sqlalchemy" in sys.modules)
sys.addaudithook(watch)
main()
"""


@pytest.fixture
def one_bar(bars, monkeypatch):
    estimate_bars(monkeypatch, lambda length: {})
    bars.write([2])
    return bars


def test_a_first_bridge_starts_before_the_database_library_loads_and_a_stored_one_not_at_all(tmp_path):
    def starts(*options):
        command = [sys.executable, "-c", LOADED_AT_THE_START, "run", data_folder("jobs") / "flat-run.yaml"]
        ended = subprocess.run([*command, *options], cwd=tmp_path, capture_output=True, text=True, check=True)
        return [line.split()[-1] for line in ended.stdout.splitlines() if line.startswith("solver started")]

    assert starts() == ["False"]
    assert starts() == []
    assert starts("--set", "span=50 ft") == ["True"]


def test_the_solve_is_taken_over_with_its_files(one_bar, tmp_path):
    assert repr(one_bar.run(keep=tmp_path / "kept")["new_runs"]) == "1"  # and not True
    one_bar.assert_complete([2])
    assert one_bar.starts() == [2]
    assert len(list(tmp_path.glob("kept/*/job.dat"))) == 1
    assert not list(one_bar.scratch.iterdir())


def test_it_keeps_its_time_limit(one_bar):
    one_bar.before_solving("sleep 60")
    assert one_bar.run(timeout=0.3)["failed"] == 1
    assert "timed out" in spanlab.table("cases", one_bar.store)["message"][0]
    assert not one_bar.solvers()


def test_a_killed_one_is_tried_again(one_bar):
    one_bar.before_solving(f'[ "$(wc -l < "{one_bar.folder}/starts")" -gt 1 ] || kill -9 $$')
    one_bar.run()
    one_bar.assert_complete([2])
    assert one_bar.starts() == [2, 2]


def test_it_is_ended_when_the_store_cannot_be_made(one_bar, monkeypatch):
    def refuse(*_):
        while not one_bar.starts():
            time.sleep(0.01)
        raise spanlab.SpanlabError("no store")

    one_bar.before_solving("sleep 60")
    monkeypatch.setattr(database, "check_file", refuse)
    with pytest.raises(spanlab.SpanlabError, match="no store"):
        one_bar.run()
    assert not one_bar.solvers()
    assert not list(one_bar.scratch.iterdir())
