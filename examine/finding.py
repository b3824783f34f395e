"""`find`: one Golay set of a given size and length, or what is known instead."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from golaysets.core.products.building import build, sentences
from golaysets.core.products.obstacles import obstacle
from golaysets.core.products.plans import plan, reached_lengths
from golaysets.core.sequences.space import MAX_SIZE, Space
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError


@dataclass(frozen=True, eq=False)
class Finding:
    """The answer of `find`. The last three fields are filled only when there is no set."""

    q: int
    size: int
    length: int
    sequences: Exponents | None  # [member, position], verified exactly
    steps: list[str]  # how it was made, a sentence for each set on the way
    exists: bool | None  # False only with a proof; None if that is open to golaysets
    reason: str | None = None  # why there is no set to give
    nearest_lengths: list[int] = field(default_factory=list)  # below and above, at this size
    least_size: int | None = None  # at this length; None also if no size works

    def as_dict(self) -> dict[str, Any]:
        """Return it as JSON holds it."""
        return vars(self) | {
            "sequences": None if self.sequences is None else self.sequences.tolist()
        }

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the set in the format that the extension names."""
        from golaysets.catalog.query.export import export_sets

        if self.sequences is None:
            raise GolaysetsError(f"there is no set to write to {path}. {self.reason}")
        export_sets(path, self.sequences[None], self.q, self.steps)


def find(q: int, size: int, length: int) -> Finding:
    """Return one verified Golay set and how it was made, or else why not and what comes nearest.

    >>> find(q=4, size=4, length=7).sequences.shape
    (4, 7)
    >>> missing = find(q=2, size=2, length=12)
    >>> missing.exists, missing.nearest_lengths, missing.least_size
    (False, [10, 16], 4)
    """
    space = Space(q, size, length)
    q, size, length = space.q, space.size, space.length
    if reached_lengths(q, size)[length]:
        way = plan(q, size, length)
        return Finding(q, size, length, build(way), sentences(way), exists=True)
    proof = obstacle(space)
    reason = (
        f"No Golay set with {space} exists: {proof}."
        if proof
        else f"golaysets knows no Golay set with {space}. That does not mean that none exists."
    )
    lengths = np.flatnonzero(reached_lengths(q, size))
    above = int(np.searchsorted(lengths, length))
    sizes = (each for each in range(2, MAX_SIZE + 1) if reached_lengths(q, each)[length])
    return Finding(
        q,
        size,
        length,
        sequences=None,
        steps=[],
        exists=False if proof else None,
        reason=reason,
        nearest_lengths=lengths[above - 1 : above + 1].tolist(),
        least_size=next(sizes, None),
    )
