"""Test `spanlab lga` and its table, against hand calculations."""

import pandas as pd
import pytest
from click.testing import CliRunner

import spanlab
from spanlab.cli.app import app

BRIDGE = """
name: plate
bridge: {section: plate-48x0.5-16x1-16x1, span: 100 ft, girders: 4,
         spacing: 10 ft, deck: 8 in, curb_offset: 21 in}
"""
# Per girder in kip/ft, on a 36 ft deck. The steel has 56 in2, and the four flanges cover 16 in each.
STEEL = 1.05 * 0.490 * 56 / 144
CONCRETE = (0.150 * (36 * 8 / 12 + 4 * 16 * 2 / 144) + 0.020 * 3 * (10 - 16 / 12)) / 4
BARRIERS, SURFACE = 2 * 0.430 / 4, 0.015 * 36 / 4
FRAME = 1.3 * 0.490 * 4 / 144 * 2 * (10 + (10**2 + (50 / 12) ** 2) ** 0.5)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "plate.yaml").write_text(BRIDGE)
    return tmp_path / "plate.yaml"


def row(table, action, at, girder=2):
    chosen = table[(table["action"] == action) & (table["x_over_span"] == at) & (table["girder"] == girder)]
    return chosen.iloc[0]


def composite_inertia(n):
    slab, steel = 120 * 8 / n, 0.5 * 48**3 / 12 + 2 * (16 / 12 + 16 * 24.5**2)
    return steel + slab * 8**2 / 12 + 56 * slab / (56 + slab) * 31**2


def test_midspan_moments_of_a_simple_span(file):
    middle = row(spanlab.line_girder(file), "moment", 0.5)
    dead = [load * 100**2 / 8 for load in (STEEL, CONCRETE, BARRIERS, SURFACE)]
    assert list(middle[["steel", "wet_concrete", "barriers", "wearing_surface"]]) == pytest.approx(dead)
    lane = 1.33 * 1520 + 800
    kg = 29000 / 3640 * (composite_inertia(1e99) + 56 * 31**2)
    factor = 0.075 + (10 / 9.5) ** 0.6 * 0.1**0.2 * (kg / (1200 * 8**3)) ** 0.1
    assert (middle["hl93_max"], middle["lldf_max"]) == pytest.approx((lane, factor))
    assert middle["strength_i_max"] == pytest.approx(
        1.25 * sum(dead[:3]) + 1.5 * dead[3] + 1.75 * factor * lane
    )
    one_lane = 0.06 + (10 / 14) ** 0.4 * 0.1**0.3 * (kg / (1200 * 8**3)) ** 0.1
    assert middle["girder_fatigue_max"] == pytest.approx(1.15 * 1264 * one_lane / 1.2)
    assert middle["hl93_min"] == 0 and pd.isna(middle["two_trucks_min"]) and middle["limits_broken"] == ""


def test_each_load_deflects_its_own_section(file):
    middle = row(spanlab.line_girder(file), "deflection", 0.5)
    n, length = 29000 / 3640, 1200

    def sag(load, ratio):
        return 5 * load / 12 * length**4 / (384 * 29000 * composite_inertia(ratio))

    assert middle["wet_concrete"] == pytest.approx(sag(CONCRETE, 1e99), abs=1e-6)
    assert middle["barriers"] == pytest.approx(sag(BARRIERS, 3 * n), abs=1e-6)
    assert middle["lane_max"] == pytest.approx(sag(0.64, n), abs=1e-6)
    assert middle["hl93_max"] == pytest.approx(1.33 * middle["truck_max"], abs=1e-5)
    assert pd.isna(middle["strength_i_max"])


def test_reactions_carry_the_weight_of_a_stepped_continuous_bridge(file):
    heavier = [{"from": "80 ft", "to": "130 ft", "section": "plate-48x0.5-16x2-16x2"}]
    changes = {"span": "100 ft + 120 ft", "cross_frames": 3, "section_changes": heavier}
    table = spanlab.line_girder(file, overrides=changes)
    reactions = table[table["action"] == "reaction"]
    assert list(reactions["station_ft"][:3]) == [0, 100, 220]
    assert reactions["steel"].sum() == pytest.approx(4 * STEEL * (220 + 50 * 32 / 56) + 3 * 9 * FRAME)
    assert reactions["wet_concrete"].sum() == pytest.approx(4 * CONCRETE * 220)
    pier = row(table, "moment", 1.0)
    assert pier["hl93_min"] == pytest.approx(0.9 * (1.33 * pier["two_trucks_min"] + pier["lane_min"]))
    assert pier["lldf_min"] != pier["lldf_max"]


def test_the_users_loads_and_vehicle(file):
    changes = {
        "barrier_weight": "600 lb/ft",
        "wearing_surface": "0 psf",
        "forms": "0 psf",
        "vehicle": {"axles": ["40 kip", "40 kip"], "spacings": ["10 ft"]},
    }
    end = row(spanlab.line_girder(file, overrides=changes), "shear", 0.0)
    assert (end["barriers"], end["wearing_surface"], end["vehicle_max"]) == pytest.approx((15, 0, 76))
    assert end["wet_concrete"] == pytest.approx(50 * (CONCRETE - 0.020 * 26 / 4))


def test_si_units(file):
    middle = row(spanlab.line_girder(file, units="si"), "moment", 0.5)
    assert middle["unit"] == "kN-m"
    assert (middle["station_m"], middle["lane_max"]) == pytest.approx((15.24, 800 * 1.3558179))


def test_the_command_prints_peaks_and_broken_limits(file):
    printed = CliRunner().invoke(app, ["lga", str(file), "--set", "spacing=17 ft"]).output
    assert "2821.6" in printed and "outside their limits: needs 3.5 <= S <= 16 ft" in printed


def test_the_command_writes_every_row(file, tmp_path):
    output = tmp_path / "envelopes.csv"
    CliRunner().invoke(app, ["lga", str(file), "--set", "span=60 ft", "--output", str(output)])
    written = pd.read_csv(output)
    assert len(written) == 4 * (3 * 11 + 2)
    assert row(written, "reaction", 0.0)["truck_max"] == pytest.approx(60.8)


def test_a_template_campaign_is_refused(tmp_path):
    (tmp_path / "a.inp.j2").write_text("*HEADING\n{{ load }}\n")
    (tmp_path / "a.yaml").write_text("template: a.inp.j2\nparameters: {load: 1}\n")
    with pytest.raises(spanlab.SpanlabError, match="needs a `bridge:`"):
        spanlab.line_girder(tmp_path / "a.yaml")


def test_the_users_vehicle_is_distributed(file):
    vehicle = {"axles": ["40 kip", "40 kip"], "spacings": ["10 ft"]}
    end = row(spanlab.line_girder(file, overrides={"vehicle": vehicle}), "shear", 0.0)
    assert end["girder_vehicle_max"] == pytest.approx(1.33 * 76 * (0.2 + 10 / 12 - (10 / 35) ** 2))
    assert pd.isna(end["code_deflection_max"]) and end["limits_broken"] == ""
    end = row(spanlab.line_girder(file, overrides={"vehicle": "fatigue"}), "shear", 0.0)
    assert end["girder_vehicle_max"] == pytest.approx(1.15 * (32 + 32 * 0.7 + 8 * 0.56) * 0.76 / 1.2)
    wide = spanlab.line_girder(file, overrides={"vehicle": {**vehicle, "gauge": "8 ft"}})
    assert set(wide["limits_broken"]) == {"needs wheels 6 ft apart for girder_vehicle"}


def test_the_command_prints_the_users_vehicle(file):
    assert "girder_vehicle" not in CliRunner().invoke(app, ["lga", str(file)]).output
    file.write_text(BRIDGE + "vehicle: {name: crane, axles: [40 kip, 40 kip], spacings: [10 ft]}")
    printed = CliRunner().invoke(app, ["lga", str(file)]).output.partition("vehicle crane")[2]
    share = 1.33 * 76 * (0.2 + 10 / 12 - (10 / 35) ** 2)
    assert f"2,3 shear max 0.0 kip 76.0 {share:.1f}" in " ".join(printed.split())


def test_the_codes_deflection_shares_two_lanes_between_four_girders(file):
    middle = row(spanlab.line_girder(file), "deflection", 0.5)
    assert middle["code_deflection_max"] == pytest.approx(1.0 * 2 / 4 * middle["hl93_max"], abs=1e-6)
