"""The listing of the entries that a catalog holds."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator

from sqlalchemy import Connection

from golaysets.catalog.query.filters import Filters
from golaysets.catalog.query.listing import baselines_of, checked_limit, meaning_of_new, query_line
from golaysets.catalog.query.status import completeness, search_command
from golaysets.catalog.store.peak_counts import count_under
from golaysets.catalog.store.scan import (
    Row,
    batches_of,
    capped_rows,
    entry_rows,
    rows_by_pmepr,
    unmeasured_rows,
)
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.baselines.names import BASELINES
from golaysets.core.scopes.batch import Batch, Census
from golaysets.core.scopes.peaks import cap_units
from golaysets.core.sequences.space import Space

_OF_NEW_FAMILIES = (
    "A new family may still hold classes that are `reducible` or in an imported list."
)


class StoredListing:
    """The entries of a catalog that pass some filters."""

    def __init__(
        self,
        connection: Connection,
        filters: Filters,
        limit: int | None,
        tallies: list[Tally] | None = None,
    ) -> None:
        self.connection, self.filters, self.limit = connection, filters, limit
        self.limit_or_all = checked_limit(limit)
        self.baselines = baselines_of(connection)
        filters.check_names(self.baselines)
        self.tallies = [
            t for t in tallies or read_tallies(connection) if filters.admits_census(t.census)
        ]

    def kinds(self, tally: Tally) -> list[int]:
        space = tally.census.space
        held = (number for number, count in tally.counts.items() if count)
        return [number for number in held if self.filters.admits(space, tally.kinds[number])]

    @property
    def expected_count(self) -> int:
        return self.count()

    def count(self) -> int:
        total = (
            self._all_count()
            if self.filters.max_pmepr is None
            else self._measured_count(self.filters.max_pmepr)
        )
        return min(total, self.limit_or_all)

    def unmeasured_count(self) -> int:
        return self._all_count() - self._measured_count(None)

    def _all_count(self) -> int:
        return sum(tally.counts[kind] for tally in self.tallies for kind in self.kinds(tally))

    def _measured_count(self, cap: float | None) -> int:
        kinds = [kind for tally in self.tallies for kind in self.kinds(tally)]
        return count_under(self.connection, kinds, cap_units(cap))

    def batches(self) -> Iterator[Batch]:
        left = self.limit_or_all
        for tally, rows in self._runs():
            for batch in batches_of(tally, itertools.islice(rows, left)):
                yield batch
                left -= len(batch)
            if not left:
                return

    def _runs(self) -> Iterator[tuple[Tally, Iterable[Row]]]:
        """Yield the rows in order, in runs of one census."""
        connection, filters, cap = self.connection, self.filters, cap_units(self.filters.max_pmepr)
        kinds = {k: own for k, tally in enumerate(self.tallies) if (own := self.kinds(tally))}
        if filters.sort == "pmepr":
            for k, run in itertools.groupby(
                rows_by_pmepr(connection, kinds, cap), lambda pair: pair[0]
            ):
                yield self.tallies[k], (row for _, row in run)
        for k, own in kinds.items():
            tally = self.tallies[k]
            if not filters.asks_pmepr:
                yield tally, entry_rows(connection, tally, own)
            elif filters.sort != "pmepr":
                yield tally, capped_rows(connection, tally, own, cap)
            elif filters.max_pmepr is None and self.unmeasured_count():
                yield tally, unmeasured_rows(connection, tally, own)

    def caveat(self) -> str | None:
        if not self.filters.asks_pmepr or not (lacking := self.unmeasured_count()):
            return None
        fate = "come last" if self.filters.max_pmepr is None else "were left out"
        options = dataclasses.replace(self.filters, max_pmepr=None, sort=None).options()
        command = f"golaysets measure {options}".strip()
        return f"{lacking:,} unmeasured classes {fate}; `{command}` measures them"

    def provenance(self) -> list[str]:
        spaces = [completeness(tally) for tally in self.tallies] or [self._unsearched()]
        meaning = [meaning_of_new(self.baselines)]
        if self.filters.families:
            meaning = [meaning_of_new(BASELINES), _OF_NEW_FAMILIES]
        return [
            query_line(self.filters, self.limit),
            *meaning,
            *spaces,
            *filter(None, [self.caveat()]),
        ]

    def notes(self) -> list[str]:
        if not self.tallies:
            return [self._unsearched()]
        notes = list(filter(None, [self.caveat()]))
        is_empty = not notes and self.limit != 0 and not self.count()
        for tally in self.tallies:
            space = tally.census.space
            if misfit := self.filters.misfit(space):
                notes.append(f"{space}: {misfit}")
            elif not tally.complete:
                command = search_command(tally.census)
                notes.append(f"{completeness(tally)}; `{command}` would find the rest, if they fit")
            elif is_empty:
                notes.append(f"{space}: none exists; the space was searched completely")
        if self.filters.families and self.filters.asks_novelty and not is_empty:
            notes.append(_OF_NEW_FAMILIES)
        return notes

    def _unsearched(self) -> str:
        from golaysets.core.butson.limits import is_ruled_out

        asked = self.filters
        if asked.q and asked.size and asked.length:
            census = Census(Space(asked.q, asked.size, asked.length), asked.level)
            if is_ruled_out(asked.q, asked.size):
                return f"{census.space}: none exists, as there is no such Butson matrix"
            note = f"{census.space} was not searched; `{search_command(census)}` would search it"
            if any(tally.census.space == census.space for tally in read_tallies(self.connection)):
                note += (
                    f". The catalog has only its {'classes' if asked.families else '--families'}"
                )
            return note
        options = f"--q {asked.q or 'Q'} --size {asked.size or 'N'} --length {asked.length or 'L'}"
        options += " --families" * asked.families
        return f"such a space was not searched; `golaysets search {options}` would search one"
