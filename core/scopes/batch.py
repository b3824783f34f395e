"""A batch of catalog entries as arrays: what workers send, and what queries read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import Spelling
from golaysets.core.scopes.entry import Entry, make_entries
from golaysets.core.scopes.kinds import Kind
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, Floats, Integers, texts

Level: TypeAlias = Literal["classes", "families"]
PEAK_UNITS = 10**8  # to a PMEPR of 1


class Census(NamedTuple):
    """A space, counted by classes or by families."""

    space: Space
    level: Level = "classes"

    def spelling(self) -> Spelling:
        return Spelling(self.space, families=self.level == "families")


@dataclass(frozen=True)
class Batch:
    """Entry k has the label that `prefixes[prefix_of[k]]` and `tails[k]` spell."""

    census: Census
    prefixes: Sequence[str]
    prefix_of: Integers
    tails: Integers
    kinds: Sequence[Kind]
    kind_of: Integers
    peaks: Integers | None = (
        None  # [entry, least or greatest PMEPR] in PEAK_UNITS; −1 if unmeasured
    )

    @classmethod
    def empty(cls, census: Census) -> "Batch":
        nothing = np.zeros(0, np.int64)
        return cls(census, [], nothing, nothing, [], nothing)

    def __len__(self) -> int:
        return len(self.tails)

    def take(self, which: Array | slice) -> "Batch":
        return replace(
            self,
            prefix_of=self.prefix_of[which],
            tails=self.tails[which],
            kind_of=self.kind_of[which],
            peaks=None if self.peaks is None else self.peaks[which],
        )

    def label_rows(self) -> Array:
        return self.census.spelling().join(self.prefixes, self.prefix_of, self.tails)

    def forms(self) -> Forms:
        return self.census.spelling().forms(self.label_rows())

    def entries(self, forms: Forms) -> list[Entry]:
        kinds = [self.kinds[number] for number in self.kind_of.tolist()]
        ratios = [[None if math.isnan(x) else x for x in pair] for pair in self.pmeprs().tolist()]
        return make_entries(texts(self.label_rows()), forms, kinds, ratios)

    def pmeprs(self) -> Floats:
        """Return each entry's least and greatest member PMEPR, or NaN."""
        if self.peaks is None:
            return np.full((len(self), 2), np.nan)
        return np.where(self.peaks < 0, np.nan, self.peaks / PEAK_UNITS)

    def blocks(self) -> list[tuple[str, slice]]:
        """Return each run of entries that share a prefix."""
        starts = np.flatnonzero(np.diff(self.prefix_of, prepend=-1)).tolist()
        runs = zip(starts, [*starts[1:], len(self)], strict=False)
        return [(self.prefixes[self.prefix_of[start]], slice(start, stop)) for start, stop in runs]


def batch_rows(space: Space) -> int:
    """Return how many sets make a batch that stays in the processor's cache when built."""
    return max(1, min(4096, 2**19 // (space.size * max(space.length, space.size * space.n))))
