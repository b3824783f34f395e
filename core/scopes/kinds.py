"""All that a catalog records of a class besides its label: its *kind*."""

from typing import NamedTuple

from golaysets.core.baselines.names import BASELINES


class Kind(NamedTuple):
    """A space has millions of classes, but few kinds of them."""

    multiplicity: int
    degree: int | None
    known: tuple[str, ...]
    old_members: int | None  # None where the baselines have no formulas
    matrix_classes: tuple[int, ...]  # of H1 … Hn; 0 where the order's classes cannot be listed
    origin: str | None = None  # None where the scope settles it, or it was not decided
    orderings: int | None = None  # of all its sets' members; only for classes of a wider scope

    def built_in(self) -> "Kind":
        """Return the kind as a search finds it, without the names of users' own lists."""
        return self._replace(known=tuple(name for name in self.known if name in BASELINES))
