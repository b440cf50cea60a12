"""This module opens a store, and begins and ends its transactions."""

from __future__ import annotations

import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Protocol

import sqlalchemy as sa

from spanlab.errors import Notice, SpanlabError
from spanlab.store import schema, versions
from spanlab.store.address import Address, Location, address_of
from spanlab.store.postgresql import PostgresqlDatabase
from spanlab.store.roles import share_tables
from spanlab.store.sqlite import SqliteDatabase, check_file
from spanlab.store.suspension import suspend_between_writes

NOTICE_SECONDS = 5.0  # of waiting for another writer, after which the user is told
_FULL = ("disk is full", "disk i/o error", "no space left", "quota exceeded", "could not extend file")


class Database(Protocol):
    """This is what differs between the kinds of database that can hold a store."""

    engine: sa.Engine

    def reading(self, connection: sa.Connection) -> AbstractContextManager[None]:
        """Give a new transaction a consistent view of the store."""

    def try_lock(self, connection: sa.Connection) -> bool:
        """Begin a write, and say whether this writer's turn came within about a second."""

    def prepare_to_run(self) -> None:
        """Set the database up for many writes."""

    def upgrading(self) -> AbstractContextManager[None]:
        """Allow the migrations of an older store to be written."""

    def advice(self, error: sa.exc.DBAPIError) -> str | None:
        """Return what the user can do about an error of the database driver, or None if it is our bug."""

    def close(self) -> None:
        """Close all connections."""


class Store:
    """An open store is safe to share between threads.

    Writers take turns, on both databases and across processes.
    """

    def __init__(self, address: Address) -> None:
        self.address = address
        self.name = address.name
        self._database: Database
        if address.path:
            self._database = SqliteDatabase(address.path, address.name)
        else:
            assert address.url
            self._database = PostgresqlDatabase(address.url)
        self._writing = threading.Lock()  # SQLite's own wait is a sleep, far slower than this
        self._result_tables: dict[str, sa.Table] | None = None
        self._on_close = ExitStack()

    def __enter__(self) -> Store:
        self._on_close.enter_context(suspend_between_writes(self._writing))
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the store's connections."""
        with self._writing:  # SQLite writes its log into the file as it closes
            self._database.close()
        self._on_close.close()

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        """Yield a connection with a consistent view of the store."""
        database = self._database
        with self._explaining(), database.engine.begin() as connection, database.reading(connection):
            yield connection

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        """Yield a connection whose changes land together, with no other writer in between.

        Calls must not be nested.
        """
        with self._writing, self._explaining():
            notice_due = time.monotonic() + NOTICE_SECONDS
            while True:
                with self._database.engine.begin() as connection:
                    if self._database.try_lock(connection):
                        yield connection
                        return
                if time.monotonic() > notice_due:
                    message = f"waiting for another program that is writing to {self.name}"
                    warnings.warn(message, Notice, stacklevel=1)
                    notice_due = float("inf")

    def result_tables(self, connection: sa.Connection) -> dict[str, sa.Table]:
        """Return every table that has a `case_id` column, by name."""
        if self._result_tables is None:
            metadata = sa.MetaData()
            self._result_tables = {
                name: sa.Table(name, metadata, *(sa.Column(c["name"], c["type"]) for c in columns))
                for (_, name), columns in sa.inspect(connection).get_multi_columns().items()
                if any(column["name"] == "case_id" for column in columns)
            }
        return self._result_tables

    def _set_up(self, create: bool) -> bool:
        """Bring the schema up to date, and say whether there is a store."""
        with self.read() as connection:
            revision = versions.revision_of(connection, self.name)
        if revision is None and not create:
            return False
        if create:
            with self._explaining():
                self._database.prepare_to_run()
        if revision != versions.REVISIONS[-1]:
            with self._database.upgrading(), self.write() as connection:
                versions.upgrade(connection)  # Alembic looks again, now that we hold the lock
                self._share(connection)
        elif create and self.address.path is None:  # roles may have been added since
            with self.write() as connection:
                self._share(connection)
        return True

    def _share(self, connection: sa.Connection) -> None:
        if self.address.path is None:
            tables = [versions.VERSION_TABLE, *schema.metadata.tables, *self.result_tables(connection)]
            share_tables(connection, tables)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except sa.exc.DBAPIError as error:
            fix = self._database.advice(error)
            if fix is None:
                raise
            cause = self.address.redact(str(error.orig).strip().partition("\n")[0])
            if any(sign in cause.lower() for sign in _FULL):
                raise SpanlabError(
                    f"cannot write to the store {self.name}: its disk is full or failing ({cause}); "
                    "finished cases are safe, so free some space and run the same command again"
                ) from None
            if "not a database" in cause:
                raise SpanlabError(f"{self.name} is not a spanlab store; give --store another file") from None
            raise SpanlabError(f"cannot use the store {self.name}: {cause}; {fix}") from None


def open_store(location: Location, *, create: bool = False) -> Store:
    """Open a store and bring it up to this version's schema, or raise SpanlabError if there is none."""
    address = address_of(location)
    store = _open(address, create)
    if store is None:
        raise SpanlabError(f"there is no store at {address.name}; run a campaign first, or give --store")
    return store


def open_if_present(location: Location) -> Store | None:
    """Open a store as `open_store` does, or return None if there is none."""
    return _open(address_of(location), create=False)


def _open(address: Address, create: bool) -> Store | None:
    if address.path is not None and not check_file(address.path, address.name, create):
        return None
    with ExitStack() as unless_opened:
        store = Store(address)
        unless_opened.callback(store.close)
        if not store._set_up(create):
            return None
        unless_opened.pop_all()
    return store
