"""These functions read the keys of checks and ratings that are more than a number or a word."""

from __future__ import annotations

from dataclasses import fields
from itertools import pairwise
from typing import Any

from spanlab.bridge.design.options import CATEGORIES, CHECKS, LoadFactors
from spanlab.bridge.inputs.stations import check_rising, from_cell
from spanlab.errors import SpanlabError
from spanlab.files.text import shown
from spanlab.files.units import plain, read_quantity, tidy
from spanlab.files.values import (
    as_number,
    at,
    read_choices,
    read_entries,
    read_flag,
    read_mapping,
)

LOAD_FACTORS = tuple(field.name for field in fields(LoadFactors))


def read_factor(value: Any, low: float, high: float) -> float:
    """Read a plain number from `low` to `high`."""
    number = as_number(value.replace(",", ".") if isinstance(value, str) else value)
    if number is None or not low <= number <= high:
        raise SpanlabError(f"{shown(value)} cannot be used; give a number from {low:g} to {high:g}")
    return float(number)


def read_share(value: Any, most: float) -> float:
    """Read a share of a whole, which is written as `0.2` or as `20%`."""
    text = str(value).strip().replace(",", ".")
    number = as_number(text.removesuffix("%"))
    if number is not None and 0 <= (share := tidy(number / 100 if text.endswith("%") else number)) <= most:
        return share
    raise SpanlabError(
        f"{shown(value)} cannot be used; give 0 to {most:g}, or 0% to {100 * most:g}% with the sign"
    )


def read_load_factors(value: Any) -> dict[str, float]:
    """Read the load factors that replace the usual ones."""
    factors = {}
    for name, factor in read_mapping(value, (), LOAD_FACTORS).items():
        with at(name):
            factors[name] = read_factor(factor, 0.1, 5)
    return dict(sorted(factors.items()))


def read_category(value: Any) -> str:
    """Read a fatigue detail category, whose prime may be typed in any way."""
    category = plain(str(value)).upper().replace(" ", "").replace("PRIME", "'")
    if category not in CATEGORIES:
        raise SpanlabError(f"{shown(value)} is not a detail category; write one of {', '.join(CATEGORIES)}")
    return category


def read_compact_tub(value: Any) -> bool | str:
    """Read `code`, true or false."""
    try:
        return "code" if str(value).strip().lower() == "code" else read_flag(value)
    except SpanlabError:
        raise SpanlabError(f"{shown(value)} cannot be used; write code, true or false") from None


def read_checks(value: Any) -> list[str]:
    """Read a list of the names of checks."""
    return read_choices(value, CHECKS) if value or isinstance(value, str) else []


def read_stiffeners(value: Any) -> list[dict[str, float]]:
    """Return each zone's `from`, `to` and `spacing`, in feet, by rising station."""
    zones = sorted(read_entries(from_cell(value), 100, _read_zone), key=lambda zone: zone["from"])
    for before, after in pairwise(zones):
        if after["from"] < before["to"] - 1e-7:
            raise SpanlabError(
                f"one zone ends at {before['to']:g} ft and the next starts at {after['from']:g} ft; move one"
            )
    return zones


def _read_zone(entry: Any) -> dict[str, float]:
    read_mapping(entry, ("from", "to", "spacing"))
    start, end = (read_quantity(entry[key], "ft") for key in ("from", "to"))
    spacing = read_quantity(entry["spacing"], "ft", 0.5, 60)
    check_rising(start, end)
    return {"from": start, "to": end, "spacing": spacing}
