"""The count of each kind in each census. These answer `status` and `--count` without a scan."""

from dataclasses import dataclass, field

from sqlalchemy import Connection, select

from golaysets.core.scopes.batch import Census
from golaysets.core.scopes.kinds import Kind
from golaysets.core.sequences.space import Space
from golaysets.core.support.errors import GolaysetsError
from golaysets.db import schema


@dataclass
class Tally:
    id: int
    census: Census
    total_sets: int | None  # None where the Butson matrices of the order cannot be listed
    kinds: dict[int, Kind] = field(default_factory=dict)
    counts: dict[int, int] = field(default_factory=dict)

    @property
    def entries(self) -> int:
        return sum(self.counts.values())

    @property
    def sets(self) -> int:
        return sum(self.kinds[kind].multiplicity * count for kind, count in self.counts.items())

    @property
    def complete(self) -> bool:
        return self.sets == self.total_sets

    @property
    def new(self) -> int | None:
        if not self.census.space.assessed:
            return None
        return sum(count for kind, count in self.counts.items() if not self.kinds[kind].known)


def read_tallies(connection: Connection) -> list[Tally]:
    """Return every census of the catalog, in order."""
    try:
        tallies = {
            row.id: Tally(
                row.id, Census(Space(row.q, row.size, row.length), row.level), row.total_sets
            )
            for row in connection.execute(select(schema.censuses))
        }
        for row in connection.execute(select(schema.kinds)):
            tally = tallies[row.census]
            known, classes = tuple(row.known), tuple(row.matrix_classes)
            tally.kinds[row.id] = Kind(
                row.multiplicity, row.degree, known, row.old_members, classes
            )
            tally.counts[row.id] = int(row.entries)
    except (GolaysetsError, KeyError, TypeError, ValueError) as error:
        raise GolaysetsError(f"the catalog's counts are damaged ({error!r})") from error
    return sorted(tallies.values(), key=lambda tally: tally.census)
