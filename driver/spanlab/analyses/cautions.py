"""These sentences warn of inputs and results that could lead to too low a factor."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from spanlab.bridge.distribution.gauge_lines import is_scanned
from spanlab.bridge.distribution.lldf import Uplift
from spanlab.bridge.distribution.request import Request
from spanlab.bridge.inputs.bearings import states_bearings
from spanlab.bridge.inputs.parameters import bridge_from
from spanlab.bridge.line_girder.arching import arch_relief
from spanlab.bridge.structure.bridge import Bridge
from spanlab.campaign.model import Parameters

METHODS_DIFFER = 0.2  # of the larger factor
_NOTABLE_ARCHING = 0.03  # of the flange stress
_NOTABLE_UPLIFT = 1.0  # kips
_SHORT_SPAN = 40 * 12.0
LINKED_REACTIONS = (
    "at a pier with a link slab, the reaction and any uplift are those of both spans' bearings together; "
    "the action `shear` gives each span's own"
)
COARSE_COMPARISON = (
    "this comparison was solved by the first release, whose live load shear within a span can be up to 9% "
    "low, and whose frame forces can be a kip or two out; to solve it afresh, give a new --store"
)
_UNSTATED_BEARINGS = (
    "bearings are not stated, so the girders are pinned at one end; on elastomeric pads a factor can be over "
    "20% higher, so set `bearings` to pinned, elastomeric or envelope"
)
_SLIDING_SLAB = (
    "The Tarhini/Frederick `moment` factor counts on the uncracked slab to carry part of the moment. To give "
    "the steel all of it, as the code does, add `section_moment` to `actions` and design with that. "
)


def bearing_cautions(cases: Iterable[Parameters]) -> list[str]:
    """Return one sentence if any case leaves its bearings unstated, and one for each kind of restraint."""
    unstated, arches, linked = False, [], 0.0
    for parameters in cases:
        unstated |= not states_bearings(parameters)
        if parameters.get("link_slabs"):
            linked = max(linked, _greatest_relief(bridge_from(parameters)))
        elif states_bearings(parameters) and parameters.get("bearings") != "pinned":
            bridge = bridge_from(parameters)
            if (relief := _greatest_relief(bridge)) > _NOTABLE_ARCHING:
                arches.append((relief, _springs(parameters, bridge)))
    cautions = [_UNSTATED_BEARINGS] * unstated
    if linked > _NOTABLE_ARCHING:
        cautions.append(
            "link slabs restrain the spans, by their bending and their pull against the bearings, which "
            f"lowers the moment factors by up to about {linked:.0%}; to design without that help, run each "
            "span alone"
        )
    if arches:
        relief, springs = max(arches)
        cautions.append(
            f"{springs} at both ends of a span make it an arch, which lowers its factors by about "
            f"{relief:.0%}; for anchors at one end only, give `bearing_lines`, such as [fixed, floating]"
        )
    return cautions


def _greatest_relief(bridge: Bridge) -> float:
    return max(arch_relief(bridge, span) for span in range(len(bridge.spans)))


def _springs(parameters: Parameters, bridge: Bridge) -> str:
    if "bearing_lines" not in parameters:
        return f"springs with a bearing_stiffness of {parameters['bearing_stiffness']:g} kip/in"
    held = ["fixed" if line.along == math.inf else f"{line.along:g} kip/in" for line in bridge.bearings]
    return f"the bearing_lines (lengthwise: {', '.join(held)})"


def result_cautions(factors: Sequence[Mapping[str, Any]], uplift: Uplift | None) -> Iterator[str]:
    """Yield what the user should know of the rows of `lldf`, and of the greatest uplift."""
    by_method: dict[tuple[str, str, int], list[float]] = {}
    for row in factors:
        by_method.setdefault((row["action"], row["position"], row["lanes"]), []).append(row["lldf"])
    apart = [key[0] for key, both in by_method.items() if max(both) > (1 + METHODS_DIFFER) * min(both)]
    if apart:
        yield (
            f"the two methods differ by over {METHODS_DIFFER:.0%} for {', '.join(dict.fromkeys(apart))}. "
            "Stallings/Yoo takes the girders at one section to carry the line girder's whole effect, which "
            "they do not near a support, with much skew, stiff barriers or a slab that slides. "
            "Design with Tarhini/Frederick"
        )
    if uplift and uplift.force > _NOTABLE_UPLIFT:
        yield (
            f"live load causes an uplift of {uplift.force:.1f} kip at the bearing of girder "
            f"{uplift.girder + 1} at {uplift.station / 12:.5g} ft, without impact; "
            "check it against the dead load there"
        )


def section_note(bridge: Bridge, request: Request, along: Sequence[Mapping[Any, Any]]) -> str:
    """Say which section the governing factors belong to, given any rows of `station_lldf`."""
    note = _SLIDING_SLAB * (not bridge.composite and "moment" in request.actions)
    note += "Each factor belongs to the section where its action peaks, and is no envelope along the span"
    if request.stations != "tenth_points":
        short = min(bridge.spans) < _SHORT_SPAN and not is_scanned(bridge, request)
        hint = " On a span this short, `stations: governing` can give 5% more." * short
        return f"{note}: `stations: tenth_points` gives the others.{hint}"
    largest: dict[str, Mapping[str, Any]] = {}
    for row in along:
        if row["method"] == "tarhini_frederick" and row["action"] in ("moment", "section_moment", "shear"):
            largest[row["action"]] = max(largest.get(row["action"], row), row, key=lambda row: row["lldf"])
    peaks = [
        f"{row['lldf']:.3f} for {action} (girder {row['girder']} at {row['station_ft']:g} ft)"
        for action, row in largest.items()
    ]
    return f"{note}." + f" The table station_lldf reaches {' and '.join(peaks)}." * bool(peaks)
