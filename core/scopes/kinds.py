"""All that a catalog records of a class besides its label: its *kind*."""

from typing import Any, NamedTuple

from golaysets.core.baselines.names import BASELINES
from golaysets.core.sequences.space import Space


class Kind(NamedTuple):
    """A space has millions of classes, but few kinds of them."""

    multiplicity: int
    degree: int | None
    known: tuple[str, ...]
    old_members: int | None  # None where the space is unassessed
    matrix_classes: tuple[int, ...]  # of H1 … Hn; 0 where the order's classes cannot be listed

    def built_in(self) -> "Kind":
        """Return the kind as a search finds it, without the names of users' own lists."""
        return self._replace(known=tuple(name for name in self.known if name in BASELINES))


def novelty(space: Space, known: tuple[str, ...]) -> bool | None:
    """A class is new when its space is assessed and no baseline knows it."""
    return False if known else space.assessed or None


def kind_fields(space: Space, kind: Kind) -> dict[str, Any]:
    """Return the fields of an entry that its kind settles, in the order that exports use."""
    return {
        "q": space.q,
        "size": space.size,
        "length": space.length,
        "degree": kind.degree,
        "multiplicity": kind.multiplicity,
        "known": kind.known,
        "new": novelty(space, kind.known),
        "old_members": kind.old_members,
        "matrix_classes": kind.matrix_classes,
    }
