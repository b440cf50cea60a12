"""`spanlab check` checks girders to AASHTO LRFD."""

from typing import Any

import click

from spanlab.cli.design_runs import design_command, factors_option, output_option
from spanlab.cli.options import file_argument, solving_options


@click.command()
@file_argument
@factors_option
@click.option("--longest-span", is_flag=True, help="Find the longest span that passes, and what ends it.")
@output_option
@solving_options
def check(longest_span: bool, **options: Any) -> None:
    """Check steel girders to AASHTO LRFD, or find their longest span."""
    design_command("longest_span" if longest_span else "check", **options)
