"""`spanlab reproduce` repeats a published study."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from spanlab.cli.interrupts import interruptible
from spanlab.cli.options import PATH, jobs_option, overrides_from, seed_option, set_option, store_option


@click.command()
@click.argument("name", required=False, help="A benchmark. Leave it out to list them.")
@store_option
@jobs_option
@set_option
@click.option("--sample", type=int, metavar="N", help="Run a random N of a matrix.")
@seed_option
@click.option("--plot", type=PATH, metavar="FILE", help="Write the benchmark's plot, if it has one.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead.")
def reproduce(
    name: str | None,
    store: str,
    jobs: int | None,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Repeat a published study, and set our results beside its own. Run it again to resume."""
    with interruptible("finished cases are stored"):
        from spanlab.cli import terminal
        from spanlab.cli.views.benchmark import show_list, show_result
        from spanlab.files.text import counted
        from spanlab.studies import benchmarks

        if name is None:
            keys = ("name", "title", "source")
            listed = [{key: getattr(each, key) for key in keys} for each in benchmarks.BENCHMARKS.values()]
            print(json.dumps(listed, indent=2)) if as_json else show_list(listed)
            return
        overrides = overrides_from(settings)
        with terminal.warnings_as_notices(of_jobs=True):
            result = benchmarks.reproduce(
                name,
                store=store,
                jobs=jobs,
                overrides=overrides,
                sample=sample,
                seed=seed,
                plot=plot,
                progress=True,
            )
    if as_json:
        print(json.dumps(result, indent=2))
    else:
        show_result(result)
    if left := result["cases"] - result["done"]:
        terminal.notice(f"{counted(left, 'case')} did not finish; `spanlab status` says why")
        sys.exit(1)
