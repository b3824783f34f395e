"""Classifications kept in the cache folder, sealed so that a damaged or stale one is ignored."""

import contextlib
import functools
import hashlib
import json
import uuid
from pathlib import Path
from typing import TypeAlias

from golaysets.core.support.cache import cache_folder

# Each class as its least matrix and its number of automorphisms.
Listing: TypeAlias = list[tuple[list[list[int]], int]]


def load_listing(q: int, size: int) -> Listing | None:
    """Return the classification that this very code saved for the order, if there is one."""
    try:
        seal, _, body = _path(q, size).read_bytes().partition(b"\n")
    except OSError:
        return None
    if seal != _seal(q, size, body):
        return None
    return [(matrix, automorphisms) for matrix, automorphisms in json.loads(body)]


def save_listing(q: int, size: int, listing: Listing) -> None:
    """Save a classification in one step, or not at all: the cache is safe to lose."""
    path = _path(q, size)
    draft = path.with_suffix(f".{uuid.uuid4().hex}")
    body = json.dumps(listing, separators=(",", ":")).encode()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(_seal(q, size, body) + b"\n" + body)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _path(q: int, size: int) -> Path:
    return cache_folder() / "butson" / f"q{q}-size{size}.classes"


def _seal(q: int, size: int, body: bytes) -> bytes:
    return hashlib.sha256(_source() + f"{q} {size} ".encode() + body).hexdigest().encode()


@functools.cache
def _source() -> bytes:
    """Return the code of this package, so that any change to it retires what it saved."""
    return b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
