"""`spanlab rate` gives load ratings by LRFR."""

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
@output_option
@store_option
@jobs_option
@host_option
@hosts_option
@set_option
@sample_option
@seed_option
@units_option
def rate(
    file: Path,
    factors: str,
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
    """Rate steel girders by LRFR, for HL-93 and for legal, emergency and permit vehicles."""
    design_command(
        "rate",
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
