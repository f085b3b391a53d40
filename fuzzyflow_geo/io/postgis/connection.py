"""One read-only transaction, with errors that hold no password."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.secrets import DatabaseAddress

try:
    import psycopg
    from psycopg import sql
    from psycopg.conninfo import conninfo_to_dict
except ImportError:
    raise InputError(
        "Reading from PostGIS needs the postgis extra. In the folder that you installed "
        'fuzzyflow-geo from, run: pip install ".[postgis]"'
    ) from None

__all__ = ["Database", "connected", "sql"]

CONNECT_SECONDS = 15
LOCK_SECONDS = 60
_MALFORMED = (
    "The database address cannot be read, and is not shown as it may hold a password. Write it as "
    "postgresql://USER@HOST:PORT/DATABASE, and put the password in PGPASSWORD or ~/.pgpass. "
    "In an address, write @ / ? & and % in a name or password as %40 %2F %3F %26 and %25."
)
_PREPARE = sql.SQL("""
    SELECT set_config('lock_timeout', {}, true), set_config('extra_float_digits', '3', true),
        set_config('search_path', concat_ws(',', nullif(current_setting('search_path'), ''),
            extnamespace::regnamespace), true)
    FROM pg_extension WHERE extname = 'postgis'
""").format(f"{LOCK_SECONDS}s")


class Database:
    """An open transaction, in which every query sees the same data."""

    def __init__(self, connection: psycopg.Connection[Any], label: str) -> None:
        self._connection, self.label = connection, label

    def rows(self, query: sql.SQL | sql.Composed, source: str | None = None) -> list[Any]:
        """Run a query. `source` names the table in a message."""
        try:
            return self._connection.execute(query).fetchall()
        except psycopg.Error as error:
            cause = _cause(error)
        # Raised out here, so as not to carry psycopg's error, which holds the connection.
        raise InputError(
            f"{source or self.label} cannot be read ({cause}). Check that it opens in QGIS or "
            "psql as the same user."
        )


@contextmanager
def connected(address: DatabaseAddress) -> Iterator[Database]:
    """Yield a database that has PostGIS. Nothing is ever committed."""
    with closing(_connect(address)) as connection:
        connection.read_only = True
        connection.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        database = Database(connection, str(address))
        if not database.rows(_PREPARE):
            raise InputError(f"{address} has no PostGIS extension. Check the database's name.")
        yield database


def _connect(address: DatabaseAddress) -> psycopg.Connection[Any]:
    if address.url is None or any("\0" in secret for secret in address.secrets.values()):
        raise InputError(_MALFORMED)
    try:
        settings: dict[str, Any] = conninfo_to_dict(address.url)
        if "PGCONNECT_TIMEOUT" not in os.environ:
            settings.setdefault("connect_timeout", CONNECT_SECONDS)
        settings |= {"client_encoding": "utf8", "fallback_application_name": "fuzzyflow-geo"}
        return psycopg.connect(**settings, **address.secrets)  # type: ignore[arg-type]
    except psycopg.OperationalError as error:
        message = (
            f"{address} cannot be opened ({_cause(error)}). Check the address, and the password "
            "in PGPASSWORD or ~/.pgpass."
        )
    except (psycopg.Error, TypeError, ValueError):
        # The setting that libpq would quote may be the tail of a password with & in it.
        message = _MALFORMED
    raise InputError(message)


def _cause(error: psycopg.Error) -> str:
    lines = (error.diag.message_primary or str(error)).strip().splitlines() or ["no cause is given"]
    return " ".join(lines[0].rpartition("failed: ")[2].split()).rstrip(".")[:300]
