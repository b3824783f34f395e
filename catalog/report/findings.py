"""The figures of a report. Each count is a query's answer, and carries that query."""

from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Connection

from golaysets.catalog.query.filters import Filters
from golaysets.catalog.query.listing import listed_sets
from golaysets.catalog.query.status import SpaceStatus, read_status
from golaysets.catalog.query.stored_listing import StoredListing
from golaysets.catalog.store.peak_counts import histogram
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.codebook import Codebook
from golaysets.core.scopes.batch import Census
from golaysets.core.scopes.entry import Entry
from golaysets.core.sequences.anf import anf, degree
from golaysets.core.sequences.space import Space, space_options

_BINS_TO_A_BAR, _BEST_SETS, _TRIED_FOR_SHORTNESS = 50, 3, 40


@dataclass(frozen=True)
class Figure:
    name: str
    count: int
    command: str


@dataclass(frozen=True)
class Example:
    entry: Entry
    members: list[str]  # ANFs


@dataclass(frozen=True)
class Rate:
    name: str
    book: Codebook
    command: str


@dataclass(frozen=True)
class Level:
    """A space's classes, or its families."""

    name: str
    share: float | None  # of the space's sets
    complete: bool
    figures: list[Figure]


@dataclass(frozen=True)
class SpaceFindings:
    space: Space
    status: SpaceStatus
    levels: list[Level]
    highest: Example | None  # with one member, of the highest degree
    best: list[Example]
    best_command: str
    bars: list[dict[str, Any]]  # of the greatest PMEPR: each with its cap, and two counts
    rates: list[Rate]


def findings(connection: Connection) -> list[SpaceFindings]:
    tallies, found = read_tallies(connection), []
    for status in read_status(connection):
        space = Space(status.q, status.size, status.length)
        own = [tally for tally in tallies if tally.census.space == space]
        asker = _Asker(connection, own)
        best, best_command = asker.best_new_sets()
        levels = [asker.level(tally) for tally in own]
        rates = _rates(space) if status.total_sets else []
        found.append(
            SpaceFindings(
                space, status, levels, asker.highest(), best, best_command, asker.bars(), rates
            )
        )
    return found


def _command(filters: Filters, ending: str) -> str:
    return f"golaysets query {filters.options()} {ending}"


def _filters(census: Census, **more: Any) -> Filters:
    return Filters(**vars(census.space), families=census.level == "families", **more)


def _degrees(tally: Tally) -> list[int]:
    held = (kind for number, kind in tally.kinds.items() if tally.counts[number])
    return sorted({kind.degree for kind in held if kind.degree is not None})


class _Asker:
    def __init__(self, connection: Connection, tallies: list[Tally]) -> None:
        self.connection, self.tallies = connection, tallies
        self.space = tallies[0].census.space

    def _listing(self, filters: Filters, limit: int | None = None) -> StoredListing:
        return StoredListing(self.connection, filters, limit, self.tallies)

    def _entries(self, filters: Filters, limit: int) -> list[Entry]:
        found = listed_sets(self._listing(filters, limit), expand=False)
        return [entry for batch, forms in found for entry in batch.entries(forms)]

    def level(self, tally: Tally) -> Level:
        asked: dict[str, dict[str, Any]] = {"all": {}}
        asked |= {f"degree {each}": {"degree": each} for each in _degrees(tally)}
        if self.space.assessed:
            asked |= {"new": {"new": True}, "new, with no old member": {"new_sequences": True}}
        names = {
            name
            for number, kind in tally.kinds.items()
            if tally.counts[number]
            for name in kind.known
        }
        asked |= {f"known to {name}": {"known_to": [name]} for name in sorted(names)}
        filters = {name: _filters(tally.census, **more) for name, more in asked.items()}
        figures = [
            Figure(name, self._listing(f).count(), _command(f, "--count"))
            for name, f in filters.items()
        ]
        share = tally.sets / tally.total_sets if tally.total_sets else None
        return Level(tally.census.level, share, tally.complete, figures)

    def highest(self) -> Example | None:
        tally = max(reversed(self.tallies), key=lambda each: _degrees(each)[-1:])
        if not _degrees(tally):
            return None
        filters = _filters(tally.census, degree=_degrees(tally)[-1])
        examples = (
            Example(entry, [anf(member, entry.q)])
            for entry in self._entries(filters, _TRIED_FOR_SHORTNESS)
            for member in entry.sequences
            if degree(member, entry.q) == entry.degree
        )
        return min(examples, key=lambda each: len(each.members[0]))

    def best_new_sets(self) -> tuple[list[Example], str]:
        """Those of the lowest PMEPR; where no new one is measured, those of the highest degree."""
        tally = self.tallies[0]
        filters = _filters(tally.census, new=True)
        listing = self._listing(filters)
        if tally.census.level == "classes" and listing.unmeasured_count() < listing.count():
            filters = replace(filters, sort="pmepr")
        else:
            degrees = (tally.kinds[kind].degree for kind in listing.kinds(tally))
            filters = replace(filters, degree=max(filter(None, degrees), default=None))
        entries = self._entries(filters, _BEST_SETS)
        examples = [Example(entry, [anf(f, entry.q) for f in entry.sequences]) for entry in entries]
        return examples, _command(filters, f"--limit {_BEST_SETS}")

    def bars(self) -> list[dict[str, Any]]:
        tally = self.tallies[0]
        new = self._listing(_filters(tally.census, new=True)).kinds(tally)
        of_all, of_new = (histogram(self.connection, k, _BINS_TO_A_BAR) for k in (tally.kinds, new))
        return [
            {
                "cap": bar * _BINS_TO_A_BAR / 1000,
                "all": of_all.get(bar, 0),
                "new": of_new.get(bar, 0),
            }
            for bar in (range(min(of_all), max(of_all) + 1) if of_all else ())
        ]


def _rates(space: Space) -> list[Rate]:
    spaces = {"this space": space}
    if space.assessed and space.size > 2:
        spaces["Davis–Jedwab"] = replace(space, size=2)
    return [
        Rate(name, Codebook(**vars(each)), f"golaysets codebook {space_options(each)}")
        for name, each in spaces.items()
    ]
