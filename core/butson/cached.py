"""Classifications kept in the cache, under a name that any change to this package retires."""

import functools
import hashlib
import json
from pathlib import Path
from typing import TypeAlias

from golaysets.core.support.on_disk import cache

# Each class as its least matrix and its number of automorphisms.
Classification: TypeAlias = list[tuple[list[list[int]], int]]


def load_listing(q: int, size: int) -> Classification | None:
    """Return the classification that this very code saved for the order, if there is one."""
    if (body := cache.load(_name(q, size))) is None:
        return None
    return [(matrix, automorphisms) for matrix, automorphisms in json.loads(body)]


def save_listing(q: int, size: int, listing: Classification) -> None:
    cache.save(_name(q, size), json.dumps(listing, separators=(",", ":")).encode())


def _name(q: int, size: int) -> str:
    return f"butson/q{q}-size{size}-{hashlib.sha256(_source()).hexdigest()[:16]}.classes"


@functools.cache
def _source() -> bytes:
    return b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
