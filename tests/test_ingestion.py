import pickle

import numpy as np
import pytest
import sqlalchemy as sa
from click.testing import CliRunner

import spanlab
from result_files import S_HEADING, dat_table, frd_file, write
from spanlab.cli.app import app
from spanlab.errors import SpanlabError
from spanlab.solvers.block_rows import block_rows
from spanlab.store.database import open_store
from spanlab.store.planning import Plan, write_plan

DAT = dat_table([7, 9], [[1, 2, 3], [4, 5, 6]]) + dat_table([(3, 1)], [range(6)], S_HEADING, "WEB")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sql(query, location="spanlab.db"):
    with open_store(location) as store, store.read() as connection:
        return [tuple(row) for row in connection.execute(sa.text(query))]


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_files_are_stored_once_and_replaced_when_they_change(tmp_path, request, database):
    store = "spanlab.db" if database == "sqlite" else request.getfixturevalue("postgres_url")
    paths = [
        write(tmp_path, "a.dat", DAT),
        write(tmp_path, "a.b.frd", frd_file([1], [[np.nan, np.inf, 0.5]])),
    ]
    report = spanlab.ingest(paths, store=store)
    assert report.values.tolist() == [["a.dat", "added", 2, 12], ["a.b.frd", "added", 1, 3]]
    query = (
        "SELECT quantity, set_name, step, node, element, point, value FROM block_values WHERE component = "
    )
    assert sql(query + "'S13'", store) == [("S", "WEB", 1, None, 3, 1, 4)]
    query = "SELECT value FROM block_values WHERE node = 1 ORDER BY component"
    assert sql(query, store) == [(None,), (np.inf,), (0.5,)]

    assert spanlab.ingest(paths, store=store)["change"].tolist() == ["unchanged", "unchanged"]
    write(tmp_path, "a.dat", dat_table([7], [[8, 8, 8]]))
    assert spanlab.ingest(paths, store=store)["change"].tolist() == ["replaced", "unchanged"]
    table = spanlab.table("block_values", store)
    assert table.loc[table["case"] == "a.dat", "value"].tolist() == [8, 8, 8]
    assert spanlab.table("blocks", store)["entries"].tolist() == [1, 1]
    assert spanlab.table("cases", store)["state"].tolist() == ["done", "done"]
    assert sql("SELECT sum(solver_runs) FROM solves", store) == [(0,)]


def test_files_of_one_name_in_two_folders_are_two_cases(tmp_path, monkeypatch):
    for n in (1, 2):
        (folder := tmp_path / f"run{n}").mkdir()
        write(folder, "job.dat", dat_table([1], [[n, n, n]]))
        monkeypatch.chdir(folder)
        spanlab.ingest("job.dat", store=tmp_path / "spanlab.db")
    monkeypatch.chdir(tmp_path)
    assert spanlab.ingest(["run1/job.dat", "run2/job.dat"])["change"].tolist() == ["unchanged", "unchanged"]
    assert sql("SELECT value FROM block_values WHERE component = 'U1' ORDER BY value") == [(1,), (2,)]


def test_an_interrupted_ingest_is_finished_by_the_next(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path = write(tmp_path, "a.dat", DAT)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("spanlab.store.ingested.insert_groups", interrupt)
        spanlab.ingest(path)
    assert sql("SELECT count(*) FROM blocks") == [(0,)]
    assert spanlab.ingest(path)["change"].tolist() == ["added"]
    assert sql("SELECT count(*) FROM block_values") == [(12,)]


def test_a_cut_off_file_leaves_its_stored_case_alone(tmp_path):
    spanlab.ingest(write(tmp_path, "a.dat", DAT))
    with pytest.raises(SpanlabError, match="cut off"):
        spanlab.ingest(write(tmp_path, "a.dat", DAT[:-9]))
    assert sql("SELECT count(*) FROM block_values") == [(12,)]


def test_bad_files_make_no_store_and_a_run_campaign_is_not_added_to(tmp_path):
    with pytest.raises(SpanlabError, match="does not exist"):
        spanlab.ingest("a.dat")
    assert not (tmp_path / "spanlab.db").exists()
    with open_store("spanlab.db", create=True) as store:
        write_plan(store, Plan("beams", "template", "1", "calculix", {}, []))
    with pytest.raises(SpanlabError, match="give --campaign another"):
        spanlab.ingest(write(tmp_path, "a.dat", DAT), campaign="beams")


def test_the_command_gives_a_line_for_each_file_notice_and_error(tmp_path):
    write(tmp_path, "a.dat", DAT + dat_table([1], [[1]], "vorticity"))
    result = CliRunner().invoke(app, ["ingest", "missing.dat", "a.dat"])
    assert result.exit_code == 2
    assert result.output.splitlines() == [
        "error: missing.dat does not exist; give the path of a .dat, .frd or .sta file",
        "notice: a.dat: skipped the unknown block 'vorticity for set TIP'",
        "a.dat: added (blocks: 2, values: 12)",
    ]


def test_block_rows_act_as_a_list_and_can_be_sent_between_processes(tmp_path):
    rows = pickle.loads(pickle.dumps(block_rows(spanlab.read_results(write(tmp_path, "a.dat", DAT)))))
    values = rows["block_values"]
    assert [row["value"] for row in values] == [1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5]
    assert values[4:8] == list(values)[4:8] and values[::5] == list(values)[::5]
    assert (values[4]["node"], values[4]["entry"], values[4]["component"], values[-1]["block"]) == (
        9,
        2,
        "U2",
        2,
    )
