"""Of the 3D model's solve, a few numbers are kept for each gauge in place of its surface."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from spanlab.analyses.comparison import plan
from spanlab.analyses.comparison.fatigue import FATIGUE_QUANTITIES, Range, image_range, search_range
from spanlab.analyses.comparison.staging import free_girder_readings, steel_effects
from spanlab.arrays import Floats
from spanlab.bridge.distribution.lane_search import LaneSearch
from spanlab.bridge.distribution.request import Request
from spanlab.bridge.fe.gauge_images import Source
from spanlab.bridge.fe.gauges import Gauge
from spanlab.bridge.fe.influence_surface import InfluenceSurfaces
from spanlab.bridge.fe.statics_check import check_equilibrium
from spanlab.bridge.line_girder.beam import girder_beam
from spanlab.bridge.line_girder.envelopes import DeadAndLiveEffects, hl93_at, tenth_points
from spanlab.bridge.loads.dead_loads import STAGES, DeadLoads, Stage, uniform_loads
from spanlab.bridge.loads.hl93 import hl93_loadings
from spanlab.bridge.loads.stages import BuildStage, build_stages
from spanlab.bridge.loads.vehicles import LaneLoading
from spanlab.bridge.loads.wheels import Truck
from spanlab.bridge.structure.bridge import Bridge


class Reading(NamedTuple):
    """This is what each stage of building adds at one gauge, with any live load that is asked for there."""

    stages: list[float]
    hl93: list[float]  # least and greatest
    fatigue: Range | None = None


@dataclass(frozen=True)
class BothSides(DeadAndLiveEffects):
    """Beside a cross-frame, each extreme is that of the worse side, and `dead` is of the heavier side."""

    sides: tuple[DeadAndLiveEffects, ...]

    def strength_i(self, sign: int) -> float:
        """Return the greatest (sign 1) or least (-1) effect under Strength I, on either side."""
        return sign * max(sign * side.strength_i(sign) for side in self.sides)


def _worse_of(sides: Sequence[DeadAndLiveEffects]) -> DeadAndLiveEffects:
    if len(sides) == 1:
        return sides[0]
    dead = max((side.dead for side in sides), key=lambda dead: abs(sum(dead.values())))
    return BothSides(dead, min(s.least for s in sides), max(s.greatest for s in sides), tuple(sides))


@dataclass(frozen=True)
class ModelEffects:
    """These are the 3D model's effects, in kips and inches."""

    girders: list[list[DeadAndLiveEffects]]  # girder x `plan.points`
    members: list[DeadAndLiveEffects]  # tension, in the order of `frame_members`
    layovers: list[list[float]]  # abutment x girder, under wet concrete
    readings: dict[Gauge, Reading] = field(default_factory=dict)  # only where more is asked for
    is_first_release: bool = False  # its mesh was coarser beside the shear gauges

    def has_both_sides(self, bridge: Bridge) -> bool:
        """Say whether each cross-frame on a tenth point was read on both sides, as it once was not."""
        return all(
            isinstance(effects, BothSides) or len(plan.gauges_at(bridge, point, 0)) == 1
            for point, effects in zip(plan.points(bridge), self.girders[0], strict=True)
        )

    def pack(self) -> bytes:
        """Return a last line of JSON, to follow the packed surfaces. Released stores hold these names."""

        def stored(effects: DeadAndLiveEffects) -> dict[str, Any]:
            if isinstance(effects, BothSides):
                return {"sides": list(map(stored, effects.sides))}
            return {"dead": effects.dead, "least": effects.least, "greatest": effects.greatest}

        girders = [list(map(stored, girder)) for girder in self.girders]
        line = {"girders": girders, "members": list(map(stored, self.members)), "layovers": self.layovers}
        further = {"readings": [[gauge, *reading] for gauge, reading in self.readings.items()]}
        return b"\n" + json.dumps(line | further, default=astuple).encode()

    @classmethod
    def unpack(cls, stored: bytes) -> ModelEffects:
        """Read the line that `pack` gave."""

        def effects(entry: dict[str, Any]) -> DeadAndLiveEffects:
            if "sides" in entry:
                return _worse_of(list(map(effects, entry["sides"])))
            return DeadAndLiveEffects(entry["dead"], entry["least"], entry["greatest"])

        line = json.loads(stored[stored.rindex(b"\n") :])
        girders = [list(map(effects, girder)) for girder in line["girders"]]
        readings = {
            Gauge(*gauge): Reading(
                stages, hl93, found and Range(found[0], found[1], tuple(Truck(*at) for at in found[2]))
            )
            for gauge, stages, hl93, found in line.get("readings", ())
        }
        members = list(map(effects, line["members"]))
        return cls(girders, members, line["layovers"], readings, is_first_release="readings" not in line)


def by_load(stages: Sequence[BuildStage], added: Sequence[float]) -> dict[Stage, float]:
    """Return the effect of each dead load, from what each stage adds."""
    effects = dict.fromkeys(STAGES, 0.0)
    for stage, effect in zip(stages, added, strict=True):
        effects[stage.load] += effect
    return effects


def stage_readings(
    bridge: Bridge, loads: DeadLoads, sources: Mapping[Gauge, Source], steps: Mapping[Gauge, Floats]
) -> dict[Gauge, list[float]]:
    """Return what each stage adds at each gauge, once every stage's reactions are seen to balance its weight.

    `steps` holds what the solved gauges read in the dead load steps.
    """
    stages, free, added = build_stages(bridge, loads), free_girder_readings(bridge, loads, [*sources]), {}
    for gauge, source in sources.items():
        steel, *later = [0.0, *(source.sign * steps[source.gauge]).tolist()][-len(stages) :]
        added[gauge] = [free[gauge] + steel, *later]
    uniform = [uniform_loads(bridge, girder, loads) for girder in range(bridge.girders)]
    supports = tenth_points(len(bridge.spans), "reaction")
    weights = [sum(sum(steel_effects(bridge, girder, loads, supports)) for girder in range(bridge.girders))]
    for stage in stages[1:]:
        weights.append(sum(own[stage.load] * (end - start) for own in uniform for start, end in stage.loaded))
    carried = np.sum([each for gauge, each in added.items() if gauge.quantity == "reaction"], axis=0)
    for stage, reactions, weight in zip(stages, carried.tolist(), weights, strict=True):
        what = f"the reactions to {stage.name.replace('_', ' ')}"
        check_equilibrium(what, reactions, weight, weight or weights[1])
    return added


def model_effects(
    bridge: Bridge,
    loads: DeadLoads,
    request: Request,
    solved: InfluenceSurfaces,
    sources: Mapping[Gauge, Source],
    dead: Mapping[Gauge, list[float]],
    layovers: Floats,
) -> ModelEffects:
    """Search the surfaces for the extremes of each live load that is asked for, once for twin gauges."""
    stages, search = build_stages(bridge, loads), LaneSearch(bridge.layout, solved)
    envelope, live = cache(search.envelope), set(plan.live_gauges(bridge, request))
    fatigue_range = cache(partial(search_range, bridge.layout, search, solved))

    def extreme(gauge: Gauge, sign: int, loadings: list[LaneLoading]) -> float:
        source = sources[gauge]
        return sign * max(envelope(source.gauge, sign * source.sign, loading) for loading in loadings)

    def hl93(gauge: Gauge) -> list[float]:
        return [extreme(gauge, sign, hl93_loadings()) for sign in (-1, 1)]

    def reading(gauge: Gauge) -> Reading:
        source, fatigue = sources[gauge], None
        if "fatigue" in request.responses and gauge.quantity in FATIGUE_QUANTITIES and source.gauge in solved:
            fatigue = image_range(bridge.layout, fatigue_range(source.gauge), source)
        return Reading(dead[gauge], hl93(gauge) if gauge in live else [], fatigue)

    points, girders = plan.points(bridge), []
    for girder in range(bridge.girders):
        beam, effects = girder_beam(bridge, girder), []
        for point in points:
            sides = []
            for gauge in plan.gauges_at(bridge, point, girder):
                extremes = (extreme(gauge, sign, hl93_at(point, beam, sign)) for sign in (-1, 1))
                sides.append(DeadAndLiveEffects(by_load(stages, dead[gauge]), *extremes))
            effects.append(_worse_of(sides))
        girders.append(effects)
    members = [DeadAndLiveEffects(by_load(stages, dead[g]), *hl93(g)) for g in plan.member_gauges(bridge)]
    is_asked = request.responses or plan.has_stages(loads, request)
    return ModelEffects(
        girders, members, layovers.tolist(), {gauge: reading(gauge) for gauge in dead if is_asked}
    )
