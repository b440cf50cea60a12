"""These functions format a model for the bridge templates, as text, since Jinja's loops are too slow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlab.arrays import Floats, Ints
from spanlab.bridge.fe.assembly import FeModel
from spanlab.bridge.fe.constraints import Term, X, Y, Z
from spanlab.bridge.structure.bridge import Bridge
from spanlab.bridge.structure.cells import GIRDER_PARTS, Part

REAL = "%.12g"  # never more than the 20 characters that ccx reads
Texts = NDArray[np.bytes_]
_BRICK_SEPARATORS = np.array([b","] * 15 + [b",\n"] + [b","] * 4 + [b""])  # a line holds 16 numbers


def table(row: str, values: Floats | Ints) -> str:
    """Return one line for each row of an array, in the % format `row`."""
    return "\n".join([row] * len(values)) % tuple(values.ravel().tolist())


def node_table(numbers: Ints, places: Floats) -> str:
    """Return the lines of a *NODE card, for nodes that are numbered from 0."""
    # An extruded mesh has few distinct coordinates, so each is formatted once.
    distinct, index = np.unique(places.ravel(), return_inverse=True)
    written = np.array([f",{REAL}" % value for value in distinct.tolist()], dtype=bytes)
    return _lines(_numerals(numbers + 1), written[index].reshape(-1, 3))


def _numerals(numbers: Ints) -> Texts:
    """Return whole numbers as text, by looking them up."""
    return _counting(int(numbers.max(initial=0)).bit_length())[numbers]


@lru_cache(maxsize=4)
def _counting(bits: int) -> Texts:
    return np.array([str(number) for number in range(2**bits)], dtype=bytes)


def _lines(*columns: Texts) -> str:
    """Return a line for each row of some arrays of text, set side by side."""
    rows = len(columns[0])
    grids = [each.view(np.uint8).reshape(rows, -1) for each in (*columns, np.full(rows, b"\n"))]
    return np.hstack(grids).tobytes().translate(None, b"\0")[:-1].decode()  # numpy pads text with NUL


def template_context(bridge: Bridge, models: Sequence[FeModel]) -> dict[str, Any]:
    """Format the nodes, elements, materials, springs and equations for `model.inp.j2`.

    Several models stand apart in one deck, each numbered from its `first_node`.
    """
    nodes = np.vstack([part for m in models for part in (m.mesh.nodes, np.array(m.constraints.nodes))])
    bricks = np.vstack([model.mesh.bricks + model.first_node for model in models])
    parts = np.concatenate([model.mesh.parts for model in models])
    top = np.concatenate([np.setdiff1d(model.mesh.slab_top, -1) + model.first_node for model in models])
    loads, sums = _shared_loads(models, len(nodes))
    nodes = np.vstack([nodes, np.zeros((len(sums), 3))])
    equations = [equation_text(terms, m.first_node) for m in models for terms in m.constraints.equations]
    held = [(node + m.first_node, way) for m in models for node, way in m.constraints.held]
    held += [(terms[-1][0], way) for terms in sums for way in (Y, Z)]
    groups, materials = (
        list(brick_groups(bridge, bricks, parts)),
        [bridge.girder_material, bridge.deck_material],
    )
    materials += [bridge.link_material] if bridge.link_slabs else []
    sets = {group["set"] for group in groups}  # adjacent beams may have no deck
    return {
        "nodes": node_table(np.arange(len(nodes)), nodes),
        "bricks": groups,
        "materials": [material for material in materials if material.name.upper() in sets],
        "springs": list(_spring_groups(models, len(bricks))),
        "deck_top": table("%d,", top + 1),
        "gauges": [node + m.first_node + 1 for m in models for node in m.constraints.gauge_nodes],
        "unit_loads": [(node + 1, way) for node, way in loads],
        "bearings": [node + m.first_node + 1 for m in models for node in m.constraints.bearing_nodes],
        "equations": "\n".join([*equations, *map(equation_text, sums)]),
        "held": "\n".join(f"{node + 1},{way},{way}" for node, way in held),
    }


def _shared_loads(
    models: Sequence[FeModel], free_node: int
) -> tuple[list[tuple[int, int]], list[list[Term]]]:
    """Return the deck's unit loads, and the equations by which one of them loads every model at once.

    A force on a node that moves by the sum of some displacements acts in full on each of them.
    """
    loads, sums = list[tuple[int, int]](), list[list[Term]]()
    for together in zip_longest(*(model.unit_loads for model in models)):
        terms = [(at[0] + m.first_node, at[1], 1.0) for m, at in zip(models, together, strict=True) if at]
        if len(terms) > 1:
            terms.append((free_node + len(sums), X, -1.0))
            sums.append(terms)
        loads.append(terms[-1][:2])
    return loads, sums


def brick_groups(bridge: Bridge, bricks: Ints, parts: Ints) -> Iterator[dict[str, str]]:
    """Yield the element type, the set and the lines of each kind of brick that there is."""
    numbered = np.column_stack([np.arange(len(bricks)), bricks]) + 1
    in_girder, is_plate = np.isin(parts, GIRDER_PARTS), parts == Part.BEARING_PLATE
    is_diaphragm, is_link = parts == Part.DIAPHRAGM, parts == Part.LINK_SLAB
    for kind, material, own in (
        ("C3D20R", bridge.girder_material, in_girder & ~is_plate),
        # A bearing plate has free corners, which reduced integration would leave without stiffness.
        ("C3D20", bridge.girder_material, is_plate),
        ("C3D20R", bridge.deck_material, ~in_girder & ~is_diaphragm & ~is_link),
        *([("C3D20R", bridge.link_material, is_link)] if bridge.link_slabs else []),
        ("C3D20", bridge.deck_material, is_diaphragm),
    ):
        if own.any():
            entries = np.char.add(_numerals(numbered[own]), _BRICK_SEPARATORS)
            yield {"type": kind, "set": material.name.upper(), "rows": _lines(entries)}


def _spring_groups(models: Sequence[FeModel], count: int) -> Iterator[dict[str, str]]:
    """Yield the springs of each stiffness, numbered after `count` other elements."""
    for model in models:
        members, grounded = model.constraints.members, model.constraints.grounded
        groups = [("SPRINGA", "", stiffness, np.array(ends)) for stiffness, ends in members.items()]
        groups += [("SPRING1", str(way), k, np.array(held)[:, None]) for (way, k), held in grounded.items()]
        for kind, direction, stiffness, ends in groups:
            rows = np.column_stack([count + np.arange(len(ends)), ends + model.first_node]) + 1
            count += len(ends)
            text = table(",".join(["%d"] * rows.shape[1]), rows)
            # ccx takes a spring's line without a decimal point for a direction.
            yield {"type": kind, "direction": direction, "stiffness": f"{stiffness:.9E}", "rows": text}


def equation_text(terms: Sequence[Term], first_node: int = 0) -> str:
    """Return one equation's lines under *EQUATION."""
    written = [f"{first_node + node + 1},{way},{REAL % coefficient}" for node, way, coefficient in terms]
    return "\n".join([str(len(terms)), *(",".join(written[i : i + 4]) for i in range(0, len(terms), 4))])
