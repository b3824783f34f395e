"""One class from each family, from whichever of the two counts a catalog holds."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from sqlalchemy import Connection

from golaysets.catalog.query.filters import Filters
from golaysets.catalog.query.listing import Listing, limited, marks_in, query_line
from golaysets.catalog.query.stored_listing import StoredListing
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.sequences.affine import linear_part
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import exponents, row_keys
from golaysets.core.support.errors import GolaysetsError

_MOST_COSETS = 2**20


class VariedListing(Listing):
    """The first class of each family among those that pass the filters.

    Where only a space's families are stored, each is shown by the class of its label's set.
    """

    def __init__(
        self, connection: Connection, catalog: Path, filters: Filters, limit: int | None
    ) -> None:
        self.connection, self.filters, self.limit = connection, filters, limit
        self.scope = filters.rules
        plain = replace(filters, one_per_family=False)
        self.stored = StoredListing(connection, catalog, plain, None)
        if self.stored.unsearched():
            of_families = replace(
                plain, families=True, max_pmepr=None, sort=None, known_to=(), new_against=()
            )
            families = StoredListing(connection, catalog, of_families, None)
            if not families.unsearched():
                if filters.sort == "pmepr":
                    raise GolaysetsError(
                        "only families are stored here, and they have no PMEPR to sort by"
                    )
                self.stored = families

    def batches(self) -> Iterator[Batch]:
        by_families = self.stored.filters.families
        return limited(self._of_families() if by_families else self._firsts(), self.limit)

    def _of_families(self) -> Iterator[Batch]:
        for batch in self.stored.batches():
            census = self.filters.census(batch.census.space)
            classes = self.scope.batch_of(census, batch.sets().sequences())
            yield self.filters.passing(marks_in(self.connection, census).put_on(classes))

    def _firsts(self) -> Iterator[Batch]:
        cosets: set[tuple[Space, bytes]] = set()
        families: set[str] = set()
        for batch in self.stored.batches():
            census = batch.census._replace(level="families")
            if (radix := self.scope.family_radix(census.space)) is None:
                continue
            sets, q = batch.sets().sequences(), census.space.q
            # Sets that differ by a linear function share a family, which spares most labelling.
            keys = row_keys(exponents(sets - linear_part(sets[:, :1], radix), q))
            distinct = np.sort(np.unique(keys, return_index=True)[1]).tolist()
            tried = [k for k in distinct if (census.space, keys[k].tobytes()) not in cosets]
            if len(cosets) < _MOST_COSETS:
                cosets.update((census.space, keys[k].tobytes()) for k in tried)
            kept = []
            for index, family in zip(
                tried, self.scope.labels_of(census, sets[tried]) if tried else (), strict=True
            ):
                if family and family not in families:
                    kept.append(index)
                    families.add(family)
            yield batch.take(np.array(kept, np.int64))

    def provenance(self, only: Collection[Census] | None = None) -> list[str]:
        level = self.stored.filters.level
        stored = None if only is None else [census._replace(level=level) for census in only]
        return [query_line(self.filters, self.limit), *self.stored.provenance(stored)[1:]]

    def notes(self) -> list[str]:
        kinds = (kind for tally in self.stored.tallies for kind, _ in tally.held())
        some_have_none = any(kind.origin in ("seeded", "primitive") for kind in kinds)
        return self.stored.notes() + ["Classes that have no family are left out."] * some_have_none

    def caveats(self) -> list[str]:
        return self.stored.caveats()

    def unsearched(self) -> str | None:
        return self.stored.unsearched()
