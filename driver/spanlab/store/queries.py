"""These functions answer questions about the cases in a store, as plain data."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import compress
from typing import Any

import sqlalchemy as sa

from spanlab.errors import SpanlabError
from spanlab.store.database import Store
from spanlab.store.schema import DONE, FAILED, PENDING, campaigns, cases, solves

JOINED = cases.join(campaigns).join(solves)


def campaign_names(store: Store) -> list[str]:
    """List the store's campaigns in alphabetical order."""
    with store.read() as connection:
        return sorted(connection.scalars(sa.select(campaigns.c.name)))


def in_plan(store: Store, campaign: str | None) -> sa.ColumnElement[bool]:
    """Return the condition on JOINED that picks the present cases of one campaign, or of all."""
    if campaign is None:
        return cases.c.planned == sa.true()
    if campaign not in (names := campaign_names(store)):
        raise SpanlabError(f"{store.name} has no campaign {campaign!r}; it has: {', '.join(names) or 'none'}")
    return sa.and_(cases.c.planned, campaigns.c.name == campaign)


def counts(store: Store, campaign: str | None = None) -> dict[str, int]:
    """Count the cases in each state, and the solver runs, of one campaign or of all."""
    by_state = sa.select(cases.c.state, sa.func.count()).select_from(cases.join(campaigns))
    by_state = by_state.where(in_plan(store, campaign)).group_by(cases.c.state)
    runs = sa.select(sa.func.sum(solves.c.solver_runs))
    if campaign is not None:
        used = sa.select(cases.c.solve_id).join(campaigns).where(campaigns.c.name == campaign)
        runs = runs.where(solves.c.id.in_(used))
    with store.read() as connection:
        states = {state: count for state, count in connection.execute(by_state)}
        return {
            "cases": sum(states.values()),
            **{state: states.get(state, 0) for state in (DONE, FAILED, PENDING)},
            "solver_runs": int(connection.scalar(runs) or 0),
        }


def describe_cases(
    store: Store, campaign: str | None, *conditions: sa.ColumnElement[bool], limit: int | None = None
) -> list[dict[str, Any]]:
    """Describe the cases that meet the conditions, with their solves, in the order of their plans."""
    query = sa.select(
        cases.c.id,
        cases.c.name.label("case"),
        campaigns.c.name.label("campaign"),
        campaigns.c.model,
        campaigns.c.units,
        *cases.c["parameters", "state", "message", "solve_id"],
        *solves.c["solver", "solver_version", "model_version", "host", "seconds", "files"],
    )
    query = query.select_from(JOINED).where(in_plan(store, campaign), *conditions)
    with store.read() as connection:
        rows = connection.execute(query.order_by(campaigns.c.id, cases.c.number).limit(limit))
        return [dict(row) for row in rows.mappings()]


def failures(store: Store, campaign: str | None, limit: int) -> list[dict[str, Any]]:
    """Describe the first failed cases."""
    return describe_cases(store, campaign, cases.c.state == FAILED, limit=limit)


def messages(store: Store, campaign: str | None) -> list[tuple[str, str]]:
    """Return the name and the message of each done case that carries notices."""
    query = sa.select(cases.c.name, cases.c.message).select_from(cases.join(campaigns))
    query = query.where(in_plan(store, campaign), cases.c.state == DONE, cases.c.message.is_not(None))
    with store.read() as connection:
        return [(name, message) for name, message in connection.execute(query.order_by(cases.c.number))]


def with_files(store: Store, campaign: str | None, limit: int) -> list[dict[str, Any]]:
    """Describe the first finished cases that have kept files."""
    return describe_cases(store, campaign, cases.c.state == DONE, solves.c.files.is_not(None), limit=limit)


def find_case(store: Store, name: str | None, campaign: str | None = None) -> dict[str, Any]:
    """Describe the case of this name, or the only case there is."""
    found = describe_cases(store, campaign, *([] if name is None else [cases.c.name == name]), limit=4)
    if len(found) == 1:
        return found[0]
    if found and name is not None:
        names = ", ".join(case["campaign"] for case in found)
        raise SpanlabError(f"several campaigns have a case {name!r} ({names}); pick one with --campaign")
    if found:
        raise SpanlabError(f"{store.name} has several cases; name one, such as {found[0]['case']!r}")
    query = sa.select(cases.c.name).select_from(JOINED).where(in_plan(store, campaign)).limit(2000)
    with store.read() as connection:
        close = get_close_matches(name or "", list(connection.scalars(query)), n=1)
    hint = f"did you mean {close[0]!r}?" if close else "`spanlab export --table cases` lists them"
    raise SpanlabError(f"{store.name} has no case {name!r}; {hint}")


def sort_order(table: str, columns: Iterable[str]) -> list[str]:
    """List the columns to sort by: from the left, but last the one that the table is named after."""
    return sorted(columns, key=lambda column: f"_{table}".endswith(f"_{column}"))


def results_of(store: Store, case_id: int, limit: int) -> dict[str, list[dict[str, Any]]]:
    """Return a case's first `limit` rows in every result table that has any."""
    results = {}
    with store.read() as connection:
        tables = sorted(store.result_tables(connection).items())
        # Most tables have none, and one query finds that out far sooner than one for each.
        asked = sa.select(*(sa.exists().where(table.c.case_id == case_id) for _, table in tables))
        for name, table in compress(tables, connection.execute(asked).one()):
            columns = [column for column in table.c if column.name != "case_id"]
            order = [table.c[key] for key in sort_order(name, (column.name for column in columns))]
            query = sa.select(*columns).where(table.c.case_id == case_id).order_by(*order).limit(limit)
            results[name] = [dict(row) for row in connection.execute(query).mappings()]
    return results


def has_rows(store: Store, name: str, campaign: str | None) -> bool:
    """Say whether a result table has a row for a present case of one campaign, or of any."""
    chosen = in_plan(store, campaign)
    with store.read() as connection:
        table = store.result_tables(connection)[name]
        joined = cases.join(campaigns).join(table, table.c.case_id == cases.c.id)
        return connection.scalar(sa.select(cases.c.id).select_from(joined).where(chosen).limit(1)) is not None
