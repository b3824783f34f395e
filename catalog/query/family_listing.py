"""The classes of one family, made as they are listed. None need be stored."""

from collections.abc import Iterator

import numpy as np
from sqlalchemy import Connection

from golaysets.catalog.lists.marking import Marks
from golaysets.catalog.lists.matching import listed_labels
from golaysets.catalog.query.filters import Filters
from golaysets.catalog.query.listing import baselines_of, meaning_of_new, query_line
from golaysets.core.construction.families.contents import family_classes, family_sample
from golaysets.core.construction.labels import spelt_form
from golaysets.core.scopes.batch import PEAK_UNITS, Batch
from golaysets.core.scopes.construction.batching import class_batch
from golaysets.core.scopes.lookup import lookup
from golaysets.core.scopes.peaks import cap_units, measured
from golaysets.core.support.errors import GolaysetsError


class FamilyListing:
    """A catalog, if there is one, adds only its imported lists."""

    expected_count = None

    def __init__(self, connection: Connection | None, filters: Filters, limit: int | None) -> None:
        self.filters, self.limit = filters, limit
        self.baselines = baselines_of(connection)
        filters.check_names(self.baselines)
        self.family = lookup(filters.family or "")
        if not self.family.is_family:
            raise GolaysetsError(
                f"{self.family.label} is a class; its family is {self.family.family}"
            )
        space = self.family.recipe.space
        self.marks = Marks(space, listed_labels(connection, space) if connection else {})

    def count(self) -> int:
        return sum(map(len, self.batches()))

    def batches(self) -> Iterator[Batch]:
        filters, form, left = self.filters, spelt_form(self.family.label), self.limit
        if filters.sample is None:
            found = family_classes(form)
        else:
            found = family_sample(form, self.family.multiplicity, filters.sample, filters.seed or 0)
        for forms, multiplicities in found:
            batch = self.marks.put_on(class_batch(forms, multiplicities))
            if left == 0 or not filters.admits_census(batch.census):
                return
            admitted = np.array(
                [filters.admits(form.space, kind) for kind in batch.kinds], np.bool_
            )
            batch = batch.take(admitted[batch.kind_of])
            if filters.max_pmepr is not None:
                batch = measured(batch)
                batch = batch.take(
                    np.rint(batch.pmeprs()[:, 1] * PEAK_UNITS) <= cap_units(filters.max_pmepr)
                )
            if len(batch := batch.take(slice(left))):
                yield batch
                left = None if left is None else left - len(batch)

    def provenance(self) -> list[str]:
        which = "all" if self.filters.sample is None else "a sample, so not a complete list, of"
        family = f"{which} the classes of a family of {self.family.multiplicity:,} sets"
        return [query_line(self.filters, self.limit), meaning_of_new(self.baselines), family]

    def notes(self) -> list[str]:
        space = self.family.recipe.space
        if misfit := self.filters.misfit(space):
            return [f"{space}: {misfit}"]
        if self.limit != 0 and next(self.batches(), None) is None:
            among = "sample" if self.filters.sample else "family"
            return [f"no class of this {among} passes the filters; it lies in {space}"]
        return []

    def caveat(self) -> None:
        return None
