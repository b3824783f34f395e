"""The one writer. It adds entries that are not yet there, and keeps the tallies in step."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sqlalchemy import Connection, Table, insert

from golaysets.catalog.lists.marking import Marks
from golaysets.catalog.lists.matching import listed_labels
from golaysets.catalog.store.checksums import MODULUS, checksum, row_words
from golaysets.catalog.store.opening import opened
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.construction.labels import Spelling
from golaysets.core.scopes.batch import Batch, Census
from golaysets.core.scopes.kinds import Kind
from golaysets.core.scopes.peaks import bin_of
from golaysets.core.support.arrays import Flags, Integers, distinct_tuples
from golaysets.db import schema

_ROWS_TO_A_STATEMENT = 300  # several times faster than one, and within any SQLite's limits


class Writer:
    """Call its methods inside `with writer.connection.begin()`."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        with connection.begin():
            self.tallies = {tally.census: tally for tally in read_tallies(connection)}
        self.marks: dict[Census, Marks] = {}
        self._kind_ids = {
            (tally.id, kind): number
            for tally in self.tallies.values()
            for number, kind in tally.kinds.items()
        }

    def open_census(self, census: Census, total_sets: int | None) -> Tally:
        space = census.space
        if census not in self.tallies:
            number = self._insert_one(
                schema.censuses,
                **vars(space),
                level=census.level,
                total_sets=total_sets,
                tail_digits=Spelling(space).tail_digits,
            )
            self.tallies[census] = Tally(number, census, total_sets)
        return self.tallies[census]

    def add(self, batch: Batch) -> None:
        """Record a batch that is sorted by label and has no repeats."""
        tally = self.tallies[batch.census]
        batch = self.marks_of(batch.census).put_on(batch)
        block_of, fresh = np.empty(len(batch), np.int64), np.ones(len(batch), np.bool_)
        unmeasured = fresh.copy()
        words = row_words(batch)
        for prefix, run in batch.blocks():
            block = self.find_block(tally, prefix)
            if block is None:
                block = self.connection.exec_driver_sql(
                    "INSERT INTO blocks (census, prefix, checksum) VALUES (?, ?, ?)",
                    (tally.id, prefix, checksum(words[run])),
                ).lastrowid
            else:
                fresh[run] = self._absent("entries", block, batch.tails[run])
                if batch.peaks is not None:
                    unmeasured[run] = self._absent("peaks", block, batch.tails[run])
                self.connection.exec_driver_sql(
                    f"UPDATE blocks SET checksum = (checksum + ?) % {MODULUS} WHERE id = ?",
                    (checksum(words[run][fresh[run]]), block),
                )
            block_of[run] = block
        kind_ids = np.zeros(len(batch.kinds), np.int64)
        for number in np.flatnonzero(np.bincount(batch.kind_of)).tolist():
            kind_ids[number] = self.kind_id(tally, batch.kinds[number])
        columns = block_of, batch.tails, kind_ids[batch.kind_of]
        self._add_entries(tally, *(column[fresh] for column in columns))
        if batch.peaks is not None:
            unmeasured &= batch.peaks[:, 0] >= 0
            self._add_peaks(*(column[unmeasured] for column in (*columns, *batch.peaks.T)))

    def _add_entries(
        self, tally: Tally, blocks: Integers, tails: Integers, kinds: Integers
    ) -> None:
        self._insert_rows("OR FAIL INTO entries", blocks, tails, kinds)
        pairs, _ = distinct_tuples(np.cumsum(np.diff(blocks, prepend=0) != 0), kinds)
        self._insert_rows("OR IGNORE INTO block_kinds", blocks[pairs], kinds[pairs])
        counts = np.bincount(kinds)
        for kind in np.flatnonzero(counts).tolist():
            tally.counts[kind] += int(counts[kind])
            self.connection.exec_driver_sql(
                "UPDATE kinds SET entries = entries + ? WHERE id = ?", (int(counts[kind]), kind)
            )

    def _add_peaks(self, *columns: Integers) -> None:
        self._insert_rows("OR FAIL INTO peaks", *columns)
        _, _, kinds, _, greatest = columns
        bins = bin_of(greatest)
        cells, cell_of = distinct_tuples(kinds, bins)
        adding = "ON CONFLICT (kind, bin) DO UPDATE SET entries = entries + excluded.entries"
        self._insert_rows(
            "INTO peak_counts", kinds[cells], bins[cells], np.bincount(cell_of), ending=adding
        )

    def marks_of(self, census: Census) -> Marks:
        if census not in self.marks:
            labels = (
                listed_labels(self.connection, census.space) if census.level == "classes" else {}
            )
            self.marks[census] = Marks(census.space, labels)
        return self.marks[census]

    def find_block(self, tally: Tally, prefix: str) -> int | None:
        return self.connection.exec_driver_sql(
            "SELECT id FROM blocks WHERE census = ? AND prefix = ?", (tally.id, prefix)
        ).scalar()

    def kind_id(self, tally: Tally, kind: Kind) -> int:
        if (tally.id, kind) not in self._kind_ids:
            number = self._insert_one(schema.kinds, census=tally.id, entries=0, **kind._asdict())
            self._kind_ids[tally.id, kind] = number
            tally.kinds[number], tally.counts[number] = kind, 0
        return self._kind_ids[tally.id, kind]

    def _insert_rows(self, into: str, *columns: Integers, ending: str = "") -> None:
        """Insert many rows of integers. `OR FAIL` and `OR IGNORE` spare a statement journal."""
        values = np.stack(columns, axis=1).ravel()
        one_row = "(" + ",".join("?" * len(columns)) + ")"
        whole = len(values) - len(values) % (_ROWS_TO_A_STATEMENT * len(columns))
        for rows, part in ((_ROWS_TO_A_STATEMENT, values[:whole]), (1, values[whole:])):
            if len(part):
                parameters = map(tuple, part.reshape(-1, rows * len(columns)).tolist())
                statement = f"INSERT {into} VALUES {','.join([one_row] * rows)} {ending}"
                self.connection.exec_driver_sql(statement, list(parameters))

    def _insert_one(self, table: Table, **values: object) -> int:
        return self.connection.execute(insert(table).values(**values)).lastrowid

    def _absent(self, table: str, block: int, tails: Integers) -> Flags:
        """Tell which of some sorted tails a block lacks, reading about as many rows as asked."""
        most = 4 * len(tails)
        stored = self._tails(table, block, f"BETWEEN {tails[0]} AND {tails[-1]} LIMIT {most}")
        if len(stored) == most:
            stored = self._tails(table, block, f"IN ({','.join(map(str, tails.tolist()))})")
        return ~np.isin(tails, np.array(stored, np.int64))

    def _tails(self, table: str, block: int, condition: str) -> list[int]:
        statement = f"SELECT tail FROM {table} WHERE block = {block} AND tail {condition}"
        return list(self.connection.exec_driver_sql(statement).scalars())


@contextlib.contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """Lock a catalog, creating it if need be, and yield its writer."""
    with opened(path, write=True) as connection:
        yield Writer(connection)
