"""The commands that write a table check the file for it first, so that no work is done in vain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from spanlab import api
from spanlab.analyses import tables
from spanlab.cli.options import overrides_from
from spanlab.cli.terminal import notice, say, warnings_as_notices
from spanlab.files.output_tables import check_ending, write_table
from spanlab.files.overwriting import check_output
from spanlab.files.text import counted
from spanlab.formulas import columns
from spanlab.store.frames import EXPORTED
from spanlab.studies import fit_tables

if TYPE_CHECKING:
    import pandas as pd

    from spanlab.campaign.cases import Campaign
    from spanlab.campaign.planning import Requirement

RESULT_FILES = [
    EXPORTED,
    *(table for owner in (tables, columns, fit_tables) for table in owner.UNSTORED.values()),
]


def check_table_file(output: Path | None, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse an `output` that is neither .csv nor .xlsx, or that holds anything but an earlier result."""
    if output is not None:
        check_ending(output)
        check_output(output, inputs, RESULT_FILES)


def load_for_table(
    file: Path,
    settings: Sequence[str],
    sample: int | None,
    seed: int,
    output: Path | None,
    requirement: Requirement | None = None,
) -> Campaign:
    """Load the campaign that a table is made from, check `output`, and say which cases were skipped."""
    if output is not None:
        check_ending(output)
    with warnings_as_notices():
        campaign = api.load(file, overrides_from(settings), sample, seed, requirement)
    check_table_file(output, campaign.files)
    for reason, count in campaign.skipped.items():
        notice(f"skipped {counted(count, 'combination')}: {reason}")
    return campaign


def write_rows(rows: pd.DataFrame, output: Path, bridges: int | None = None) -> None:
    """Write a table, and say how many rows it has, and for how many `bridges`."""
    write_table(rows, output)
    whose = "" if bridges is None else f" for {counted(bridges, 'bridge')}"
    say(f"Wrote {counted(len(rows), 'row')}{whose} to {output}")
