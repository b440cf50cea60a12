import base64
from xml.etree import ElementTree

import numpy as np
import pytest
from click.testing import CliRunner

from result_files import HELD, frd_file, only, solve, write
from spanlab.cli.app import app
from spanlab.errors import SpanlabError
from spanlab.report.paraview import export_vtu
from spanlab.solvers.readers import Mesh, read_results
from spanlab.solvers.vtu import write_vtu

BRIDGE = """\
name: tubs
bridge: {section: tub-96x0.5x26, span: 56 ft, girders: 4, spacing: 8 ft, deck: 8 in, curb_offset: 6 in}
"""
# The corners between which VTK puts nodes 8 to 19 of a quadratic hexahedron.
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]


def arrays_of(path):
    arrays = {}
    for array in ElementTree.parse(path).iter("DataArray"):
        data = base64.b64decode(array.text)
        assert int.from_bytes(data[:8], "little") == len(data) - 8
        values = np.frombuffer(data[8:], array.get("type").lower())
        width = int(array.get("NumberOfComponents"))
        arrays[array.get("Name")] = values.reshape(-1, width) if width > 1 else values
    return arrays


def test_every_step_and_mode_of_a_frd_or_one_step(tmp_path):
    steps = "*STEP\n*STATIC\n*CLOAD\n2,3,1\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n"
    steps += "*STEP\n*FREQUENCY\n2\n*END STEP\n"
    frd, output = solve(tmp_path, HELD + steps).with_suffix(".frd"), tmp_path / "job.vtu"
    blocks = read_results(frd)
    assert CliRunner().invoke(app, ["vtu", str(frd), "--output", str(output)]).exit_code == 0
    arrays = arrays_of(output)
    assert [arrays[name].tolist() for name in ("types", "offsets", "connectivity")] == [
        [12],
        [8],
        list(range(8)),
    ]
    np.testing.assert_array_equal(arrays["U step 2 mode 2"], only(blocks, "U", mode=2).values)
    np.testing.assert_array_equal(arrays["U step 1 increment 1"], only(blocks, "U", step=1).values)

    export_vtu(frd, output, step=1)
    in_vtk_order = only(blocks, "S", step=1).table[["S11", "S22", "S33", "S12", "S23", "S13"]]
    np.testing.assert_array_equal(arrays_of(output)["S"], in_vtk_order)
    with pytest.raises(SpanlabError, match="its steps are: 1, 2"):
        export_vtu(frd, output, step=3)


def test_unordered_nodes_and_results_on_only_some(tmp_path):
    blocks = read_results(write(tmp_path, "a.frd", frd_file([10, 99], [[1, 2, 3], [4, 5, 6]])))
    mesh = Mesh(np.array([30, 10, 20]), np.eye(3), {"line3": np.array([[7, 10, 20, 30]])})
    write_vtu(tmp_path / "a.vtu", mesh, blocks)
    arrays = arrays_of(tmp_path / "a.vtu")
    assert arrays["node"][arrays["connectivity"]].tolist() == [10, 30, 20]  # the middle node goes last
    np.testing.assert_array_equal(arrays["U"][:, 0], [np.nan, 1, np.nan])


def test_a_bridge_has_right_handed_bricks(tmp_path):
    export_vtu(write(tmp_path, "tubs.yaml", BRIDGE), tmp_path / "tubs.vtu")
    arrays = arrays_of(tmp_path / "tubs.vtu")
    bricks = arrays["Points"][arrays["connectivity"].reshape(-1, 20)]
    assert (np.linalg.det(bricks[:, [1, 3, 4]] - bricks[:, :1]) > 0).all()
    first, second = bricks[:, EDGES].transpose(2, 0, 1, 3)
    off_middle = np.linalg.norm(bricks[:, 8:] - (first + second) / 2, axis=2)
    assert (off_middle < 0.25 * np.linalg.norm(first - second, axis=2)).all()
    assert set(arrays["types"]) == {25} and len(arrays["part"]) == len(bricks)
    assert np.ptp(bricks[..., 0]) == pytest.approx(56 * 12, abs=2)


def test_refusals_leave_nothing_behind(tmp_path):
    frd = write(tmp_path, "a.frd", frd_file([1], [[1, 2, 3]]))
    several = write(tmp_path, "b.yaml", BRIDGE + "matrix: {skew: [0 deg, 15 deg]}\n")
    with pytest.raises(SpanlabError, match="holds 2 bridges; give --case"):
        export_vtu(several, tmp_path / "b.vtu")
    with pytest.raises(SpanlabError, match=r"a \.vtu file"):
        export_vtu(frd, frd)
    with pytest.raises(SpanlabError, match="cannot write"):
        export_vtu(frd, frd / "a.vtu")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.frd", "b.yaml"]
