"""What can go wrong with a catalog file, in words for its user."""

import contextlib
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy.exc import DBAPIError


class StorageError(Exception):
    """The catalog file cannot be used as asked."""


_ADVICE = {
    "FULL": "the disk is full. What was recorded is sound: free some space and run this again",
    "IOERR": (
        "the disk refused a read or write; it may be full or over quota. "
        "What was recorded is sound: make room and run this again"
    ),
    "BUSY": "another program holds it locked; try again when that is done",
    "READONLY": "it cannot be written to",
    "CANTOPEN": "it cannot be opened",
}


@contextlib.contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the errors of SQLite and of the file system into `StorageError`."""
    try:
        yield
    except (DBAPIError, sqlite3.DatabaseError) as error:
        cause = getattr(error, "orig", error)
        code = getattr(cause, "sqlite_errorname", "SQLITE_ERROR").split("_")[1]
        raise StorageError(f"{path}: {_ADVICE.get(code, f'it is damaged ({cause})')}") from error
