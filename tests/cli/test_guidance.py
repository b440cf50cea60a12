"""Test what the commands tell a user who has slipped, or who needs the next step."""

import re
import shlex
from pathlib import Path

import pytest

import spanlab
from driving import STRETCH, cli
from spanlab.cli.app import app

BRIDGE = "bridge: {section: tub-72, span: 30 ft, girders: 2, spacing: 7 ft, deck: 8 in, curb_offset: 36 in}\n"


def test_the_help_lists_every_command_once_and_cuts_off_no_line():
    shown = cli("--help").out
    listed = re.findall(r"(?m)^  (\w+)  +[A-Z]", shown)
    assert sorted(listed) == sorted(app.commands)
    assert not re.search(r"\w\.\.\.$", shown, re.MULTILINE)


def test_replaced_cases_are_announced_only_when_parameters_change(bars):
    bars.write([1, 2])
    assert not cli("run", "bars.yaml").err
    (notice,) = cli("run", "bars.yaml", "--set", "load=8").err.splitlines()
    assert "2 case(s) of bars (length=1: load 4 -> 8); the old solves are kept" in notice
    assert "--set name=" in notice
    bars.write([1, 2], outputs={"renamed": STRETCH})
    assert "replacing" not in cli("run", "bars.yaml", "--set", "load=8").err
    assert "replacing" not in cli("run", "bars.yaml", "--set", "name=other").err


def test_a_rerun_does_not_claim_a_solve(bars):
    bars.write([1])
    assert "in the solver" not in cli("run", "bars.yaml", "--dry-run").out
    assert "solved in" in cli("run", "bars.yaml").out
    again = cli("run", "bars.yaml").out
    assert "no new solver run" in again
    assert "solved in" not in again
    assert "time in the solver" in cli("run", "bars.yaml", "--set", "load=9", "--dry-run").out


def test_hints_for_a_long_table_name_the_campaign(bars, monkeypatch):
    monkeypatch.setattr("spanlab.cli.views.case.MOST_ROWS", 0)
    bars.write([1])
    bars.run()
    hint = "spanlab export --table outputs --output outputs.csv --campaign 'my bar'"
    assert f"too long to print here: {hint}" in cli("run", "bars.yaml", "--set", "name=my bar").out
    assert hint in cli("show", "--campaign", "my bar").out


def test_a_load_test_is_exported_by_default(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = "load_test: {gauges: [15 ft], placements: [{trucks: [{station: 20 ft, y: 6 ft}]}]}"
    Path("creek.yaml").write_text(BRIDGE + test)
    assert "Export: spanlab export --table load_test" in cli("run", "creek.yaml").out
    assert cli("export").out.startswith("case,placement,station_ft,girder,")
    assert "(creek: span 30 -> 32 ft)" in cli("run", "creek.yaml", "--set", "span=32 ft").err


@pytest.mark.quick  # so that the lowest click is tried on it
def test_version_and_short_help():
    assert cli("--version").out == f"spanlab {spanlab.__version__}\n"
    assert "girder bridges" in cli("-h").out
    assert "--dry-run" in cli("run", "-h").out
    for name in app.commands:
        assert f"Usage: spanlab {name} " in cli(name, "-h").out


@pytest.mark.quick
@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("run b.yaml --set span=56 ft", 'write --set "span=56 ft"'),
        ("run b.yaml --timeout 2 h", 'write --timeout "2 h"'),
        ("run b.yaml --set vehicle=HL-93", "`spanlab lga` or `compare_line_girder: true`"),
        ("rate b.yaml --output rating.pdf", "in .html for the calculation pages, which a browser prints"),
        ("run mine.yaml.txt", "rename it to mine.yaml"),
        ("run mine.yaml", "there is mine.yaml.txt; rename"),
        ("run b.yaml --host lab --hosts hosts.yaml", "jobs: an empty value cannot be used; give a whole"),
    ],
)
def test_a_slip_gets_its_fix(words, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.yaml", "mine.yaml.txt"):
        Path(name).write_text(BRIDGE)
    Path("hosts.yaml").write_text("hosts:\n  lab:\n    jobs:\n")
    ran = cli(*words.split())
    assert (ran.code, said in ran.err) == (2, True), ran.err


def test_the_manuals_fit_of_the_cantilever_gives_beam_theory(tmp_path, monkeypatch):
    root = Path(__file__).parents[2]
    monkeypatch.chdir(tmp_path)
    example = re.findall(r"(?s)```sh\n(.*?)```", (root / "docs" / "fitting.md").read_text())[1]
    for line in example.splitlines():
        words = [root / word if word.startswith("jobs/") else word for word in shlex.split(line, True)[1:]]
        assert cli(*words).code == 0, line
    fits = spanlab.fit("beams.csv", form="linear", response="tip", terms="length^3 / depth^3")
    assert fits.coefficients["estimate"].iloc[1] == pytest.approx(-4 * 100 / (210000 * 30), rel=0.02)


@pytest.mark.quick
def test_ctrl_c_gives_the_same_exit_code_in_any_command(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("spanlab.api.retry", interrupt)
    assert cli("retry").code == 130
