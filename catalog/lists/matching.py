"""Which classes hold the sets of users' lists."""

import collections

import numpy as np
from sqlalchemy import Connection, select

from golaysets.core.construction.factoring import PRESENTED, locate
from golaysets.core.construction.labels import Spelling
from golaysets.core.equivalence.invariants import canonical_sets
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents, exponents
from golaysets.db.schema import listed_sets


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
