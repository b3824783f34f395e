"""From sets to their families: the least node over all presentations, and the count of sets."""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.construction.factoring import Presentations, atom_radix, present
from golaysets.core.construction.families.orbits import Orbits, find_orbits
from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import Spelling
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents, Integers, distinct_rows, distinct_tuples


@dataclass(frozen=True)
class Families:
    """The families of those sets that have a presentation."""

    owners: Integers  # which sets those are
    least: Forms
    sets: list[int]  # how many of the construction's sets each family holds
    presentations: Presentations
    orbits: Orbits  # of each presentation
    best: Integers  # the presentation that gives each least node


def find_families(space: Space, sets: Exponents) -> Families:
    """The length is at least the size."""
    found = present(space, sets, atom_radix(space.size))
    _, stems, ends = found.forms.parts()
    first, form_of = distinct_rows(stems, ends)  # symmetric sets repeat a presentation
    orbits = find_orbits(found.forms.take(first)).take(form_of)
    orbit_of = distinct_rows(*orbits.least.parts())[1]
    distinct, _ = distinct_tuples(found.owners, orbit_of)  # by owner, the least orbit first
    owners, starts = np.unique(found.owners[distinct], return_index=True)
    sizes = np.array(orbits.take(distinct).sets(), object) * math.factorial(space.n)
    totals = np.add.reduceat(sizes, starts).tolist() if len(starts) else []
    best = distinct[starts]
    return Families(owners, orbits.least.take(best), totals, found, orbits, best)


def family_labels(space: Space, sets: Exponents) -> list[str | None]:
    """Return the label of each set's family, or None if it is in none of the construction's."""
    labels: dict[int, str] = {}
    if space.n:
        found = find_families(space, sets)
        spelt = Spelling(space, families=True).labels(found.least)
        labels.update(zip(found.owners.tolist(), spelt, strict=True))
    return [labels.get(index) for index in range(len(sets))]
