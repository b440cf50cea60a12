"""`spanlab check` checks girders to AASHTO LRFD."""

from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.design_runs import design_command, factors_option, output_option
from spanlab.cli.options import (
    file_argument,
    host_option,
    hosts_option,
    jobs_option,
    sample_option,
    seed_option,
    set_option,
    store_option,
    units_option,
)


@click.command()
@file_argument
@factors_option
@click.option("--longest-span", is_flag=True, help="Find the longest span that passes, and what ends it.")
@output_option
@store_option
@jobs_option
@host_option
@hosts_option
@set_option
@sample_option
@seed_option
@units_option
def check(
    file: Path,
    factors: str,
    longest_span: bool,
    output: Path | None,
    store: str,
    jobs: int | None,
    host: Sequence[str],
    hosts: str | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    units: str,
) -> None:
    """Check steel girders to AASHTO LRFD, or find their longest span."""
    design_command(
        "longest_span" if longest_span else "check",
        file,
        output,
        factors=factors,
        store=store,
        jobs=jobs,
        host=host,
        hosts=hosts,
        settings=settings,
        sample=sample,
        seed=seed,
        units=units,
    )
