"""One class or family as a Python object.

What few callers ask for is imported only then, so that a query starts quickly.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import spelt_form
from golaysets.core.construction.recipe import Recipe, trusted_recipe
from golaysets.core.scopes.kinds import Kind, kind_fields
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.compiler import interpreted
from golaysets.core.support.errors import GolaysetsError


@dataclass(frozen=True, eq=False)
class Entry:
    """A class or a family, shown by its least set."""

    label: str
    q: int
    size: int
    length: int
    degree: int | None  # None unless the length is a power of 2
    multiplicity: int  # how many of the construction's sets it holds
    known: tuple[str, ...]  # the baselines that know it
    new: bool | None  # None where the space is unassessed and no baseline knows it
    old_members: int | None
    matrix_classes: tuple[int, ...]  # of the recipe's H1 … Hn
    pmepr_min: float | None  # over its members; None unless a catalog has measured it
    pmepr_max: float | None
    sequences: Exponents = field(repr=False)  # [member, position]
    recipe: Recipe = field(repr=False)  # row 0 of its M is `sequences`
    _list_witnesses: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def is_family(self) -> bool:
        return self.label.startswith("f")

    @functools.cached_property
    def family(self) -> str | None:
        """The label of its family. Length 1 has none."""
        from golaysets.core.construction.families.labelling import family_labels

        with interpreted(is_small(self.recipe.space)):
            return family_labels(self.recipe.space, self.sequences[None])[0]

    @functools.cached_property
    def witnesses(self) -> dict[str, str]:
        """For each baseline that knows the class, a reason to check by hand."""
        from golaysets.core.baselines.witnesses import find_witnesses
        from golaysets.core.construction.factoring import atom_radix

        radix = atom_radix(self.size) if self.is_family else None
        with interpreted(is_small(self.recipe.space)):
            found = find_witnesses(self.sequences[None], self.q, radix)[0] | self._list_witnesses
        return {name: found.get(name, "its class holds a set of that list") for name in self.known}

    def all_sets(self) -> Exponents:
        """Return the construction's sets in the class, as an array [set, member, position]."""
        from golaysets.core.construction.least_forms import class_members

        if self.is_family:
            raise GolaysetsError("a family's sets come from `family_classes`")
        return class_members(spelt_form(self.label), np.array([self.multiplicity]))[0].sequences()


def is_small(space: Space) -> bool:
    """Tell whether plain Python handles one set of the space before numba could load."""
    return space.size <= 4 and space.size * space.length * space.q <= 2048


def make_entries(
    labels: list[str], forms: Forms, kinds: list[Kind], pmeprs: Sequence[Sequence[float | None]]
) -> list[Entry]:
    space = forms.space
    parts = zip(
        labels, kinds, forms.sequences(), forms.parts()[0], forms.matrices(), pmeprs, strict=True
    )
    return [
        Entry(
            label,
            pmepr_min=least,
            pmepr_max=greatest,
            sequences=sequences,
            recipe=trusted_recipe(space.q, path, matrices),
            **kind_fields(space, kind),
        )
        for label, kind, sequences, path, matrices, (least, greatest) in parts
    ]
