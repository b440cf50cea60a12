"""Stores that released versions wrote open whole in this one."""

import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import spanlab

RELEASED = Path(__file__).parent / "released"
WAS_LOW = "section-changes"  # format 0006 read only the peak's section of a stepped girder
STANDING = [path for path in sorted(RELEASED.glob("*/*.yaml")) if path.stem != WAS_LOW]
ONE_SIDED = "frame-on-a-tenth-point"  # and only one side of a cross-frame
UNCHANGED = [path for path in STANDING if path.stem != ONE_SIDED]
BOOKKEEPING = {"spanlab_version", "drivers", "batches"}


def unpacked(name, folder):
    path = folder / "spanlab.db"
    path.write_bytes(gzip.decompress((RELEASED / f"{name}.db.gz").read_bytes()))
    return path


@pytest.fixture
def store(tmp_path):
    return unpacked("0006", tmp_path)


def query(store, sql):
    with closing(sqlite3.connect(store)) as database:
        return database.execute(sql).fetchall()


def test_every_row_survives_opening(store):
    tables = {name for (name,) in query(store, "SELECT name FROM sqlite_master WHERE type = 'table'")}
    selects = {
        name: "SELECT {} FROM {}".format(
            ", ".join(f'"{column[1]}"' for column in query(store, f"PRAGMA table_info({name})")), name
        )
        for name in tables - BOOKKEEPING
    }
    before = {name: query(store, select) for name, select in selects.items()}
    assert all(before.values())
    assert spanlab.status(store) == {"cases": 8, "done": 7, "failed": 1, "pending": 0, "solver_runs": 7}
    for name, select in selects.items():
        assert sorted(query(store, select), key=repr) == sorted(before[name], key=repr)


def test_its_tables_export_with_the_promised_columns(store):
    factors = spanlab.table("lldf", store, "tubs")
    assert list(factors.columns[:6]) == ["case", "action", "position", "lanes", "method", "lldf"]
    assert {"girder", "trucks", "span [ft]", "solver", "solver_version", "model_version"} <= set(
        factors.columns
    )
    bars = spanlab.table("cases", store, "bars")
    assert list(bars.state) == ["done", "done", "failed"]
    assert list(bars.tip[:2]) == pytest.approx([1 / 100, 2 / 100])


@pytest.mark.parametrize("campaign", STANDING, ids=lambda path: path.stem)
def test_its_campaigns_run_again_with_no_solve(campaign, tmp_path):
    store = unpacked(campaign.parent.name, tmp_path)
    before = spanlab.status(store, campaign.stem)
    assert spanlab.run(campaign, store=store, dry_run=True)["solves_needed"] == 0
    after = spanlab.run(campaign, store=store)
    assert (after["new_runs"], after["done"]) == (0, before["done"])


@pytest.mark.parametrize("campaign", UNCHANGED, ids=lambda path: path.stem)
def test_what_it_kept_of_a_solve_gives_the_rows_that_it_holds(campaign, tmp_path):
    store = unpacked(campaign.parent.name, tmp_path)
    names = query(store, "SELECT name FROM sqlite_master WHERE type = 'table' AND sql LIKE '%case_id%'")
    ours = f"SELECT id FROM campaigns WHERE name = '{campaign.stem}'"
    ours = f"case_id IN (SELECT id FROM cases WHERE campaign_id IN ({ours}))"

    def tables():
        with closing(sqlite3.connect(store)) as database:
            return {name: pd.read_sql(f"SELECT * FROM {name} WHERE {ours}", database) for (name,) in names}

    before = tables()
    with closing(sqlite3.connect(store, isolation_level=None)) as database:
        database.execute("UPDATE cases SET identity = 'read again' WHERE state = 'done'")
    assert spanlab.run(campaign, store=store)["new_runs"] == 0
    assert any(len(table) for table in before.values())
    for name, table in tables().items():
        numbers = before[name].select_dtypes("number")
        pd.testing.assert_frame_equal(table[numbers.columns], numbers, rtol=1e-6)


def test_a_campaign_that_missed_the_governing_section_is_solved_again(tmp_path):
    store = unpacked("0006-bridges", tmp_path)
    before = spanlab.table("lldf", store, WAS_LOW).lldf
    counts = spanlab.run(RELEASED / "0006-bridges" / f"{WAS_LOW}.yaml", store=store)
    assert (counts["new_runs"], counts["done"]) == (1, 1)
    assert (spanlab.table("lldf", store, WAS_LOW).lldf / before).max() > 1.05


def test_a_symmetric_solve_gives_the_other_side_of_its_cross_frame(tmp_path):
    store = unpacked("0006-bridges", tmp_path)
    before = spanlab.table("station_lldf", store, ONE_SIDED)
    spanlab.run(RELEASED / "0006-bridges" / f"{ONE_SIDED}.yaml", store=store)
    rise = spanlab.table("station_lldf", store, ONE_SIDED).lldf / before.lldf
    assert rise[before.station_ft == 15].max() > 1.1
    assert list(rise[before.station_ft != 15]) == pytest.approx([1] * 60)


@pytest.mark.parametrize(("campaign", "said"), [("0006/compared", True), ("0007/poured", False)])
def test_a_comparison_of_the_first_release_says_that_its_shear_can_be_low(campaign, said, tmp_path):
    version, name = campaign.split("/")
    store = unpacked(version, tmp_path)
    spanlab.run(RELEASED / f"{campaign}.yaml", store=store)
    assert ("up to 9% low" in str(spanlab.table("cases", store, name).message[0])) == said


def test_another_wearing_surface_needs_no_solve(tmp_path):
    store = unpacked("0006-bridges", tmp_path)
    campaign = RELEASED / "0006-bridges" / "dead-loads-tested.yaml"
    counts = spanlab.run(campaign, store=store, overrides={"wearing_surface": "40 psf"})
    assert (counts["new_runs"], counts["done"]) == (0, 1)


def test_every_public_name_is_there():
    promised = "SpanlabError ResultsWarning run status table retry cancel read_results read_mesh ingest"
    promised += " design_factors line_girder fit write_report reproduce"
    assert all(callable(getattr(spanlab, name)) for name in promised.split())
