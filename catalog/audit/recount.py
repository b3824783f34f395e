"""`golaysets check`: count every row again, and rebuild sets by a route that calls no kernel."""

import collections
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DatabaseError

from golaysets.catalog.audit.outside import check_from_outside
from golaysets.catalog.audit.rebuilding import rebuild
from golaysets.catalog.query.status import completeness, outdated
from golaysets.catalog.store.checksums import checksum, row_words
from golaysets.catalog.store.gathering import gathered
from golaysets.catalog.store.peak_counts import has_peaks, miscounted_bins
from golaysets.catalog.store.scan import block_place
from golaysets.catalog.store.tallies import Tally, is_searched, read_tallies
from golaysets.core.scopes.batch import Batch
from golaysets.core.sequences.space import checked_integer
from golaysets.core.support.arrays import Integers
from golaysets.core.support.drawing import Drawing
from golaysets.core.support.errors import GolaysetsError
from golaysets.core.support.progress import progress_meter
from golaysets.core.support.wording import counted
from golaysets.db import schema

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Audit:
    entries: int
    rebuilt: int
    spaces: list[str]  # whether each is complete, in words
    problems: list[str]  # none if the catalog is sound
    notes: list[str] = field(default_factory=list)  # what else was tested, and what was not


def audit(
    connection: Connection,
    catalog: Path,
    sample: int | None,
    seed: int,
    jobs: int | None,
    progress: bool,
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
        picks = np.sort(np.array(Drawing(seed).sample(total, sample), np.int64))
    problems = list(_total_problems(connection, total))
    notes = list(filter(None, [outdated(tallies, catalog)]))
    with progress_meter("check", total, "entries", shown=progress) as advance:
        for tally in tallies:
            recount = _Recount(connection, tally, picks, advance)
            rebuilt = rebuild(recount.picked_batches, tally.baselines, jobs)
            problems += [*rebuilt.problems, *recount.problems, *_sum_problems(connection, tally)]
            if rebuilt.undecided:
                undecided = counted(rebuilt.undecided, "set")
                notes.append(f"{tally.census}: {undecided} too large to decide the baselines again")
            if sample != 0 and tally.complete:
                outside = check_from_outside(connection, tally, seed)
                problems, notes = problems + outside.problems, notes + outside.notes
            picks = None if picks is None else picks - tally.entries
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = ["and more"]
    spaces = [completeness(tally) for tally in tallies]
    return Audit(total, total if sample is None else min(sample, total), spaces, problems, notes)


def counting_problems(connection: Connection) -> list[str]:
    """Return what is wrong with the file, its counts and its checksums. No set is rebuilt."""
    return audit(connection, Path(), sample=0, seed=0, jobs=1, progress=False).problems


def _total_problems(connection: Connection, total: int) -> Iterator[str]:
    stored = connection.scalar(select(func.count()).select_from(schema.entries))
    if stored != total:
        yield f"there are {stored:,} rows, but the counts say {total:,}"
    if miscounted_bins(connection):
        yield "the PMEPRs do not match their counts"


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
        number_of = {kind: number for number, kind in tally.kinds.items()}
        in_order = select(schema.blocks).filter_by(census=tally.id).order_by("prefix")
        for block in self.connection.execute(in_order):
            place = block_place(tally, block.prefix)
            try:
                batch = gathered(
                    self.connection, tally, block.prefix, block.prefix, with_peaks=self.has_peaks
                )
            except GolaysetsError:
                self.problems.append(f"{place}: a row holds nonsense")
                continue
            kind_ids = [number_of[kind] for kind in batch.kinds]
            counts.update(dict(zip(kind_ids, np.bincount(batch.kind_of).tolist(), strict=True)))
            if checksum(row_words(batch)) != block.checksum:
                self.problems.append(f"{place}: a row was changed, added or deleted")
            listed = select(schema.block_kinds.c.kind).filter_by(block=block.id)
            if not set(kind_ids) <= set(self.connection.scalars(listed)):
                self.problems.append(f"{place}: queries would miss some of these rows")
            if self.picks is None:
                yield batch
            else:
                start, stop = np.searchsorted(self.picks, [seen, seen + len(batch)])
                yield batch.take(self.picks[start:stop] - seen)
            seen += len(batch)
            self.advance(len(batch))
        if counts != collections.Counter(tally.counts):
            self.problems.append(f"{tally.census}: the rows do not match their counts")


def _sum_problems(connection: Connection, tally: Tally) -> Iterator[str]:
    census = tally.census
    if tally.total_sets is None:
        return
    if tally.total_sets != census.rules.total_sets(census.space):
        yield f"{census}: the stored total is not the formula's"
    if tally.sets > tally.total_sets:
        yield f"{census}: the multiplicities add up to more than the formula allows"
    if is_searched(connection, tally.id) and not tally.complete:
        yield f"{census}: the whole search was done, but the multiplicities do not add up"
