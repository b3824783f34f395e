"""Telling a catalog from any other file, which those who write files must do too."""

import contextlib
import os
import sqlite3
from pathlib import Path, PurePath
from urllib.parse import quote_from_bytes

APPLICATION_ID = 0x476F6C79  # "Goly", in the file's header
SIDE_ENDINGS = ("-wal", "-shm", "-journal", ".lock")


def is_catalog(path: Path) -> bool:
    """Tell whether a file bears a catalog's mark. It changes nothing, and makes no side files."""
    if not path.is_file():
        return False
    # Not by open(): closing any other descriptor of the file would drop SQLite's locks on it.
    address = sqlite_uri(path.resolve(), "mode=ro&immutable=1")
    try:
        with contextlib.closing(sqlite3.connect(address, uri=True)) as raw:
            raw.execute("PRAGMA writable_schema = ON")  # tolerates a write under way
            return bool(raw.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID)
    except sqlite3.DatabaseError:
        return False


def sqlite_uri(path: PurePath, options: str) -> str:
    """Return an absolute path as a URI with no host part, which SQLite would refuse.

    >>> from pathlib import PureWindowsPath
    >>> sqlite_uri(PureWindowsPath("//server/share/my night.db"), "mode=ro")
    'file:////server/share/my%20night.db?mode=ro'
    """
    text = path.as_posix()
    rooted = text if text.startswith("/") else f"/{text}"  # a drive letter
    return f"file://{quote_from_bytes(os.fsencode(rooted), safe='/:')}?{options}"
