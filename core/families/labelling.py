"""From sets to their families: the least node over all presentations, and the count of sets."""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Exponents, Integers, distinct_rows, distinct_tuples
from golaysets.core.assessment import assess
from golaysets.core.factoring import Presentations, atom_radix, present
from golaysets.core.families.orbits import Orbits, find_orbits
from golaysets.core.forms import Forms
from golaysets.core.kinds import Kind
from golaysets.core.labels import Spelling
from golaysets.core.space import Space
from golaysets.core.splitting import smaller_sets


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


def assess_families(least: Forms, sets: list[int]) -> tuple[list[Kind], Integers]:
    """Like `assess`. A family's multiplicity may pass 2^63, and it must split as arrays."""
    space = least.space
    sizes, size_of = np.unique(np.array(sets, object), return_inverse=True)
    reducible = smaller_sets(least.sequences(), space.q, atom_radix(space.size)) != 0
    kinds, kind_of = assess(least, size_of, reducible)
    return [kind._replace(multiplicity=sizes[kind.multiplicity]) for kind in kinds], kind_of
