"""This analysis adds dead loads and HL-93 envelopes to the factors, and compares a line girder."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from spanlab.analyses.cautions import COARSE_COMPARISON
from spanlab.analyses.comparison import plan
from spanlab.analyses.comparison.responses import FurtherResponses
from spanlab.analyses.comparison.results import ModelEffects, model_effects, stage_readings
from spanlab.analyses.comparison.rows import comparison_rows
from spanlab.analyses.comparison.staging import dead_load_steps, step_count, web_ends
from spanlab.analyses.lldf import LldfAnalysis, factor_mesh_plan
from spanlab.arrays import Floats
from spanlab.bridge.fe.assembly import FeModel, assemble, scale
from spanlab.bridge.fe.gauge_images import gauges_to_solve, sources
from spanlab.bridge.fe.gauges import Gauge
from spanlab.bridge.fe.read_results import nodal_values, read_gauges
from spanlab.bridge.fe.slices import MeshPlan
from spanlab.bridge.inputs.parameters import dead_loads_from
from spanlab.bridge.loads.dead_loads import DeadLoads
from spanlab.bridge.structure.symmetry import Symmetry
from spanlab.campaign.model import NOTICES, Rows, SolveAgain
from spanlab.solvers.blocks import Block


class ComparisonAnalysis(LldfAnalysis):
    """Only the factors' surfaces are stored, with a few numbers for each other gauge: theirs run to 50 MB."""

    tag = "feef083c471048934d01d7b3d90243aead165c1f0cd5f1ae1bbc6c771f436cdb-1"
    solved_with = ("model", "dead_load", "responses", "lanes")
    template = "comparison.inp.j2"

    @cached_property
    def loads(self) -> DeadLoads:
        """Return the dead loads, with their pours and the fit."""
        return dead_loads_from(self.parameters)

    @property
    def static_steps(self) -> int:
        """Return the number of dead load steps."""
        return step_count(self.loads)

    def wanted_gauges(self) -> list[Gauge]:
        """Return the factors' gauges, and the comparison's that need surfaces."""
        return list(dict.fromkeys([*super().wanted_gauges(), *self._own_gauges]))

    def symmetries(self) -> Sequence[Symmetry]:
        """Return the symmetries that the dead loads and the lanes share with the bridge."""
        across = self.loads.is_symmetric and not self.bridge.median_offset
        along = self.loads.is_reversible(self.bridge.layout.length)
        return [
            each for each in super().symmetries() if (across or not each.across) and (along or not each.along)
        ]

    def mesh_plan(self) -> MeshPlan:
        """Return the plan of the factors' mesh, with a face at each tenth point and each limit of a pour."""
        of_factors = set(super().wanted_gauges())
        # Without short slices beside it, the shear under one truck within a span reads up to 9% low.
        gauges = [g for g in self.gauges() if g in of_factors or g.quantity == "shear"]
        return factor_mesh_plan(self.bridge, self.request, gauges, [*self.gauges(), *self._dead_gauges])

    def fe_model(self) -> FeModel:
        """Return the model, less the unit loads of the gauges that only read dead load."""
        return self._whole_model().with_surfaces(len(self.gauges())).with_linear_bars()

    def steps(self) -> dict[str, Any]:
        """Return the dead load steps."""
        steps = dead_load_steps(self.bridge, self.fe_model().mesh, self.loads)
        return steps | {"dead_gauges": [node + 1 for node in self._dead_nodes()]}

    def collect(self, blocks: Sequence[Block]) -> bytes:
        """Check the solve, and pack the factors' surfaces and then every gauge's effects."""
        bridge, model, loads = self.bridge, self.fe_model(), self.loads
        solved = self.checked_surfaces(model, blocks, len(model.unit_loads))
        steps = self._dead_steps(blocks)
        wanted = [*self._own_gauges, *plan.dead_gauges(bridge, loads, self.request)]
        origins = sources(bridge, self.symmetries(), list(steps), wanted)
        sways = nodal_values(blocks, "U2", "WEBENDS", web_ends(bridge, model.mesh), self.static_steps)
        wet = sways[int(loads.fit != "sdlf") : -2].sum(axis=0)
        dead = stage_readings(bridge, loads, origins, steps)
        effects = model_effects(bridge, loads, self.request, solved, origins, dead, wet[..., 0] - wet[..., 1])
        return self.whole(solved).only(super().wanted_gauges()).pack() + effects.pack()

    def rows(self, stored: bytes) -> Rows:
        """Return the rows of the factors' tables and of the comparison's."""
        effects = ModelEffects.unpack(stored)
        if not effects.has_both_sides(self.bridge):
            raise SolveAgain
        further = FurtherResponses(self.bridge, self.loads, self.request, effects.readings)
        rows = {**super().rows(stored), **comparison_rows(self.bridge, self.loads, effects, further)}
        if effects.is_first_release:
            rows[NOTICES] = [*rows[NOTICES], {"text": COARSE_COMPARISON}]
        return rows

    @cached_property
    def _own_gauges(self) -> list[Gauge]:
        bridge = self.bridge
        return [
            *plan.girder_gauges(bridge),
            *plan.member_gauges(bridge),
            *plan.live_gauges(bridge, self.request),
        ]

    @cached_property
    def _dead_gauges(self) -> list[Gauge]:
        """Return the gauges that are solved for dead load alone, less any that one of the factors' serves."""
        wanted = plan.dead_gauges(self.bridge, self.loads, self.request)
        served = sources(self.bridge, self.symmetries(), self.gauges(), wanted) if wanted else {}
        return gauges_to_solve(self.bridge, self.symmetries(), [g for g in wanted if g not in served])

    def _whole_model(self) -> FeModel:
        return assemble(self.bridge, self.mesh_plan(), (*self.gauges(), *self._dead_gauges))

    def _dead_nodes(self) -> list[int]:
        return self._whole_model().constraints.gauge_nodes[len(self.gauges()) :]

    def _dead_steps(self, blocks: Sequence[Block]) -> dict[Gauge, Floats]:
        """Return what each solved gauge reads in the dead load steps."""
        model, count = self.fe_model(), self.static_steps
        readings = read_gauges(model, blocks, len(model.unit_loads) + count)[-count:]
        if self._dead_gauges:
            moves = nodal_values(blocks, "U1", "DEADGAUGES", np.array(self._dead_nodes()), count)
            readings = np.hstack([readings, moves * [scale(gauge) for gauge in self._dead_gauges]])
        return dict(zip((*model.gauges, *self._dead_gauges), readings.T, strict=True))
