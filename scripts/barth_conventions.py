"""Measure how far each convention that Barth's report leaves open moves the four mean factors.

    python scripts/barth_conventions.py [--sample 60] [--seed 0] [--folder DIR]

It solves the sample four times, and a tenth of it twice more on the fine mesh.
With --folder the stores are kept there, and a second run resumes.
"""

import argparse
import math
import tempfile
from collections import defaultdict
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import spanlab
from spanlab.bridge.fe import assembly
from spanlab.bridge.fe.constraints import X
from spanlab.bridge.fe.gauges import GAUGE_LENGTH
from spanlab.bridge.fe.shape_functions import locate, on_face
from spanlab.bridge.inputs.parameters import bridge_from
from spanlab.bridge.inputs.vehicles import truck_or_tandem
from spanlab.bridge.structure.cells import Part
from spanlab.bridge.structure.properties import combined, rectangle
from spanlab.formulas.barth import GAP
from spanlab.loading import load_campaign
from spanlab.studies.benchmarks import BENCHMARKS
from spanlab.studies.fitting.results import prepare
from spanlab.studies.published.barth import SPREADS, as_barth_loaded
from spanlab.studies.published.tub_matrices import KINDS, kind_name

JOB = BENCHMARKS["barth"].file
KEYS = ["case", "position", "lanes"]


def soffit_strain(bridge, mesh, gauge):
    """Gauge the underside of the bottom flat, in place of the mean through its thickness."""
    cells, weights = mesh.section.cells_of(gauge.girder, Part.BOTTOM_FLANGE), defaultdict(float)
    for cell in cells:
        _, y, z = mesh.nodes[mesh.faces[0, cell]].T
        across = cell[z < 1e-9][y[z < 1e-9].argsort()]
        for sign in (-1, 1):
            (i,), (along,) = locate(mesh.stations, np.array([gauge.station + sign * GAUGE_LENGTH / 2]))
            shares = (on_face(along, -1) + 4 * on_face(along, 0) + on_face(along, 1)) / 6
            for node, share in zip(mesh.layers[i][:, across].ravel().tolist(), shares.ravel(), strict=True):
                weights[node] += sign * float(share) / GAUGE_LENGTH / len(cells)
    return [(node, X, weight) for node, weight in weights.items() if abs(weight) > 1e-12]


def pin_across_flange(bridge, mesh, girder, support, side, pin, constraints):
    """Hold the whole width of the bottom flat lengthwise, as the report's section 4.2.4 can be read."""
    nodes = mesh.faces[0, np.unique(mesh.section.cells_of(girder, Part.BOTTOM_FLANGE))]
    constraints.held += [(node, X) for node in nodes[mesh.nodes[nodes, 2] < 1e-9].tolist()]


def section_modulus(bridge, girder, *, height=0.5, haunch_area=False):
    """Return the line girder's section modulus, at `height` flange thicknesses above the soffit."""
    steel = bridge.section
    section = bridge.properties(girder, steel)
    if haunch_area:
        width = 2 * steel.outline.top_width / bridge.modular_ratio
        section = combined(section, rectangle(width, bridge.haunch, steel.depth))
    return section.inertia / (section.centroid - height * steel.thickness)


class Sample:
    def __init__(self, size, seed, folder):
        self.drawn, self.folder = {"sample": size, "seed": seed}, folder
        self.bridges = {c.name: bridge_from(c.parameters) for c in load_campaign(JOB, **self.drawn).cases}

    def factors(self, patch=None, **keys):
        """A patched model has a store of its own, as a solve's identity cannot tell it from the usual one."""
        store = self.folder / f"{patch[1].__name__ if patch else 'usual'}.db"
        name = "-".join(["barth", *keys])
        assembly.assemble.cache_clear()
        with mock.patch(*patch) if patch else nullcontext():
            # One job at a time keeps the decks' writing in this process, where the patch is.
            counts = spanlab.run(JOB, store=store, jobs=1, overrides={"name": name, **keys}, **self.drawn)
        assert counts["done"] == counts["cases"], f"cases failed: see spanlab status --store {store}"
        rows = prepare(spanlab.table("lldf", store, name).query("method == 'tarhini_frederick'")).rows
        return as_barth_loaded(rows).set_index(KEYS)["lldf"]

    def with_line_girder(self, factors, modulus):
        """A factor is in proportion to the line girder's section modulus."""
        places = [(self.bridges[case], int(position == "interior")) for case, position, _ in factors.index]
        return factors * [modulus(*place) / section_modulus(*place) for place in places]


def measure(sample, few):
    usual = sample.factors()
    # The standard mesh is too coarse for the flange's own bending.
    fine, soffit = (
        few.factors(patch, mesh="fine")
        for patch in (None, ("spanlab.bridge.fe.assembly._sum", soffit_strain))
    )

    def at_soffit(bridge, girder):
        return section_modulus(bridge, girder, height=0)

    line_girders = {
        "line girder alone read at the soffit": at_soffit,
        "interior line girder for every girder": lambda bridge, girder: section_modulus(bridge, 1),
        "haunch counted in the line girder": lambda *place: section_modulus(*place, haunch_area=True),
        f"{GAP} in haunch in the line girder": lambda b, g: section_modulus(replace(b, haunch=GAP), g),
    }
    changed = {
        "truck_places: fixed": sample.factors(truck_places="fixed"),
        "flange_strain: edge": sample.factors(flange_strain="edge"),
        "vehicle: truck_or_tandem": sample.factors(vehicle="truck_or_tandem"),
        "those three together": sample.factors(
            truck_places="fixed", flange_strain="edge", vehicle="truck_or_tandem"
        ),
        "bearing_stiffness: 100 kip/ft": sample.factors(bearing_stiffness="100 kip/ft"),
        "pins across the whole flange": sample.factors(
            ("spanlab.bridge.fe.bearings._pin_lengthwise", pin_across_flange)
        ),
        **{name: sample.with_line_girder(usual, modulus) for name, modulus in line_girders.items()},
    }
    ours = means(usual)
    tandems = sum(truck_or_tandem(bridge.spans) == "tandem" for bridge in sample.bridges.values())
    print(f"Means of {len(sample.bridges)} bridges; the tandem governs {tandems}")
    printed = pd.Series({kind_name(*kind): SPREADS[kind][0] for kind in KINDS})
    print(pd.DataFrame({"ours": ours, "printed, of all 9,800": printed}).T.round(3).to_string())
    print("\nChange in each mean, percent")
    changes = pd.DataFrame({name: 100 * (means(factors) / ours - 1) for name, factors in changed.items()})
    for name, factors in (("bridge alone", soffit), ("both", few.with_line_girder(soffit, at_soffit))):
        label = f"{name} read at the soffit, {len(few.bridges)} on the fine mesh"
        changes[label] = 100 * (means(factors) / means(fine) - 1)
    print(changes.T.to_string(float_format="{:+.1f}".format))


def means(factors):
    by_kind = factors.groupby(["position", "lanes"]).mean()
    return pd.Series({kind_name(*kind): by_kind.get(kind, np.nan) for kind in KINDS})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sample", type=int, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--folder", type=Path)
    given = parser.parse_args()
    with nullcontext(given.folder) if given.folder else tempfile.TemporaryDirectory() as folder:
        Path(folder).mkdir(exist_ok=True)
        sizes = (given.sample, math.ceil(given.sample / 10))
        measure(*(Sample(size, given.seed, Path(folder)) for size in sizes))


if __name__ == "__main__":
    main()
