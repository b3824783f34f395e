"""Hidden drafts, in which a file is made before it takes its name."""

import contextlib
import hashlib
import os
import re
import socket
import threading
import time
from collections.abc import Iterator
from pathlib import Path

_DRAFT = re.compile(r"\..+\.golaysets-(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-\d+\.part")
_OLDER_DRAFT = r"\.{name}\.[0-9a-f]{{1,8}}\.part"  # release 1.0 did not say whose it was
_ABANDONED_AFTER = 86_400  # seconds without a write, where its process cannot be asked


@contextlib.contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """Yield a free name beside `target`. What is still there when the block ends is removed."""
    clear_drafts(target)
    owner = f"{_machine()}-{os.getpid()}-{threading.get_native_id()}"
    draft = target.with_name(f".{target.name[:40]}.golaysets-{owner}.part")
    try:
        draft.unlink(missing_ok=True)
        yield draft
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def clear_drafts(target: Path) -> None:
    """Remove the drafts that killed processes left in the folder of `target`."""
    older = re.compile(_OLDER_DRAFT.format(name=re.escape(target.name[:100])))
    for path in target.parent.glob(".*.part"):
        with contextlib.suppress(OSError):
            found = _DRAFT.fullmatch(path.name)
            if found and found["machine"] == _machine():
                if not _is_running(int(found["process"])):
                    path.unlink()
            elif (found or older.fullmatch(path.name)) and _is_abandoned(path):
                path.unlink()


def _is_abandoned(path: Path) -> bool:
    return time.time() - path.stat().st_mtime > _ABANDONED_AFTER


def _is_running(process: int) -> bool:
    import psutil

    try:
        return bool(psutil.Process(process).status() != psutil.STATUS_ZOMBIE)
    except psutil.Error as error:
        return not isinstance(error, psutil.NoSuchProcess)


def _machine() -> str:
    """Name the place in which process numbers mean what they mean here: a host or a container."""
    place = socket.gethostname()
    with contextlib.suppress(OSError):
        place += str(Path("/proc/self/ns/pid").readlink())
    return hashlib.sha256(os.fsencode(place)).hexdigest()[:8]
