"""A store is a SQLite file, or a PostgreSQL database that is named by a URL."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from spanlab.errors import SpanlabError

if TYPE_CHECKING:
    import sqlalchemy as sa

Location = str | os.PathLike[str]
_URL_FORM = "write postgresql://USER@HOST:PORT/DATABASE, with any password in ~/.pgpass or PGPASSWORD"


@dataclass(frozen=True)
class Address:
    """An address says where a store is."""

    name: str  # for messages: never holds a password
    url: sa.URL | None = field(default=None, repr=False)  # of a PostgreSQL database
    path: Path | None = None  # of a SQLite file

    @property
    def files(self) -> Path:
        """Return the folder for the files of failed cases, and for files that a campaign asks for."""
        if self.path is None:
            return Path("spanlab-files").absolute()
        return self.path.with_name(f"{self.path.stem}-files")

    def redact(self, text: str) -> str:
        """Return the text with the URL's password hidden."""
        for secret in (self.url.password, *self.url.normalized_query.get("password", ())) if self.url else ():
            if secret:
                text = text.replace(secret, "***")
        return text


def address_of(location: Location) -> Address:
    """Read a path or a PostgreSQL URL, or raise SpanlabError."""
    text = os.fspath(location)
    if text.startswith("sqlite:///"):
        text = text.removeprefix("sqlite:///")
    elif "://" in text or text.startswith(("postgres:", "postgresql:")):
        return _server(text)
    return Address(text, path=Path(text).expanduser().absolute())


def _server(text: str) -> Address:
    import sqlalchemy as sa

    # No message here quotes the URL: in a malformed one, the password could be anywhere.
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise SpanlabError(f"the store's URL cannot be read; {_URL_FORM}") from None
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise SpanlabError(f"a store is a SQLite file or a PostgreSQL database; give a path, or {_URL_FORM}")
    if "@" in f"{url.host}{url.database}":
        raise SpanlabError("the store's URL holds more than one @; write one in a password as %40")
    shown = sa.URL.create("postgresql", url.username, None, url.host, url.port, url.database)
    return Address(shown.render_as_string(), url.set(drivername="postgresql+psycopg"))
