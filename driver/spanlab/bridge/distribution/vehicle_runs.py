"""A run drives a vehicle both ways along every path of an influence surface. Lengths are in inches.

A whole vehicle's effect is linear in the surface, so its weights are summed once for all gauges. When
relieving axles are left off, or a spacing varies, the run adds up the effects of single axles instead.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial, reduce

import numpy as np

from spanlab.arrays import Floats, Ints
from spanlab.bridge.fe.gauges import Gauge
from spanlab.bridge.fe.influence_surface import InfluenceSurfaces
from spanlab.bridge.line_girder.axle_trains import AxleTrains
from spanlab.bridge.loads.vehicles import Vehicle
from spanlab.bridge.loads.wheels import Truck, wheel_shifts
from spanlab.bridge.structure.layout import Layout

STEP_ALONG = 6.0  # for a whole vehicle; every wheel is also tried on the gauge and on each bearing line
AXLE_STEP = 12.0  # for single axles, from the gauge both ways
_BESIDE = 1e-8  # puts a wheel on one side of a jump in a shear surface


class WheelPaths:
    """These are the two wheel lines of each truck centreline, on one bridge's surfaces."""

    def __init__(
        self, layout: Layout, surfaces: InfluenceSurfaces, paths: Floats, wheel_spacing: float
    ) -> None:
        self.layout, self.surfaces, self.ys = layout, surfaces, paths
        self.leads, sides = wheel_shifts(layout, wheel_spacing)
        self._across = [surfaces.across(paths + side).T for side in sides]

    def lines(self, values: Floats) -> list[Floats]:
        """Return one surface along the left and the right wheel lines, each as row x path."""
        return [values @ across for across in self._across]


class WholeVehicleRun:
    """This run keeps a vehicle's axles together. A *position* is a first axle's station and a heading."""

    def __init__(self, paths: WheelPaths, vehicle: Vehicle) -> None:
        self._paths, self._vehicle = paths, vehicle
        lead, length = abs(paths.leads[0]), paths.layout.length
        steps = np.arange(-lead, length + (vehicle.offsets[-1] + lead), STEP_ALONG)
        self._grid = self._positions(steps, length - steps)
        self._near: dict[float, tuple[Floats, Ints, Floats]] = {}

    def effects(self, values: Floats, station: float) -> Floats:
        """Return, as path x position, the reading of a surface whose gauge is at this station."""
        effects: Floats = np.vstack(self._paths.lines(values)).T @ self._positions_for(station)[2].T
        return effects

    def truck(self, station: float, path: int, position: int) -> Truck:
        """Return the truck behind one entry of `effects`."""
        stations, headings, _ = self._positions_for(station)
        return Truck(
            float(stations[position]), float(self._paths.ys[path]), 1 if headings[position] > 0 else -1
        )

    def _positions(self, forward: Floats, backward: Floats) -> tuple[Floats, Ints, Floats]:
        """Return first-axle stations, headings, and each position's weights on the two wheel lines."""
        stations = np.concatenate([forward, backward])
        headings = np.repeat([1, -1], [len(forward), len(backward)])
        axles, along = (
            list(zip(self._vehicle.axles, self._vehicle.offsets, strict=True)),
            self._paths.surfaces.along,
        )
        lines = [
            sum(load / 2 * along(stations - headings * offset + lead) for load, offset in axles)
            for lead in self._paths.leads
        ]
        return stations, headings, np.hstack(lines)

    def _positions_for(self, station: float) -> tuple[Floats, Ints, Floats]:
        if station not in self._near:
            wheels = np.add.outer(np.unique([station, *self._paths.layout.supports]), [-_BESIDE, _BESIDE])
            axles = np.subtract.outer(wheels, np.unique(self._paths.leads)).ravel()
            offsets = np.array(self._vehicle.offsets)
            exact = self._positions(
                np.add.outer(axles, offsets).ravel(), np.subtract.outer(axles, offsets).ravel()
            )
            stations, headings, weights = (
                np.concatenate(both) for both in zip(exact, self._grid, strict=True)
            )
            self._near = {station: (stations, headings, weights)}
        return self._near[station]


class AxleRun:
    """This run adds up single axles on one gauge's surface, with each wheel in turn on the gauge."""

    def __init__(self, paths: WheelPaths, gauge: Gauge) -> None:
        self._paths, self._gauge = paths, gauge
        self._lines = [line / 2 for line in paths.lines(paths.surfaces.of(gauge))]
        reach = 2 * (abs(paths.leads[0]) + AXLE_STEP)
        behind, ahead = gauge.station + reach, paths.layout.length - gauge.station + reach
        self._steps = AXLE_STEP * np.arange(-math.ceil(behind / AXLE_STEP), math.ceil(ahead / AXLE_STEP))
        self._trains = {sign: dict(self._starts(sign)) for sign in (1, -1)}

    def greatest(self, vehicle: Vehicle, sign: int, whole: bool) -> Floats:
        """Return, for each path, the greatest of `sign` x the reading under the vehicle."""
        return reduce(np.maximum, (trains.greatest(vehicle, whole) for trains in self._trains[sign].values()))

    def standing(self, vehicle: Vehicle, sign: int, whole: bool, path: int) -> tuple[Vehicle, Truck]:
        """Return the vehicle as it stands for its greatest effect on one path, and where that is."""
        start, trains = max(
            self._trains[sign].items(), key=lambda each: each[1].greatest(vehicle, whole)[path]
        )
        _, placed, station, heading = trains.standing(vehicle, whole, path)
        return placed, Truck(start + station, float(self._paths.ys[path]), heading)

    def _starts(self, sign: int) -> Iterator[tuple[float, AxleTrains]]:
        """Yield the station of the first sample, and the trains, for each wheel of an axle on the gauge."""
        # A shear surface jumps upward at its gauge, so each sign has its worst wheel on one side.
        beside = sign * _BESIDE if self._gauge.quantity == "shear" else 0.0
        for lead in set(self._paths.leads):
            stations = self._gauge.station - lead + beside + self._steps
            yield float(stations[0]), AxleTrains(partial(self._unit_axle, sign, stations), AXLE_STEP)

    def _unit_axle(self, sign: int, stations: Floats, shift: float) -> Floats:
        """Return `sign` x a unit axle's effect, by step x path."""
        left, right = (self._paths.surfaces.along(stations + shift + lead) for lead in self._paths.leads)
        effects: Floats = sign * (left @ self._lines[0] + right @ self._lines[1])
        return effects
