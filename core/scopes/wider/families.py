"""Families of arrays, for any set: their plain labels, and their classes."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from golaysets.core.equivalence.least_sets import least_sets
from golaysets.core.equivalence.plain_labels import spelt_sets
from golaysets.core.growth.arrays.families import (
    MAX_FAMILY_LENGTH,
    canonical_arrays,
    family_classes,
    is_array_complementary,
    random_family_sets,
)
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.wider.batching import plain_batch
from golaysets.core.sequences.primes import prime_radix
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

_DRAWS_AT_ONCE = 256


def plain_families(sets: Exponents, q: int) -> list[str | None]:
    """Return the plain label of each set's family. Some sets have none, or are too large."""
    labels: list[str | None] = [None] * len(sets)
    length = sets.shape[2]
    if len(sets) and prime_radix(length) and length <= MAX_FAMILY_LENGTH:
        chosen = np.flatnonzero(is_array_complementary(sets, q))
        for index, label in zip(chosen.tolist(), _labels(sets[chosen], q), strict=True):
            labels[index] = label
    return labels


def _labels(sets: Exponents, q: int) -> Sequence[str | None]:
    try:
        return spelt_sets(canonical_arrays(sets, q)[0], q, families=True) if len(sets) else []
    except TooLargeError:
        return [None] if len(sets) == 1 else [_labels(each[None], q)[0] for each in sets]


def classes_in_family(
    census: Census, member: Exponents, sample: int | None, seed: int
) -> Iterator[Batch]:
    """Yield the classes of one set's family: all of them, or so many drawn at random."""
    q = census.space.q
    if not prime_radix(census.space.length):
        raise GolaysetsError(
            f"{census.space}: only a length that is a power of a prime has families"
        )
    (canonical,), (sets,) = canonical_arrays(member[None], q)
    if sample is None:
        for least in family_classes(canonical, q):
            yield plain_batch(census, least, shelving=0)
        return
    met: dict[bytes, int] = {}
    sets_met, draws = 0, itertools.count(seed << 32)
    while len(met) < sample and sets_met < sets:
        drawn = random_family_sets(canonical, q, _DRAWS_AT_ONCE, next(draws))
        least, multiplicities, _ = least_sets(drawn, q)
        fresh = []
        for each, multiplicity in zip(least, multiplicities.tolist(), strict=True):
            if len(met) < sample and each.tobytes() not in met:
                met[each.tobytes()] = multiplicity
                sets_met += multiplicity
                fresh.append(each)
        if fresh:
            yield plain_batch(census, np.array(fresh), shelving=0)
