"""The code of all the sequences of a space, in each scope that has one."""

from typing import Protocol

from golaysets.core.codebook.distances import Distances, whole_distances
from golaysets.core.codebook.grown.cosets import CosetNumbering
from golaysets.core.codebook.grown.nearest import grown_distances
from golaysets.core.codebook.grown.orbits import grown_orbits
from golaysets.core.codebook.mixed_radix import MixedRadix
from golaysets.core.codebook.numbering import Numbering
from golaysets.core.codebook.old_sequences import are_old, count_old
from golaysets.core.sequences.space import Space
from golaysets.core.support.errors import GolaysetsError, unknown


class WholeCode(Protocol):
    @property
    def numbering(self) -> MixedRadix: ...

    def distances(self) -> Distances: ...

    def count_old(self) -> int | None: ...


def whole_code(space: Space, scope: str, progress: bool) -> WholeCode:
    if scope == "construction":
        return _ConstructionCode(space, progress)
    if scope == "grown":
        return _GrownCode(space, progress)
    if scope == "all":
        raise GolaysetsError("scope 'all' has no codebook; choose construction or grown")
    raise unknown("scope", str(scope), ("construction", "grown"))


class _ConstructionCode:
    def __init__(self, space: Space, progress: bool) -> None:
        self._progress = progress
        self._space, self.numbering = space, Numbering(space)

    def distances(self) -> Distances:
        return whole_distances(self._space)

    def count_old(self) -> int | None:
        return count_old(self._space, self.numbering.dephased, self._progress)


class _GrownCode:
    def __init__(self, space: Space, progress: bool) -> None:
        self._space, self._orbits = space, grown_orbits(space, progress)
        self.numbering = CosetNumbering(self._orbits)

    def distances(self) -> Distances:
        if self._space.size == 2:  # the grown pairs are the construction's
            return whole_distances(self._space)
        return grown_distances(self._orbits, self.numbering)

    def count_old(self) -> int:
        """The family moves keep a sequence old, so one stands for its orbit."""
        orbits = self._orbits
        return int(orbits.cosets[are_old(self._space, orbits.sequences)].sum()) * orbits.coset_size
