"""Several commands share these options."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from spanlab.errors import SpanlabError
from spanlab.resources import DEFAULT_STORE

PATH = click.Path(path_type=Path)
file_argument = click.argument("file", type=PATH, help="A YAML campaign, or a CSV or Excel table of bridges.")
jobs_option = click.option(
    "--jobs", type=int, metavar="N", help="Solver runs at a time.  [default: one a core]"
)
host_option = click.option(
    "--host",
    multiple=True,
    metavar="NAME",
    help="Solve on this host. May be repeated; `local` is this machine.",
)
solver_option = click.option("--solver", metavar="NAME", help="calculix, abaqus, or the file of a profile.")
sample_option = click.option("--sample", type=int, metavar="N", help="Take a random N of the cases.")
seed_option = click.option("--seed", default=0, metavar="K", help="Which random sample.")
units_option = click.option("--units", default="us", metavar="us|si", help="The units of the results.")
store_option = click.option(
    "--store", default=DEFAULT_STORE, metavar="PATH|URL", help="A SQLite file, or a postgresql:// URL."
)
campaign_option = click.option("--campaign", metavar="NAME", help="Only this campaign of the store.")
hosts_option = click.option(
    "--hosts", metavar="FILE", help="The hosts file.  [default: ~/.config/spanlab/hosts.yaml]"
)
set_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="Replace a value of the file. May be repeated.",
)


def solving_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options with which it chooses its bridges, solves them, and gives their results."""
    options = (
        store_option,
        jobs_option,
        host_option,
        hosts_option,
        set_option,
        sample_option,
        seed_option,
        units_option,
    )
    for option in reversed(options):
        command = option(command)
    return command


def check_quotes(words: Sequence[str]) -> None:
    """Refuse `--set span=56 ft` without quotes, where the shell has parted the value from its unit."""
    for option, value, after in zip(words, words[1:], words[2:], strict=False):
        if option in ("--set", "--timeout") and value[-1:].isdigit():
            from spanlab.files.units import find_unit

            if find_unit(after) and not os.path.isfile(after):
                raise SpanlabError(f'a value with a space needs quotes; write {option} "{value} {after}"')


def overrides_from(settings: Sequence[str]) -> dict[str, str]:
    """Read the KEY=VALUE texts of `--set` into a mapping."""
    overrides: dict[str, str] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise SpanlabError(f'--set {setting}: write KEY=VALUE, such as --set "span=60 ft"')
        if key in overrides:
            raise SpanlabError(f"--set {key} is given twice; for several values write {key}=[a, b]")
        overrides[key] = value
    return overrides
