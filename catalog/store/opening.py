"""The door to the database: connections, with their errors as the user's errors."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy import Connection

from golaysets.core.support.errors import GolaysetsError
from golaysets.db import connection as database
from golaysets.db.errors import StorageError


@contextlib.contextmanager
def opened(path: Path, *, write: bool = False, lengthy: bool = False) -> Iterator[Connection]:
    try:
        opening = database.writing(path) if write else database.reading(path, lengthy=lengthy)
        with opening as connection:
            yield connection
    except StorageError as error:
        raise GolaysetsError(str(error)) from error


def exists(path: Path) -> bool:
    return not database.is_vacant(path)
