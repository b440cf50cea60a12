"""The bridge's cross-section is meshed in eight-node quadrilaterals, one through each steel plate.

Girders, haunches and slab share nodes. Where a narrow cell meets a wider one, its points are tied on.
Under a slab that is not composite, each haunch has points of its own, which rest on the flange's.
With link slabs it is the slab that has its own, and the mesh joins them again wherever the slab is bonded.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from spanlab.arrays import Floats, Ints
from spanlab.bridge.fe.mesh_density import Density
from spanlab.bridge.structure.bridge import Bridge, Edge
from spanlab.bridge.structure.cells import (
    GIRDER_PARTS,
    Part,
    PartCells,
    between,
    divide,
    mirrored,
    patch,
)
from spanlab.bridge.structure.girder_section import GirderSection

THINNEST_HAUNCH = 0.01  # stands in for none, so that every bridge has the same cells
NARROWEST_CELL = 0.01


@dataclass(frozen=True, eq=False)
class SectionMesh:
    """A section mesh keeps its cells all along the bridge; only its points move where a section changes."""

    splices: tuple[float, ...]
    segment_points: Floats  # length between splices x point x (y, z)
    cells: Ints  # cell x 8 points
    parts: Ints  # the `Part` of each cell
    girders: Ints  # the girder of each cell; -1 for what lies on or between the girders
    top: Ints  # the points on top of the slab by rising y: corner, mid-side, corner, ...
    ties: Ints  # tie x (a point, then the start, middle and end of another cell's edge on which it lies)
    sliding: Ints  # pair x (a point of the concrete that can slide, the point on which it lies)

    def points_at(self, station: float) -> Floats:
        """Return point x (y, z) at a station; at a splice, of the section that starts there."""
        points: Floats = self.segment_points[np.searchsorted(self.splices, station, side="right")]
        return points

    def cells_of(self, girder: int, *parts: Part) -> Ints:
        """Return the cells of some parts of one girder."""
        cells: Ints = self.cells[(self.girders == girder) & np.equal.outer(parts, self.parts).any(axis=0)]
        return cells

    def junction(self, girder: int, flange: Part) -> Ints:
        """Return the corner points of a girder's webs that a flange shares, or that are tied to it."""
        web, plate = (self.cells_of(girder, part)[:, :4] for part in (Part.WEB, flange))
        return np.intersect1d(web, np.append(plate, self.ties[np.isin(self.ties[:, 1], plate), 0]))


@lru_cache(maxsize=256)  # kept from the estimate of a solve, which a run makes ahead, until it is meshed
def section_mesh(bridge: Bridge, density: Density) -> SectionMesh:
    """Mesh the girders, haunches, slab and any stiff barriers."""
    main, girder_lines, splices = bridge.section, bridge.layout.girder_lines, bridge.splices()
    along = [[bridge.section_at(g, at) for g in range(bridge.girders)] for at in (0.0, *splices)]
    girder_top = max(bridge.soffit(section) + section.outline.depth for row in along for section in row)
    underside, seats = (
        max(bridge.slab_underside, girder_top + THINNEST_HAUNCH),
        main.divided_seats(density.divisions),
    )
    if bridge.concrete_girder and bridge.haunch < THINNEST_HAUNCH:
        underside = girder_top  # its section never changes, so it needs no stand-in
    lines = _slab_lines(bridge, seats, density)
    levels = np.linspace(underside, underside + bridge.deck, density.layers + 1)
    concrete = [(Part.SLAB, patch(lambda y, z: (y, z), lines, levels))] if bridge.deck else []
    concrete += _barriers(bridge, lines, levels[-1]) + _between_girders(bridge, underside, density)

    def owned_cells(sections: list[GirderSection]) -> list[tuple[int, Part, Floats]]:
        owned = [
            (girder, part, cells + np.array([y, 0.0]))
            for girder, (y, section) in enumerate(zip(girder_lines, sections, strict=True))
            for part, cells in _girder(section, bridge.soffit(section), seats, underside, density)
        ]
        return owned + [(-1, part, cells) for part, cells in concrete]

    def corners(sections: list[GirderSection]) -> Floats:
        return np.concatenate([cells for _, _, cells in owned_cells(sections)]).reshape(-1, 2)

    owned = owned_cells([main] * bridge.girders)
    parts = np.array([part for _, part, cells in owned for _ in cells])
    girders = np.array([girder for girder, _, cells in owned for _ in cells])
    places = np.concatenate([cells for _, _, cells in owned]).reshape(-1, 2)
    is_loose = (~np.isin(parts, GIRDER_PARTS) & (not bridge.composite)).repeat(8)
    if bridge.link_slabs:
        is_loose = (parts == Part.SLAB).repeat(8)
    first, numbers = _merge(np.column_stack([places, is_loose]))
    points, cells = np.array([corners(row)[first] for row in along]), numbers.reshape(-1, 8)
    slab = np.unique(cells[parts == (Part.SLAB if bridge.deck else Part.WEB)])
    top = slab[np.isclose(points[0, slab, 1], levels[-1])]
    top, ties = top[np.argsort(points[0, top, 0])], _ties(points[0], cells, parts)
    # Points that were parted only by being loose follow one another, the flange's first.
    loose = 1 + np.flatnonzero(np.abs(np.diff(places[first], axis=0)).max(axis=1) < 1e-6)
    sliding, ties = np.column_stack([loose, loose - 1]), ties[~np.isin(ties[:, 0], loose)]
    return SectionMesh(tuple(splices), points, cells, parts, girders, top, ties, sliding)


def _ties(points: Floats, cells: Ints, parts: Ints) -> Ints:
    """Find the points that lie on a flange's edge and are not among its own."""
    flanges = cells[np.isin(parts, (Part.BOTTOM_FLANGE, Part.TOP_FLANGE))]
    edges = flanges[:, [[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]]].reshape(-1, 3)
    places = points[:, 0] + 1j * points[:, 1]
    # Each point against each edge: the real part runs from 0 to 1 along it, and the other is off it.
    along = (places[:, None] - places[edges[:, 0]]) * (1 / (places[edges[:, 2]] - places[edges[:, 0]]))
    on_edge = (np.abs(along.imag) < 1e-9) & (along.real > 1e-9) & (along.real < 1 - 1e-9)
    on_edge[edges[:, 1], np.arange(len(edges))] = False
    tied = np.flatnonzero(on_edge.any(axis=1))
    return np.column_stack([tied, edges[on_edge[tied].argmax(axis=1)]])


def _merge(places: Floats) -> tuple[Ints, Ints]:
    """Number the distinct points. Sorting finds near-equal values, where rounding could part them."""
    key = np.zeros(len(places), dtype=np.int64)
    for values in places.T:
        order = np.argsort(values)
        rank = np.empty_like(key)
        rank[order] = np.cumsum(np.diff(values[order], prepend=-np.inf) > 1e-7)
        key = key * (len(places) + 1) + rank
    _, first, numbers = np.unique(key, return_index=True, return_inverse=True)
    return first, numbers


def _between_girders(bridge: Bridge, underside: float, density: Density) -> PartCells:
    """Return the cells that join concrete girders row by row: any bottom slab, and a diaphragm above it."""
    if not (girder := bridge.concrete_girder) or girder.is_adjacent:
        return []
    sides = [(z, lines[-1]) for z, lines in girder.levels(density.divisions)]
    if underside > sides[-1][0]:
        sides.append((underside, sides[-1][1]))
    cells: PartCells = []
    for left, right in pairwise(bridge.layout.girder_lines):
        levels = [(z, list(divide(density.bay, left + half, right - half))) for z, half in sides]
        rows = [between(lower, upper, bottom, top) for (bottom, lower), (top, upper) in pairwise(levels)]
        cells += [(Part.BOTTOM_SLAB, rows[0])] * girder.has_bottom_slab
        cells += [(Part.DIAPHRAGM, row) for row in rows[1:]]
    return cells


@lru_cache(maxsize=64)
def _girder(
    section: GirderSection,
    soffit: float,
    seats: tuple[tuple[float, ...], ...],
    underside: float,
    density: Density,
) -> PartCells:
    """Return a girder's cells, and those of the haunches that join it to the slab's `seats`."""
    haunches = [
        (Part.HAUNCH, between(own, seat, soffit + section.outline.depth, underside))
        for own, seat in zip(section.divided_seats(density.divisions), seats, strict=True)
        if underside > soffit + section.outline.depth
    ]
    cells = section.cells(density.divisions)
    return [(part, each + np.array([0.0, soffit])) for part, each in cells] + haunches


def _slab_lines(bridge: Bridge, seats: tuple[tuple[float, ...], ...], density: Density) -> Floats:
    flats = [
        (girder, [y + line for line in seat])
        for girder, y in enumerate(bridge.layout.girder_lines)
        for seat in seats
    ]
    lines = [line for _, flat in flats for line in flat]
    for (girder, left), (neighbour, right) in pairwise(flats):
        if bridge.concrete_girder and bridge.concrete_girder.is_adjacent:
            lines.remove(right[0])  # it is the neighbour's last line too
            continue
        lines += list(divide(density.slab if girder == neighbour else density.bay, left[-1], right[0])[1:-1])
    width, (first, far) = bridge.layout.width, bridge.edges
    if not bridge.deck:
        return np.sort(lines)
    lines += _overhang_lines(first, flats[0][1][0], density)
    lines += [width - y for y in _overhang_lines(far, width - flats[-1][1][-1], density)]
    return np.sort(lines)


def _overhang_lines(edge: Edge, flange_edge: float, density: Density) -> list[float]:
    """Return the lines of an overhang's cells, as distances from its edge of the deck."""
    if flange_edge <= NARROWEST_CELL:
        return []
    lines = list(divide(density.slab, 0.0, flange_edge)[:-1])
    if edge.barrier_height and min(abs(edge.barrier - y) for y in [*lines, flange_edge]) > 1.0:
        lines += [edge.barrier] if edge.barrier < flange_edge else []
    return lines


def _barriers(bridge: Bridge, lines: Floats, top: float) -> PartCells:
    def cells(edge: Edge, inward: Floats) -> Floats:
        # The base ends on a line of the slab inside the barrier's face; the top makes up its area.
        base = inward[: max(2, int(np.searchsorted(inward, edge.barrier + 1.0)))]
        crown = base * max(2 * edge.barrier / base[-1] - 1, 0.1)
        return between(list(base), list(crown), top, top + edge.barrier_height)

    width, (first, far) = bridge.layout.width, bridge.edges
    barriers = []
    if first.barrier_height:
        barriers.append((Part.BARRIER, cells(first, lines)))
    if far.barrier_height:
        barriers.append((Part.BARRIER, mirrored(cells(far, width - lines[::-1])) + np.array([width, 0.0])))
    return barriers
