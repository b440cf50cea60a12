"""These hold for any bridge, and are tried on seeded ones that mix the features of a bridge file."""

import math
import random
import re
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from designing import design
from spanlab.analyses.design.bridge_design import BridgeDesign
from spanlab.analyses.design.rows import check_rows, rating_rows
from spanlab.analyses.tables import table_of
from spanlab.bridge.design.checks import governing
from spanlab.bridge.design.girder import PlacePoint
from spanlab.bridge.design.rules import Rule
from spanlab.bridge.design.section import DesignSection, Slab
from spanlab.bridge.design.shear import Panel, shear_resistance
from spanlab.bridge.inputs.sections import read_section, section_named
from spanlab.bridge.line_girder.envelopes import dead_effects
from spanlab.campaign.cases import Case

SEEDS = range(8)
METRIC = {"ft": (0.3048, "m"), "in": (25.4, "mm"), "ksi": (6.894757293168, "MPa")}


def plates(sizes):
    return "plate-{}x{}-{}x{}-{}x{}".format(*sizes)


def random_sizes(draw):
    depth = draw.randrange(30, 61, 6)
    widths = [draw.randrange(12, 21, 2) for _ in range(2)]
    return [depth, draw.choice([0.4375, 0.5, 0.625]), widths[0], draw.choice([0.75, 1]), widths[1], 1.25]


def random_bridge(seed):
    """The seed's last bits pick the kind of girder and the number of spans, so eight seeds have them all."""
    draw = random.Random(seed)
    kind, spans = ("plate", "rolled", "tub", "bare")[seed % 4], 1 + seed // 4 % 2
    length = draw.randrange(50, 81, 5) if spans == 1 else draw.randrange(45, 56, 5)
    keys = {
        "span": [f"{length + 10 * number} ft" for number in range(spans)],
        "girders": 3,
        "spacing": f"{draw.choice([8, 9])} ft",
        "deck": f"{draw.choice([7.5, 8.5])} in",
        "curb_offset": f"{draw.choice([6, 18])} in",
        "skew": f"{draw.choice([0, 0, 15, 40])} deg",
        "steel_yield": f"{draw.choice([50, 70])} ksi",
        "concrete_modulus": "3600 ksi",
    }
    keys |= draw.choice([{}, {"adtt": 300}, {"sidewalk": "4 ft", "far_sidewalk": "0 ft"}])
    if kind != "bare":
        keys |= draw.choice([{}, {"shored": True}, {"deck_bars": "1%", "bar_yield": "60 ksi"}])
    if kind == "tub":
        return keys | {"section": "tub-96", "strut_spacing": "10 ft"}
    keys |= {"cross_frames": draw.choice([2, 3]), "frame_layout": "contiguous", "composite": kind != "bare"}
    if kind == "plate":
        keys |= {"web_yield": "50 ksi", "stiffener_spacing": "4 ft"}
        return keys | {"section": plates(random_sizes(draw))}
    cover = {"from": "12 ft", "to": "38 ft", "section": "W36x182+10x0.75", "girders": "interior"}
    return keys | {"section": "W36x182", "section_changes": [cover]}


@pytest.fixture(scope="module", params=SEEDS)
def bridge(request):
    return design(random_bridge(request.param))


def test_a_rating_factor_of_one_is_a_ratio_of_one(bridge):
    """The load factors are scaled until the girder rates 1. Cb takes several tries."""
    own, factors = bridge, {"inventory": 1.75, "service_inventory": 1.3}
    for _ in range(20):
        rated = [each for each in own.ratings(1) if each.load.level == "inventory"]
        service = min(each.factor for each in rated if not each.reductions)
        strength = min(each.factor for each in rated if each.reductions)
        if [service, strength] == approx([1, 1], abs=1e-3):
            break
        factors = {
            name: factors[name] * scale for name, scale in zip(factors, (strength, service), strict=True)
        }
        # Such factors may lie past what a file can give.
        own = BridgeDesign(Case("scaled", own.parameters | {"load_factors": factors}))
    ratios = {each.limit.check: each.ratio for each in governing(own.as_rated.checks(1))}
    for in_service in (True, False):
        worst = max(ratios[each.limit.check] for each in rated if (not each.reductions) == in_service)
        assert worst == approx(1, abs=1e-3)


@pytest.mark.parametrize("force", ["moment", "shear"])
def test_dead_loads_at_every_place_are_those_of_its_own_influence_line(bridge, force):
    girder = bridge.states[1].girder
    readings = [PlacePoint(force, place) for place in girder.places]
    stages = dead_effects(bridge.bridge, 1, bridge.loads, readings, shored=bridge.options.shored)
    assert list(map(sum, girder.dead[force])) == approx([sum(each.values()) for each in stages], abs=1e-3)


def in_si(value):
    if isinstance(value, list):
        return [in_si(each) for each in value]
    if isinstance(value, dict):
        return {key: in_si(each) for key, each in value.items()}
    if found := re.fullmatch(r"([\d.]+) (ft|in|ksi)", str(value)):
        return f"{float(found[1]) * METRIC[found[2]][0]!r} {METRIC[found[2]][1]}"
    return value


@pytest.mark.parametrize("seed", [0, 1, 3, 6])
def test_si_equals_us(seed):
    keys = random_bridge(seed)
    customary, metric = design(keys), design(in_si(keys))
    assert in_si(keys)["deck"].endswith("mm")
    factors = {"kip-ft": 1.355818, "kip": 4.448222, "kip/ft": 14.593903, "ksi": 6.894757, "in": 25.4, "": 1}
    for name, rows, result in (("check", check_rows, "ratio"), ("rate", rating_rows, "rating_factor")):
        us, si = table_of(name, rows(customary), "us"), table_of(name, rows(metric), "si")
        assert list(si[result]) == approx(list(us[result]), rel=1e-6)
        assert list(si.station_m) == approx(list(0.3048 * us.station_ft), abs=1e-3)
        assert list(si.capacity) == approx(list(us.capacity * us.unit.map(factors)), rel=1e-5)
    assert list(si.rating_tonnes) == approx(list(0.907185 * us.rating_tons), rel=1e-5, nan_ok=True)


def test_every_printed_equation_gives_its_printed_value(bridge):
    names = {"sqrt": math.sqrt, "pi": math.pi, "min": min, "max": max}
    kinds = {
        (each.limit.check, each.limit.detail): each for girder in (0, 1) for each in bridge.checks(girder)
    }
    results = [*kinds.values(), *governing(bridge.checks(0)), *bridge.ratings(0)[:4], *bridge.ratings(1)[-4:]]
    for result in results:
        for step, numbers in result.working().shown():
            if step.equation:
                size = max(abs(float(number)) for number in re.findall(r"\d+\.?\d*(?:e-?\d+)?", numbers))
                found = eval(numbers.replace("^", "**"), names)
                # Five digits are printed, and a sum can lose them all.
                lost = 1e-4 * size if step.unit.startswith("kip") else 2e-3
                assert found == approx(step.value, rel=1e-3, abs=lost), (step, numbers)


@pytest.mark.parametrize("seed", range(40))
def test_more_steel_never_lowers_a_resistance(seed):
    draw = random.Random(seed)
    sizes, fy = random_sizes(draw), draw.choice([36.0, 50.0, 70.0])
    panel = Panel(draw.choice([math.inf, 1.2 * sizes[0]]))

    def resistances(sizes):
        girder = section_named(read_section(plates(sizes)))
        slab = Slab(96, 8, girder.outline.depth + 1, 4, 8, 7.7, 60)
        found = [shear_resistance(DesignSection(girder, 29000.0, fy, fy), panel).nominal]
        for section in (DesignSection(girder, 29000.0, fy, fy, each) for each in (None, slab)):
            found += [section.plastic[sign].moment for sign in (1, -1)]
        return found

    before = resistances(sizes)
    for grown in range(1, 6):
        after = resistances([size * (1.2 if at == grown else 1) for at, size in enumerate(sizes)])
        assert all(new >= old - 1e-9 for new, old in zip(after, before, strict=True)), grown


@pytest.mark.parametrize("seed", [0, 3, 4, 7])
def test_heavier_plates_carry_more_live_load(seed):
    """Each limit's spare capacity for live load, in either sense, with the dead loads held as they are."""
    draw = random.Random(seed)
    sizes = random_sizes(draw)
    keys = random_bridge(seed) | {"section_changes": [], "skew": "0 deg", "dc1": "1.2 kip/ft"}

    def spare(sizes):
        limits = [each.limit for each in design(keys | {"section": plates(sizes)}).checks(1)]
        rows = [
            (limit.check, limit.live.sign, limit.place, (limit.capacity - limit.fixed) * limit.live.modulus)
            for limit in limits
            if limit.live and limit.live.modulus > 0
        ]
        return pd.DataFrame(rows).groupby([0, 1])[3].min()

    before = spare(sizes)
    after = spare([sizes[0], *(size * draw.uniform(1, 1.3) for size in sizes[1:])])
    assert (after >= before).all()


def test_the_manual_gives_the_source_of_every_rule():
    text = (Path(__file__).parents[2] / "docs" / "rating.md").read_text("utf-8")

    def rows(heading):
        return [
            line[2:-2].split(" | ") for line in text[text.index(heading) :].split("\n\n")[0].splitlines()[2:]
        ]

    from_memory = [[rule.article, rule.title] for rule in Rule if not rule.confirmed]
    assert sorted(rows("| Article | Rule from memory |")) == sorted(from_memory)
    sourced = {article for _, articles in rows("| Source | Articles |") for article in articles.split(", ")}
    assert sourced == {rule.article for rule in Rule if rule.confirmed}
