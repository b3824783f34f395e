"""Bringing the stored entries into line when the imported lists change."""

import contextlib
from collections.abc import Iterator

from golaysets.catalog.lists.marking import with_names
from golaysets.catalog.store.tallies import Tally
from golaysets.catalog.store.writer import Writer


@contextlib.contextmanager
def changing_lists(writer: Writer) -> Iterator[None]:
    """Store or drop lists inside this block, and inside one transaction."""
    before = {census: writer.marks_of(census) for census in writer.tallies}
    yield
    writer.marks.clear()
    for census, tally in writer.tallies.items():
        old, new = before[census].names, writer.marks_of(census).names
        for prefix in old.keys() | new.keys():
            if (block := writer.find_block(tally, prefix)) is not None:
                for tail in old[prefix].keys() | new[prefix].keys():
                    _rename(writer, tally, block, tail, new[prefix].get(tail, set()))


def _rename(writer: Writer, tally: Tally, block: int, tail: int, names: set[str]) -> None:
    row, run = "WHERE block = ? AND tail = ?", writer.connection.exec_driver_sql
    old = run(f"SELECT kind FROM entries {row}", (block, tail)).scalar()
    if old is not None and old != (
        new := writer.kind_id(tally, with_names(tally.kinds[old], names))
    ):
        run(f"UPDATE entries SET kind = ? {row}", (new, block, tail))  # triggers keep the counts
        tally.counts[old] -= 1
        tally.counts[new] += 1
