"""Bringing the stored entries into line when the imported lists change."""

import contextlib
from collections.abc import Iterator

from golaysets.catalog.lists.matching import listed_labels
from golaysets.catalog.store.scan import stored_entries
from golaysets.catalog.store.writer import Writer


@contextlib.contextmanager
def changing_lists(writer: Writer) -> Iterator[None]:
    """Store or drop lists inside this block, and inside one transaction."""
    connection = writer.connection
    before = {census: listed_labels(connection, census) for census in writer.tallies}
    yield
    writer.marks.clear()
    for census, tally in writer.tallies.items():
        old, new = before[census], listed_labels(connection, census)
        changed = [label for label in old | new if old.get(label) != new.get(label)]
        for batch in stored_entries(connection, tally, changed):
            writer.change_kinds(batch, writer.marks_of(census).put_on(batch))
