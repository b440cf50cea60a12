"""This module assembles the `spanlab` command from the modules of `commands`."""

import atexit
import gc
import io
import pkgutil
import sys
import threading
from importlib import import_module
from typing import Any

import click

from spanlab import __version__
from spanlab.cli import commands
from spanlab.cli.options import check_quotes
from spanlab.errors import SpanlabError

TASKS = {
    "Start": ("init", "doctor"),
    "Solve, and manage the cases": ("run", "status", "retry", "cancel"),
    "Design and rate a bridge": ("formulas", "lga", "check", "rate", "buckle"),
    "Read the results": ("show", "export", "report", "vtu", "ingest"),
    "Study many bridges": ("fit", "reproduce"),
}


class CommandsByTask(click.Group):
    """The help lists the commands under their tasks, each with the whole of its first sentence."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write one section of the help for each task."""
        width = max(map(len, self.commands))
        for task, names in TASKS.items():
            rows = [(name.ljust(width), self.commands[name].get_short_help_str(limit=1000)) for name in names]
            with formatter.section(task):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command. Ctrl-C gives exit code 130, since click's own is that of a failed case."""
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(130)


@click.group(
    cls=CommandsByTask,
    epilog="`spanlab COMMAND --help` gives a command's options.",
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(__version__, message="spanlab %(version)s")
def app() -> None:
    """Run finite element campaigns, and get distribution factors and load ratings of girder bridges."""


# Each module of `commands` holds the command of its own name, and imports its heavy parts late.
for _module in pkgutil.iter_modules(commands.__path__):
    app.add_command(getattr(import_module(f"{commands.__name__}.{_module.name}"), _module.name))


def _put_off_garbage_collection() -> None:
    """Spare a short command the search for garbage among its imports, both as they load and at exit."""
    if gc.isenabled():
        gc.disable()
        timer = threading.Timer(3.0, gc.enable)
        timer.daemon = True
        timer.start()
        atexit.register(gc.freeze)


def main() -> None:
    """Run the command line, and turn an expected error into one line and exit code 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name that the console cannot show must not stop a run
    _put_off_garbage_collection()
    try:
        check_quotes(sys.argv[1:])
        app(prog_name="spanlab")
    except SpanlabError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
