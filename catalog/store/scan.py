"""Reading entries in label order or by PMEPR, a batch at a time.

CROSS JOIN fixes the order of SQLite's loops: blocks by prefix, then tails. So nothing need be
sorted, and a block that lacks the wanted kinds is never opened.
"""

import heapq
import itertools
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection

from golaysets.catalog.store.peak_counts import count_under, has_peaks
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.scopes.batch import Batch, Census, batch_rows
from golaysets.core.support.errors import GolaysetsError

Row = tuple[Any, ...]  # prefix, tail, kind and, where any are measured, the two peaks

_QUICKLY_SORTED = 200_000
_PEAKS = "peaks AS p ON p.block = e.block AND p.tail = e.tail"
_SELECT_PEAKS = "SELECT b.prefix, e.tail, e.kind, e.least, e.greatest"
_BY_INDEX = f"{_SELECT_PEAKS} FROM peaks AS e CROSS JOIN blocks AS b ON b.id = e.block"


def _rows(connection: Connection, statement: str, *parameters: object) -> Iterator[Row]:
    """The driver's own tuples come twice as fast as SQLAlchemy's rows."""
    cursor: Any = connection.exec_driver_sql(statement, parameters).cursor
    return iter(cursor)


def _walk(table: str, join: str, tally: Tally, kinds: Iterable[int] | None) -> str:
    walk = f"FROM blocks AS b CROSS JOIN {table} AS e ON e.block = b.id {join}"
    walk += f" WHERE b.census = {tally.id}"
    if kinds is None:
        return walk
    listed = ",".join(map(str, kinds))
    in_block = f"SELECT 1 FROM block_kinds WHERE block = b.id AND +kind IN ({listed})"
    return f"{walk} AND EXISTS ({in_block}) AND +e.kind IN ({listed})"


def entry_rows(
    connection: Connection,
    tally: Tally,
    kinds: Iterable[int] | None = None,
    only: tuple[str, int] | None = None,
) -> Iterator[Row]:
    """Yield a census's entries: all, those of some kinds, or the one with a prefix and tail."""
    columns, join = "b.prefix, e.tail, e.kind", ""
    if has_peaks(connection, tally.kinds):
        columns, join = (
            f"{columns}, ifnull(p.least, -1), ifnull(p.greatest, -1)",
            f"LEFT JOIN {_PEAKS}",
        )
    walk = _walk("entries", join, tally, kinds)
    walk += " AND b.prefix = ? AND e.tail = ?" if only else ""
    return _rows(connection, f"SELECT {columns} {walk} ORDER BY b.prefix, e.tail", *only or ())


def stored_batch(connection: Connection, census: Census, label: str) -> Batch | None:
    """Return the one entry with a label, if it is stored."""
    for tally in read_tallies(connection):
        if tally.census == census:
            rows = entry_rows(connection, tally, only=census.spelling().split_label(label))
            return next(batches_of(tally, rows), None)
    return None


def unmeasured_rows(
    connection: Connection,
    tally: Tally,
    kinds: Iterable[int],
    after: tuple[str, int] = ("", -1),
    limit: int = -1,
) -> Iterator[Row]:
    walk = _walk("entries", f"LEFT JOIN {_PEAKS}", tally, kinds)
    later = "b.prefix >= ? AND e.tail > CASE b.prefix WHEN ? THEN ? ELSE -1 END"
    statement = f"SELECT b.prefix, e.tail, e.kind {walk} AND {later} AND p.tail IS NULL"
    return _rows(
        connection, f"{statement} ORDER BY b.prefix, e.tail LIMIT ?", after[0], *after, limit
    )


def capped_rows(
    connection: Connection, tally: Tally, kinds: Sequence[int], cap: int
) -> Iterator[Row]:
    """Yield the entries whose greatest PMEPR is within a cap. A few are found by the index."""
    if count_under(connection, kinds, cap) <= _QUICKLY_SORTED:
        source = f"{_BY_INDEX} WHERE e.kind IN ({','.join(map(str, kinds))})"
    else:
        source = f"{_SELECT_PEAKS} {_walk('peaks', '', tally, kinds)}"
    return _rows(connection, f"{source} AND e.greatest <= ? ORDER BY b.prefix, e.tail", cap)


def rows_by_pmepr(
    connection: Connection, kinds: Mapping[int, Sequence[int]], cap: int
) -> Iterator[tuple[int, Row]]:
    """Yield the measured entries, lowest first, each with its key in `kinds`."""
    statement = (
        f"{_BY_INDEX} WHERE e.kind = ? AND e.greatest <= ? ORDER BY e.greatest, b.prefix, e.tail"
    )
    streams = [
        zip(itertools.repeat(key), _rows(connection, statement, kind, cap))
        for key, own in kinds.items()
        for kind in own
    ]
    return heapq.merge(*streams, key=lambda pair: (pair[1][4], pair[0], pair[1]))


def batches_of(tally: Tally, rows: Iterable[Row], step: int | None = None) -> Iterator[Batch]:
    rows, step = iter(rows), step or batch_rows(tally.census.space)
    while fetched := list(itertools.islice(rows, step)):
        yield _batch(tally, fetched)


def _batch(tally: Tally, rows: Sequence[Row]) -> Batch:
    prefix_column = map(operator.itemgetter(0), rows)
    runs = [(prefix, len(list(run))) for prefix, run in itertools.groupby(prefix_column)]
    prefixes, lengths = zip(*runs, strict=True)
    try:
        tails, kind_ids, *peaks = np.array(list(zip(*rows, strict=True))[1:], np.int64)
        distinct, kind_of = np.unique(kind_ids, return_inverse=True)
        kinds = [tally.kinds[kind] for kind in distinct.tolist()]
    except (KeyError, ValueError):
        raise GolaysetsError(f"the catalog is damaged near the label {prefixes[0]}…") from None
    prefix_of = np.repeat(np.arange(len(runs)), lengths)
    return Batch(
        tally.census,
        prefixes,
        prefix_of,
        tails,
        kinds,
        kind_of,
        np.stack(peaks, axis=1) if peaks else None,
    )
