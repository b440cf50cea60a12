"""Test each feature of a bridge file, by hand on a simple span, or else refused by name."""

import pytest
from pytest import approx

from designing import A1, FHWA_2A, checks, design, ratings, value
from spanlab.bridge.design.checks import governing
from spanlab.errors import SpanlabError

PLAIN = {
    **{"section": "plate-36x0.5-12x0.75-14x1", "span": "60 ft", "girders": 4, "spacing": "8 ft"},
    **{"deck": "8 in", "haunch": "0 in", "curb_offset": "2 ft", "barrier": "1 ft", "steel_yield": "50 ksi"},
}
TUBS = PLAIN | {"section": "tub-96", "curb_offset": "6 in"}


def dead_loads(keys, girder=0):
    """DC1, DC2 and DW in kip/ft, from the end shears of the 60 ft span."""
    return [shear / 30 for shear in design(keys).states[girder].girder.dead["shear"][0]]


def test_a_sacrificial_layer_adds_weight_and_no_strength():
    worn = PLAIN | {"sacrificial_layer": "1 in"}
    assert dead_loads(worn)[0] - dead_loads(PLAIN)[0] == approx(0.150 / 12 * 30 / 4)
    assert checks(worn, 2).capacity["flexure"] == checks(PLAIN, 2).capacity["flexure"]


def test_given_dead_loads_are_each_girders_own():
    keys = PLAIN | {"dc1": "1 kip/ft", "dc2": ["0.6 kip/ft", "0.2 kip/ft", "0 kip/ft", "0.3 kip/ft"]}
    keys["dw"] = "0.1 kip/ft"
    for girder, dc2 in enumerate((0.6, 0.2, 0, 0.3), 1):
        row = ratings(keys, girder).loc["hl93", "inventory", "shear"]
        assert row.dead == approx(30 * (1.25 * (1 + dc2) + 1.5 * 0.1))
    assert "shared equally" not in row.notes


def test_sidewalks_and_a_median_add_to_dc2_with_a_note():
    keys = PLAIN | {"girders": 6, "sidewalk": "4 ft", "far_sidewalk": "0 ft", "median": "4 ft"}
    keys |= {"curb_offset": "-2 ft", "far_curb_offset": "2 ft"}
    assert dead_loads(keys)[1] == approx((2 * 0.430 + 8 * 0.5 * 0.150) / 6)
    under, clear = (ratings(keys, girder).loc["hl93", "inventory", "flexure"] for girder in (1, 6))
    assert under.lldf < clear.lldf
    assert "under a sidewalk or median (give dc2)" in under.notes
    assert "trucks on a sidewalk or median" in under.not_checked


def test_a_wide_tributary_slab_gets_a_note():
    keys = PLAIN | {"spacing": "6 + 14 + 6 ft"}
    assert "weighs 25% more" in checks(keys, 2).notes.iloc[0]
    assert "tributary" not in checks(PLAIN, 2).notes.iloc[0]


def test_a_mirrored_bridge_has_mirrored_ratings():
    def unlike(near, far, girder):
        changes = [{"girders": [girder], "section": "plate-30x0.5-12x0.75-14x1.5"}]
        return PLAIN | {"curb_offset": near, "far_curb_offset": far, "section_changes": changes}

    one, other = unlike("1 ft", "3 ft", 2), unlike("3 ft", "1 ft", 3)
    factors = [list(ratings(one, girder).rating_factor) for girder in (1, 2, 3, 4)]
    assert len({round(own[0], 6) for own in factors}) == 4
    for own, girder in zip(factors, (4, 3, 2, 1), strict=True):
        assert own == approx(list(ratings(other, girder).rating_factor))
    assert [design(one).states[girder].girder.sections[0].slab.width for girder in (0, 3)] == [72, 96]


def test_a_shallower_girder_has_its_own_plastic_moment():
    """Its 31 in2 of steel pull 1550 kip against an 84 in slab, whose top is 40 in above its soffit."""
    keys = PLAIN | {"exterior_section": "plate-30x0.4-8x1-11x1"}
    section = design(keys).states[0].girder.sections[0]
    centroid = (11 * 0.5 + 12 * 16 + 8 * 31.5) / 31
    assert section.plastic[1].moment == approx(1550 * (40 - 1550 / (3.4 * 84) / 2 - centroid))


def test_a_short_cover_plate_is_rated_and_checked_at_its_end():
    keys = A1 | {"section": "W33x130"}
    keys["section_changes"] = [{"from": "25 ft", "to": "40 ft", "section": A1["section"]}]
    row = ratings(keys, 2).loc["hl93", "inventory", "flexure"]
    assert row.station_ft == 25
    assert row.capacity == checks(A1 | {"section": "W33x130"}, 2).capacity["flexure"]
    assert row.dead == approx(1.25 * (0.833 + 0.245) * 25 * 40 / 2)
    fatigue = checks(keys, 2).loc["fatigue"]
    assert (fatigue.station_ft, fatigue.capacity) == (25, 2.6)  # E', as the flange is 0.855 in thick


def test_a_girder_that_is_not_composite_stands_on_its_steel():
    keys = PLAIN | {"section": "W36x150", "composite": False, "top_flange_braced": True}
    row = ratings(keys, 2).loc["hl93", "inventory"]
    assert row.capacity["flexure"] == approx(50 * 581 / 12, rel=0.015)  # Zx, less its fillets
    assert row.capacity["service_ii"] == 40
    station = row.station_ft["service_ii"]
    moment = sum(dead_loads(keys, 1)) * station * (60 - station) / 2
    assert row.dead["service_ii"] == approx(12 * moment / 504, rel=0.002)
    assert "ductility" not in checks(keys, 2).index


def test_frame_stations_set_the_unbraced_lengths():
    keys = PLAIN | {"composite": False, "frame_stations": ["10 ft", "45 ft"]}
    flexure = next(each for each in governing(design(keys).checks(1)) if each.limit.check == "flexure")
    assert value(flexure.limit.working, "Lb") == 35 * 12
    assert flexure.ratio > 2 * checks(keys | {"top_flange_braced": True}, 2).ratio["flexure"]


def test_stiffeners_count_only_in_their_zone():
    zones = [{"from": "0 ft", "to": "15 ft", "spacing": "3 ft"}]
    keys = PLAIN | {"section": "plate-54x0.375-12x0.75-14x1", "stiffeners": zones}
    assert checks(keys, 2).loc["shear", ["station_ft", "detail"]].tolist() == [60, "unstiffened web"]
    assert "web_fatigue" in checks(keys, 2).index
    in_a_cell = keys | {"stiffeners": "{from: 0 ft, to: 15 ft, spacing: 3 ft}"}
    assert design(in_a_cell).options == design(keys).options


def test_a_pier_section_that_never_sags_needs_no_ductility():
    def ductility(reach):
        heavy = "plate-42x0.75-20x2-30x4"
        changes = [{"from": f"{90 - reach} ft", "to": f"{90 + reach} ft", "section": heavy}]
        return checks(FHWA_2A | {"haunch": "2 in", "section_changes": changes}, 1).ratio["ductility"]

    assert ductility(8) < 1 < ductility(35)


def test_condition_and_system_factors_lower_strength_only():
    plain, poor = (ratings(PLAIN | keys, 2).loc["su7", "legal"] for keys in ({}, {"condition": "fair"}))
    assert (poor.capacity / plain.capacity).to_dict() == approx(
        {"flexure": 0.95, "shear": 0.95, "service_ii": 1}
    )
    both = ratings(PLAIN | {"condition": "fair", "system_factor": 0.85}, 2).loc["su7", "legal"]
    assert (both.capacity / plain.capacity).to_dict() == approx(
        {"flexure": 0.85, "shear": 0.95, "service_ii": 1}
    )


@pytest.mark.parametrize(
    ("kind", "factor", "share"),
    [("routine_permit", 1.30, 0.814), ("escorted_permit", 1.10, 0.68 / 1.2), ("legal", 1.45, 0.814)],
)
def test_the_end_shear_of_ones_own_vehicle(kind, factor, share):
    """At 8 ft, the code's shear factors are 0.68 for one lane and 0.814 for more."""
    truck = {"name": "pair", "axles": ["30 kip", "30 kip"], "spacings": ["6 ft"]}
    row = ratings(PLAIN | {"vehicle": truck, "rate_as": kind}, 2).loc["pair"].xs("shear", level=1).iloc[0]
    assert row.live == approx(factor * share * 1.33 * 57, rel=1e-3)
    assert row.rating_tons == approx(30 * row.rating_factor)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({key: each for key, each in PLAIN.items() if key != "steel_yield"}, "never assumed"),
        (PLAIN | {"section": "AASHTO-III"}, "only steel I-girders and press-brake tubs"),
        (PLAIN | {"deck_bars": "1%"}, "bar_yield"),
        (PLAIN | {"web_yield": "70 ksi"}, "web_yield"),
        (PLAIN | {"composite": False, "shored": True}, "remove shored"),
        (PLAIN | {"stiffeners": [{"from": "0 ft", "to": "70 ft", "spacing": "5 ft"}]}, "past the bridge"),
        (TUBS | {"composite": False}, "composite"),
        (TUBS | {"span": "10 ft"}, "shear lag"),
        (PLAIN | {"deck_bars": 1, "bar_yield": "60 ksi"}, "with the sign"),
    ],
)
def test_what_is_refused(keys, words):
    with pytest.raises(SpanlabError, match=words):
        design(keys)
