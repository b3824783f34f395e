"""Ending a long statement at a signal. Python hears one only while its main thread runs."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NoReturn

from sqlalchemy import Connection

from golaysets.core.support.threads import stop_check

_STEPS_BETWEEN_LOOKS = 1_000_000  # of SQLite's machine: some hundredths of a second


def listen_during_statements(raw: sqlite3.Connection) -> None:
    """Call back into Python now and then. What a signal raises there ends the statement."""
    raw.set_progress_handler(lambda: None, _STEPS_BETWEEN_LOOKS)


def raise_the_stop() -> NoReturn:
    """Raise what the driver swallowed when a signal ended a statement."""
    stop_check.get()()
    raise KeyboardInterrupt from None


def whole_file_query(connection: Connection, statement: str) -> list[Any]:
    """Return the first column. SQLite walks a whole tree without calling back, so wait outside."""
    raw: Any = connection.connection.driver_connection
    if not connection.in_transaction():
        connection.begin()
    with ThreadPoolExecutor(1) as aside:
        try:
            return aside.submit(lambda: [*connection.exec_driver_sql(statement).scalars()]).result()
        except BaseException:
            raw.interrupt()
            raise
