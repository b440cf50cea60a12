"""`spanlab rate` gives load ratings by LRFR."""

from typing import Any

import click

from spanlab.cli.design_runs import design_command, factors_option, output_option
from spanlab.cli.options import file_argument, solving_options


@click.command()
@file_argument
@factors_option
@output_option
@solving_options
def rate(**options: Any) -> None:
    """Rate steel girders by LRFR, for HL-93 and for legal, emergency and permit vehicles."""
    design_command("rate", **options)
