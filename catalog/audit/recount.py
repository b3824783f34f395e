"""`golaysets check`: count every row again, and rebuild sets by a route that calls no kernel."""

import collections
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DatabaseError

from golaysets.catalog.audit.rebuilding import rebuilding_problems
from golaysets.catalog.query.status import completeness
from golaysets.catalog.store.checksums import checksum, row_words
from golaysets.catalog.store.ledger import done_numbers
from golaysets.catalog.store.peak_counts import has_peaks, miscounted_bins
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.butson import dephased_total
from golaysets.core.construction.choices import count_sets
from golaysets.core.scopes.batch import Batch
from golaysets.core.sequences.space import checked_integer
from golaysets.core.support.arrays import Integers
from golaysets.core.support.errors import GolaysetsError
from golaysets.core.support.progress import progress_meter
from golaysets.db import schema

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Audit:
    entries: int
    rebuilt: int
    spaces: list[str]  # whether each is complete, in words
    problems: list[str]  # none if the catalog is sound


def audit(
    connection: Connection, sample: int | None, seed: int, jobs: int | None, progress: bool
) -> Audit:
    sample = None if sample is None else checked_integer("sample", sample, 0, 2**62)
    jobs = None if jobs is None else checked_integer("jobs", jobs, 1, 1024)
    if faults := _file_faults(connection):
        return Audit(0, 0, [], faults)
    try:
        tallies = read_tallies(connection)
    except GolaysetsError as error:
        return Audit(0, 0, [], [str(error)])
    total = sum(max(tally.entries, 0) for tally in tallies)
    picks = None
    if sample is not None and sample < total:
        picks = np.sort(np.array(random.Random(seed).sample(range(total), sample), np.int64))
    problems: list[str] = []
    stored = connection.scalar(select(func.count()).select_from(schema.entries))
    if stored != total:
        problems.append(f"there are {stored:,} rows, but the counts say {total:,}")
    if miscounted_bins(connection):
        problems.append("the PMEPRs do not match their counts")
    with progress_meter("check", total, "entries", shown=progress) as advance:
        for tally in tallies:
            recount = _Recount(connection, tally, picks, advance)
            problems += rebuilding_problems(recount.picked_batches, jobs)
            problems += [*recount.problems, *_sum_problems(connection, tally)]
            picks = None if picks is None else picks - tally.entries
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = ["and more"]
    rebuilt = total if sample is None else min(sample, total)
    return Audit(total, rebuilt, [completeness(tally) for tally in tallies], problems)


def _file_faults(connection: Connection) -> list[str]:
    try:
        lines = list(connection.exec_driver_sql("PRAGMA integrity_check(5)").scalars())
    except DatabaseError as error:
        lines = [str(error.orig)]
    return [f"the file is damaged: {line}" for line in lines if line != "ok"]


class _Recount:
    """Reads a census block by block, trusting none of its counts."""

    def __init__(
        self,
        connection: Connection,
        tally: Tally,
        picks: Integers | None,
        advance: Callable[[int], object],
    ) -> None:
        self.connection, self.tally, self.picks, self.advance = connection, tally, picks, advance
        self.has_peaks = has_peaks(connection, tally.kinds)
        self.problems: list[str] = []

    def picked_batches(self) -> Iterator[Batch]:
        tally, seen = self.tally, 0
        self.problems = []
        counts: collections.Counter[int] = collections.Counter()
        in_order = select(schema.blocks).filter_by(census=tally.id).order_by("prefix")
        for block in self.connection.execute(in_order):
            try:
                batch, kind_ids = self._read(block.id, block.prefix)
            except (KeyError, ValueError):
                self.problems.append(f"{block.prefix}…: a row holds nonsense")
                continue
            counts.update(dict(zip(kind_ids, np.bincount(batch.kind_of).tolist(), strict=True)))
            if checksum(row_words(batch)) != block.checksum:
                self.problems.append(f"{block.prefix}…: a row was changed, added or deleted")
            listed = select(schema.block_kinds.c.kind).filter_by(block=block.id)
            if not set(kind_ids) <= set(self.connection.scalars(listed)):
                self.problems.append(f"{block.prefix}…: queries would miss some of these rows")
            if self.picks is None:
                yield batch
            else:
                start, stop = np.searchsorted(self.picks, [seen, seen + len(batch)])
                yield batch.take(self.picks[start:stop] - seen)
            seen += len(batch)
            self.advance(len(batch))
        if counts != collections.Counter(tally.counts):
            self.problems.append(f"{tally.census.space}: the rows do not match their counts")

    def _read(self, block: int, prefix: str) -> tuple[Batch, list[int]]:
        """Long strings cross from SQLite several times faster than as many rows."""
        source, columns = "entries AS e", ["e.tail", "e.kind"]
        if self.has_peaks:
            source += " LEFT JOIN peaks AS p USING (block, tail, kind)"
            columns += ["ifnull(p.least, -1)", "ifnull(p.greatest, -1)"]
        gathered = ", ".join(f"group_concat({column})" for column in columns)
        joined = self.connection.exec_driver_sql(
            f"SELECT {gathered} FROM {source} WHERE e.block = ?", (block,)
        )
        tails, kinds, *peaks = np.array(
            [np.fromstring(text or "", np.int64, sep=",") for text in joined.one()]
        )
        distinct, kind_of = np.unique(kinds, return_inverse=True)
        held = [self.tally.kinds[kind] for kind in distinct.tolist()]
        batch = Batch(
            self.tally.census,
            [prefix],
            np.zeros_like(tails),
            tails,
            held,
            kind_of,
            np.stack(peaks, axis=1) if peaks else None,
        )
        return batch, distinct.tolist()


def _sum_problems(connection: Connection, tally: Tally) -> Iterator[str]:
    space = tally.census.space
    if tally.total_sets is not None:
        dephased = dephased_total(space.q, space.size)
        if tally.total_sets != count_sets(space, dephased):
            yield f"{space}: the stored total is not the formula's"
    if tally.total_sets is not None and tally.sets > tally.total_sets:
        yield f"{space}: the multiplicities add up to more than the formula allows"
    for plan in connection.execute(select(schema.plans).filter_by(census=tally.id)).all():
        is_whole = not plan.settings and len(done_numbers(connection, plan.id)) == plan.slices
        if is_whole and not tally.complete:
            yield f"{space}: the whole search was done, but the multiplicities do not add up"
