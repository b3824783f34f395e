"""Finding the classes that lack a PMEPR, without reading all that have one at every start."""

import hashlib
from collections.abc import Iterator

from sqlalchemy import Connection

from golaysets.catalog.store.gathering import block_ranges
from golaysets.catalog.store.ledger import done_numbers, mark_done
from golaysets.catalog.store.peak_counts import count_under
from golaysets.catalog.store.scan import Row, next_unmeasured
from golaysets.catalog.store.tallies import Tally
from golaysets.core.scopes.peaks import cap_units

_ENTRIES_TO_A_RANGE = 2**20


def unmeasured_pages(
    connection: Connection, tally: Tally, kinds: list[int], rows: int
) -> Iterator[list[Row]]:
    """Yield them as they are stored. The writer may commit between two pages.

    A range of blocks that has none gets a done mark, which counts until the census changes.
    """
    counts = [(kind, tally.counts[kind]) for kind in sorted(kinds)]
    state = hashlib.sha256(f"{tally.entries} {_ENTRIES_TO_A_RANGE} {counts}".encode()).hexdigest()
    name = f"measured in census {tally.id}, {state[:32]}"
    with connection.begin():
        if count_under(connection, kinds, cap_units(None)) == sum(count for _, count in counts):
            return
        ranges = block_ranges(connection, tally, _ENTRIES_TO_A_RANGE)
        done = done_numbers(connection, name)
    for number, (first, last) in enumerate(ranges):
        after = start = first, -1
        while number not in done:
            with connection.begin():
                page = next_unmeasured(connection, tally, kinds, after, last, rows)
                if not page and after == start:
                    mark_done(connection, name, [number])
            if not page:
                break
            after = page[-1][:2]
            yield page
