"""The grown families of a space, from those of shorter lengths."""

from golaysets.core.growth.arrays.canonical import family_sizes, sets_of_keys
from golaysets.core.growth.arrays.families import family_radices
from golaysets.core.growth.growing.frontier import full_grown
from golaysets.core.growth.growing.steps import starting_states
from golaysets.core.sequences.affine import from_zero
from golaysets.core.sequences.primes import prime_factors
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError


def parent_lengths(space: Space) -> list[int]:
    """Return the lengths whose grown families are the parents of this space's.

    A set's parent is the last shorter Golay set on its way, which may be that of length 1.

    >>> parent_lengths(Space(4, 4, 16)), parent_lengths(Space(3, 3, 27))
    ([1, 2, 4, 8], [9])
    """
    radices = family_radices(space.length)
    # Each member takes each digit once, in a step whose order its radix divides.
    if not radices or space.size % radices[0]:
        return []
    lengths = [radices[0] ** known for known in range(len(radices))]
    return lengths[-1:] if space.size == radices[0] else lengths


def grown_families(
    space: Space, parents: Exponents, share: tuple[int, int] = (0, 1)
) -> tuple[Exponents, list[int]]:
    """Return the sorted canonical sets of the parents' children, and the size of each family.

    Different parents, and different shares (i, n) of the same parents, may have a child in common.
    """
    q, size, length = space.q, space.size, space.length
    radices = family_radices(length)
    if parents.shape[1] != size or length % parents.shape[2] or length == parents.shape[2]:
        raise GolaysetsError(f"sets of shape {parents.shape[1:]} are no parents for {space}")
    states = starting_states(from_zero(parents, q), radices, len(prime_factors(parents.shape[2])))
    found = full_grown(states, radices, q, share, may_rest=False)
    keys = sorted(found)
    return sets_of_keys(keys, size, length), family_sizes((found[key] for key in keys), radices, q)
