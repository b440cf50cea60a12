"""This module repeats a published study, and sets our results beside the printed ones."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from spanlab import api
from spanlab.api_types import Reproduction
from spanlab.campaign.cases import Campaign
from spanlab.errors import SpanlabError
from spanlab.files.overwriting import check_output
from spanlab.files.text import shown, suggestion
from spanlab.jobs.job_files import file_errors
from spanlab.jobs.options import settings
from spanlab.resources import DEFAULT_STORE
from spanlab.store.address import Location
from spanlab.studies.published import (
    bare_tub,
    barth,
    field_tests,
    link_slab,
    michaelson,
    nchrp_592_bridge,
    nchrp_592_types,
    phuvoravan,
    tennant,
    white,
)
from spanlab.studies.published.benchmark import Benchmark, Findings, Row, Run

BENCHMARKS = {
    benchmark.name: benchmark
    for source in (
        field_tests,
        barth,
        tennant,
        link_slab,
        michaelson,
        bare_tub,
        phuvoravan,
        white,
        nchrp_592_bridge,
        nchrp_592_types,
    )
    for benchmark in source.BENCHMARKS
}
_PLOT_ENDINGS = (".png", ".svg", ".pdf")


def reproduce(
    name: str,
    *,
    store: Location = DEFAULT_STORE,
    jobs: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    sample: int | None = None,
    seed: int = 0,
    plot: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> Reproduction:
    """Run whatever the store lacks of a benchmark, and set our results beside the published ones.

    Args:
        name: The benchmark, one of those that `spanlab reproduce` lists.
        store: A SQLite file, or a postgresql:// URL.
        jobs: How many solver runs to make at a time; by default, one a core.
        overrides: Values that replace the benchmark's assumptions, where it allows that.
        sample: How many cases of a matrix to take at random.
        seed: Which random sample to take.
        plot: A .png, .svg or .pdf file for the benchmark's plot, if it has one.
        progress: Whether to show progress on standard error.

    Returns:
        What `spanlab reproduce NAME --json` prints. `passed` is False when a row misses its tolerance or a
        case fails, and None when no row has a tolerance.
    """
    if name not in BENCHMARKS:
        raise SpanlabError(f"unknown benchmark {shown(name)}; {suggestion(name, BENCHMARKS)}")
    benchmark = BENCHMARKS[name]
    picture = None if plot is None else _plot_file(benchmark, Path(plot).expanduser())
    campaign = _campaign(benchmark, overrides or {}, sample, seed)
    cases = done = len(campaign.cases)
    solver, options = settings(campaign, jobs=jobs)
    if benchmark.solved:
        done = api.run_loaded(campaign, store, solver, options, progress)["done"]

    # What is left of a matrix can still be summed up. Any other benchmark needs every case.
    run, comparable = Run(campaign, store), done == cases or (benchmark.sampled and done > 0)
    findings = benchmark.compare(run) if comparable else Findings([])
    if picture and benchmark.plot and comparable:
        with file_errors(picture):
            benchmark.plot(run, picture)
    verdicts = [row.passed for row in findings.rows if row.passed is not None]
    result = {
        "name": name,
        "title": benchmark.title,
        "source": benchmark.source,
        "passed": False if done < cases else all(verdicts) if verdicts else None,
        "campaign": campaign.name,
        "cases": cases,
        "done": done,
        "seed": seed if sample or benchmark.sample else None,
        "changed": {key: str(value) for key, value in (overrides or {}).items()},
        "rows": [_row(row) for row in findings.rows],
        "tables": findings.tables,
        "assumptions": benchmark.assumptions,
        "notes": findings.notes,
    }
    return cast(Reproduction, _plain(result))


def _campaign(benchmark: Benchmark, overrides: Mapping[str, Any], sample: int | None, seed: int) -> Campaign:
    if sample is not None and not benchmark.sampled:
        matrices = ", ".join(name for name, other in BENCHMARKS.items() if other.sampled)
        raise SpanlabError(f"{benchmark.name} needs all its cases; --sample is for {matrices}")
    for key in overrides:
        if key not in benchmark.options:
            choices = f"it takes {', '.join(benchmark.options)}" if benchmark.options else "leave --set out"
            raise SpanlabError(f"{shown(key)} cannot be set for {benchmark.name}; {choices}")
    size = benchmark.sample if sample is None else sample
    campaign = api.load(benchmark.file, overrides, size, seed)
    for key in overrides:
        if f"{key}=" in campaign.cases[0].name:  # it became an axis
            raise SpanlabError(f"--set {key}: give one value, as a benchmark's cases are summed up together")
    return campaign


def _plot_file(benchmark: Benchmark, path: Path) -> Path:
    if benchmark.plot is None:
        raise SpanlabError(f"{benchmark.name} has no plot; leave --plot out")
    if path.suffix.lower() not in _PLOT_ENDINGS:
        raise SpanlabError(f"--plot {path}: give a file that ends in {', '.join(_PLOT_ENDINGS)}")
    if not path.parent.is_dir():
        raise SpanlabError(f"--plot {path}: there is no folder {path.parent}; make it first")
    check_output(path)
    return path


def _row(row: Row) -> dict[str, Any]:
    keys = ("quantity", "published", "measured", "recomputed", "ours", "difference", "against", "tolerance")
    return {key: getattr(row, key) for key in (*keys, "side", "passed")}


def _plain(value: Any) -> Any:
    """Return what JSON can hold: no types of numpy's, and None for what a small sample leaves undefined."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    return value
