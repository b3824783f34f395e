"""Users' own lists of sets, as a catalog keeps them and matches them with classes.

A set is kept in the least alphabet that it fits, so that a list of binary sets also counts in
the quaternary spaces.
"""

import collections
import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Connection, delete, insert, select

from golaysets.core.arrays import Exponents, exponents
from golaysets.core.baselines import BASELINES
from golaysets.core.errors import GolaysetsError
from golaysets.core.factoring import PRESENTED
from golaysets.core.forms import from_zero
from golaysets.core.given import GivenSet
from golaysets.core.identification import locate
from golaysets.core.invariants import canonical_sets
from golaysets.core.labels import Spelling
from golaysets.core.space import MAX_Q, Space
from golaysets.db.schema import listed_sets, lists

_LONGEST_NAME = 64


@dataclass(frozen=True)
class ImportedList:
    name: str
    source: str
    sets: int
    digest: str  # of its sets, to tell one list from another of the same name


def checked_name(name: str) -> str:
    if name.lower() in (*BASELINES, "new", "unassessed"):
        raise GolaysetsError(f"the name {name!r} is taken by golaysets itself; choose another")
    if (
        not 0 < len(name) <= _LONGEST_NAME
        or not name.isprintable()
        or "," in name
        or name != name.strip()
    ):
        raise GolaysetsError(
            f"a list's name is 1 to {_LONGEST_NAME} printable characters, "
            "with no comma and no space at either end"
        )
    return name


def stored_rows(sets: Iterable[GivenSet]) -> tuple[list[dict[str, Any]], str]:
    """Return the rows for those sets that a class could hold, and their digest."""
    rows, digest = [], hashlib.sha256()
    for given in sets:
        if given.q is None or not isinstance(given.members, np.ndarray):
            continue
        members = from_zero(given.members, given.q)
        step = int(np.gcd.reduce(members, axis=None, initial=given.q))
        if (q := given.q // step) <= MAX_Q:
            size, length = members.shape
            entries = (members // step).astype(np.uint8).tobytes()
            rows.append(
                {"q": q, "size": size, "length": length, "place": given.place, "entries": entries}
            )
            digest.update(f"{q} {size} {length} ".encode() + entries)
    return rows, digest.hexdigest()


def read_lists(connection: Connection) -> list[ImportedList]:
    ordered = select(lists).order_by(lists.c.name)
    return [ImportedList(**row) for row in connection.execute(ordered).mappings()]


def is_absent(connection: Connection, wanted: ImportedList) -> bool:
    """Tell whether a list has yet to be stored. Refuse another list of its name."""
    digest = connection.scalar(select(lists.c.digest).filter_by(name=wanted.name))
    if digest not in (None, wanted.digest):
        raise GolaysetsError(
            f"the catalog has another list named {wanted.name!r}; choose another name, "
            "or drop that one with `golaysets baselines --remove`"
        )
    return digest is None


def store_list(connection: Connection, stored: ImportedList, rows: list[dict[str, Any]]) -> None:
    connection.execute(insert(lists).values(**vars(stored)))
    if rows:
        connection.execute(insert(listed_sets), [row | {"list": stored.name} for row in rows])


def drop_list(connection: Connection, name: str) -> None:
    connection.execute(delete(listed_sets).filter_by(list=name))
    connection.execute(delete(lists).filter_by(name=name))


def _of_shape(
    connection: Connection, q: int, size: int, length: int
) -> tuple[Exponents, list[tuple[str, str]]]:
    """Return the listed sets of a shape that fit in Z_q, each with its list and its place."""
    query = select(listed_sets).filter_by(size=size, length=length).where(q % listed_sets.c.q == 0)
    rows = connection.execute(query.order_by(listed_sets.c.list)).all()
    entries = np.frombuffer(b"".join(row.entries for row in rows), np.uint8).reshape(
        -1, size, length
    )
    scales = np.array([q // row.q for row in rows], np.int16)
    return exponents(entries * scales[:, None, None], q), [(row.list, row.place) for row in rows]


def listed_labels(connection: Connection, space: Space) -> dict[str, set[str]]:
    """Return the labels of a space's classes that hold listed sets, with the lists' names."""
    sets, sources = _of_shape(connection, space.q, space.size, space.length)
    names = collections.defaultdict(set)
    if sources:
        forms, _, progress = locate(space, sets)
        inside = np.flatnonzero(progress == PRESENTED).tolist()
        for label, index in zip(Spelling(space).labels(forms), inside, strict=True):
            names[label].add(sources[index][0])
    return dict(names)


def list_witnesses(connection: Connection, sets: Exponents, q: int) -> list[dict[str, str]]:
    """Return the lists that know each set's class, in the construction or not, and why."""
    listed, sources = _of_shape(connection, q, *sets.shape[1:])
    if not sources:
        return [{} for _ in sets]
    witnesses: dict[bytes, dict[str, str]] = collections.defaultdict(dict)
    for least, (name, place) in zip(canonical_sets(listed, q), sources, strict=True):
        witnesses[least.tobytes()].setdefault(name, f"its class holds the set at {place}")
    return [witnesses.get(least.tobytes(), {}) for least in canonical_sets(sets, q)]
