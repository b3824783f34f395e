"""The answer to a query at one moment: its count, its sets, and what must be said about them."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np
from sqlalchemy import Connection

from golaysets.catalog.lists.imported import read_lists
from golaysets.catalog.query.filters import Filters
from golaysets.core.baselines.names import BASELINES
from golaysets.core.construction.forms import Forms
from golaysets.core.scopes.batch import Batch
from golaysets.core.sequences.space import checked_integer
from golaysets.core.support.errors import GolaysetsError


class Listing(Protocol):
    @property
    def expected_count(self) -> int | None:
        """The count, if it is known without listing."""

    def count(self) -> int: ...

    def batches(self) -> Iterator[Batch]: ...

    def provenance(self) -> list[str]:
        """The query, what "new" meant, and whether each space was complete."""

    def notes(self) -> list[str]:
        """Why the answer is empty, or may be short."""

    def caveat(self) -> str | None:
        """The note on unmeasured classes, which must reach even those who ask for no notes."""


def checked_limit(limit: int | None) -> int:
    return 2**62 if limit is None else checked_integer("limit", limit, 0, 2**62)


def baselines_of(connection: Connection | None) -> tuple[str, ...]:
    return (*BASELINES, *(each.name for each in (read_lists(connection) if connection else ())))


def query_line(filters: Filters, limit: int | None) -> str:
    words = [
        "query: golaysets query",
        filters.options(),
        "" if limit is None else f"--limit {limit}",
    ]
    return " ".join(filter(None, words))


def meaning_of_new(baselines: tuple[str, ...]) -> str:
    return (
        '"new" means that q is even, the size is a power of 2, and none of these baselines '
        f"knows the class: {', '.join(baselines)}"
    )


def listed_sets(listing: Listing, expand: bool) -> Iterator[tuple[Batch, Forms]]:
    """Yield entries with their sets: the least of each class, or all of its sets."""
    for batch in listing.batches():
        if not expand:
            yield batch, batch.forms()
            continue
        if batch.census.level == "families":
            raise GolaysetsError("--expand is for classes; `--family LABEL` lists a family's")
        from golaysets.core.construction.least_forms import class_members

        multiplicities = np.array([kind.multiplicity for kind in batch.kinds])[batch.kind_of]
        step = max(1, 2**16 // (int(multiplicities.max()) * batch.census.space.q))
        for start in range(0, len(batch), step):
            part = slice(start, start + step)
            members, owners = class_members(batch.take(part).forms(), multiplicities[part])
            yield batch.take(start + owners), members
