"""Opening a catalog file: to read, beside any number of others, or to write, alone."""

import contextlib
import os
import sqlite3
import uuid
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event

from golaysets.db.errors import StorageError, explained
from golaysets.db.older_formats import show_as_newest
from golaysets.db.schema import APPLICATION_ID, FORMAT_VERSION

_NETWORK_FILE_SYSTEMS = (
    *("nfs", "cifs", "smb", "afs", "9p", "fuse"),
    *("lustre", "gpfs", "beegfs", "ceph", "gluster", "panfs", "weka"),
)


@contextlib.contextmanager
def reading(path: Path) -> Iterator[Connection]:
    """Yield one consistent view of a catalog, whatever a search writes meanwhile."""
    format_version(path)
    with explained(path), _reader(path).connect() as connection:
        connection.begin()
        yield connection


@contextlib.contextmanager
def writing(path: Path) -> Iterator[Connection]:
    """Yield the only writing connection to a catalog, which is created or migrated first."""
    if not is_vacant(path):
        format_version(path)  # refuse a stranger's file before anything is made beside it
    with _lock(path), explained(path):
        if is_vacant(path):
            _create(path)
        settings = {"journal_mode": _journal_mode(path), "cache_size": -64_000}
        # With a write-ahead log, a power cut can then lose the last commits but harm nothing.
        settings["synchronous"] = "normal" if settings["journal_mode"] == "wal" else "full"
        engine = _engine(path, "mode=rw", "BEGIN IMMEDIATE", **settings, journal_size_limit=2**26)
        with engine.connect() as connection:
            if format_version(path) < FORMAT_VERSION:
                _migrate(connection)
            yield connection


def is_vacant(path: Path) -> bool:
    """Tell whether a catalog can be created at `path` with nothing lost."""
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def format_version(path: Path) -> int:
    """Return a catalog's format version. Refuse what is missing, no catalog, or too new."""
    if not path.exists():
        raise StorageError(f"there is no catalog at {path}; `golaysets search` makes one")
    # Not by open(): closing any other descriptor of the file would drop SQLite's locks on it.
    probe = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
    try:
        with contextlib.closing(sqlite3.connect(probe, uri=True)) as raw:
            raw.execute("PRAGMA writable_schema = ON")  # tolerates a checkpoint under way
            is_ours = raw.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID
    except sqlite3.DatabaseError:
        is_ours = False
    if not is_ours:
        raise StorageError(
            f"{path} is no golaysets catalog, or is unreadable; it was left as it is"
        )
    with explained(path), _reader(path).connect() as connection:
        version = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
        revision = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if version > FORMAT_VERSION or revision != str(version):
        raise StorageError(f"{path} is from a newer golaysets; upgrade to open it")
    return int(version)


def _reader(path: Path) -> Engine:
    real = path.resolve()
    # A reader of a write-ahead log must be able to make files beside it, unless nothing changes.
    frozen = not os.access(real.parent, os.W_OK) and not Path(f"{real}-wal").exists()
    frozen = frozen and _journal_mode(path) == "wal"
    return _engine(path, "mode=ro&immutable=1" if frozen else "mode=rw", "BEGIN", query_only="on")


def _engine(path: Path, options: str, begin: str, **pragmas: object) -> Engine:
    def connect() -> sqlite3.Connection:
        address = f"{path.resolve().as_uri()}?{options}"
        # The driver's own transaction handling skips DDL and SELECT, so we emit BEGIN ourselves.
        raw = sqlite3.connect(address, uri=True, isolation_level=None, timeout=60)
        if "query_only" in pragmas:
            show_as_newest(raw)
        for name, value in pragmas.items():
            raw.execute(f"PRAGMA {name} = {value}")
        return raw

    engine = create_engine(URL.create("sqlite"), creator=connect, poolclass=NullPool)
    event.listen(engine, "begin", lambda connection: connection.exec_driver_sql(begin))
    return engine


def _journal_mode(path: Path) -> str:
    """A write-ahead log needs shared memory, which network file systems do not give."""
    chosen = os.environ.get("GOLAYSETS_JOURNAL", "").lower()
    if chosen not in ("", "wal", "delete"):
        raise StorageError(f"GOLAYSETS_JOURNAL must be wal or delete, not {chosen!r}")
    return chosen or ("delete" if _file_system(path).startswith(_NETWORK_FILE_SYSTEMS) else "wal")


def _file_system(path: Path) -> str:
    import psutil

    real = path.resolve()
    above = [m for m in psutil.disk_partitions(all=True) if real.is_relative_to(m.mountpoint)]
    return sorted(above, key=lambda mount: len(mount.mountpoint))[-1].fstype if above else ""


@contextlib.contextmanager
def _lock(path: Path) -> Iterator[None]:
    """The operating system holds this lock, so it ends with its process, however that dies."""
    from filelock import FileLock, Timeout

    if not path.resolve().parent.is_dir():
        raise StorageError(f"{path}: the folder {path.parent} does not exist")
    try:
        held = FileLock(f"{path.resolve()}.lock").acquire(timeout=1)
    except Timeout:
        raise StorageError(
            f"{path} is in use: another search, or another command that writes, is running on it. "
            "Wait for it, or use a second --catalog and merge the two"
        ) from None
    except OSError as error:
        raise StorageError(f"{path} cannot be written to: {error.strerror}") from None
    with held:
        yield


def _create(path: Path) -> None:
    """Build the catalog aside and move it into place, so that none is ever half made."""
    real = path.resolve()
    draft = real.with_name(f".{real.name[:100]}.{uuid.uuid4().hex[:8]}.part")
    try:
        settings = {"journal_mode": "off", "page_size": 8192, "application_id": APPLICATION_ID}
        with _engine(draft, "mode=rwc", "BEGIN", **settings).connect() as connection:
            _migrate(connection)
        # SQLite would replay the log of a deleted catalog into this one.
        for ending in ("wal", "shm", "journal"):
            Path(f"{real}-{ending}").unlink(missing_ok=True)
        draft.replace(real)
    finally:
        draft.unlink(missing_ok=True)


def _migrate(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "golaysets.db:migrations")
    with connection.begin():
        command.upgrade(config, str(FORMAT_VERSION))
        connection.exec_driver_sql(f"PRAGMA user_version = {FORMAT_VERSION}")
