"""Reading entries in label order, a batch at a time."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection

from golaysets.catalog.batch import Batch, batch_rows
from golaysets.catalog.tallies import Tally
from golaysets.core.errors import GolaysetsError

# CROSS JOIN fixes the order of the loops: blocks by prefix, then tails. So nothing is sorted,
# and a block that lacks the wanted kinds is never opened.
_ENTRIES = """
    SELECT b.prefix, e.tail, e.kind FROM blocks AS b CROSS JOIN entries AS e ON e.block = b.id
    WHERE b.census = {census} {condition} ORDER BY b.prefix, e.tail {limit}
"""
_OF_KINDS = """
    AND EXISTS (SELECT 1 FROM block_kinds WHERE block = b.id AND +kind IN ({kinds}))
    AND e.kind IN ({kinds})
"""


def scan(
    connection: Connection,
    tally: Tally,
    kinds: Iterable[int] | None = None,
    limit: int | None = None,
    rows: int | None = None,
) -> Iterator[Batch]:
    """Yield a census's entries: all, or those of some kinds."""
    condition = "" if kinds is None else _OF_KINDS.format(kinds=",".join(map(str, kinds)))
    ending = "" if limit is None else f"LIMIT {limit:d}"
    statement = _ENTRIES.format(census=tally.id, condition=condition, limit=ending)
    cursor = connection.exec_driver_sql(statement).cursor
    assert cursor is not None
    # The driver's own tuples come twice as fast as SQLAlchemy's rows.
    while fetched := cursor.fetchmany(rows or batch_rows(tally.census.space)):
        yield _batch(tally, fetched)


def _batch(tally: Tally, rows: Sequence[Any]) -> Batch:
    prefix_column, tails, kind_ids = zip(*rows, strict=True)
    runs = [(prefix, len(list(run))) for prefix, run in itertools.groupby(prefix_column)]
    prefixes, lengths = zip(*runs, strict=True)
    try:
        distinct, kind_of = np.unique(np.array(kind_ids, np.int64), return_inverse=True)
        kinds = [tally.kinds[kind] for kind in distinct.tolist()]
        tail_array = np.array(tails, np.int64)
    except (KeyError, ValueError):
        raise GolaysetsError(f"the catalog is damaged near the label {prefixes[0]}…") from None
    prefix_of = np.repeat(np.arange(len(runs)), lengths)
    return Batch(tally.census, prefixes, prefix_of, tail_array, kinds, kind_of)
