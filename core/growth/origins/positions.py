"""The prime digits of a position.

An *order* lists the digits' radices, least significant first, and a mask picks some of them. A
member that has only the digits of a mask is stored without its gaps.
"""

import functools

import numpy as np

from golaysets.core.sequences.primes import primes_of
from golaysets.core.support.arrays import Integers
from golaysets.core.support.compiler import kernel


@functools.lru_cache(maxsize=256)
def digit_orders(length: int) -> Integers:
    """Return every order of the prime factors of a length.

    >>> digit_orders(12).tolist()
    [[2, 2, 3], [2, 3, 2], [3, 2, 2]]
    """
    if length == 1:
        return np.empty((1, 0), np.int64)
    return np.vstack([np.insert(digit_orders(length // p), 0, p, 1) for p in primes_of(length)])


def removable_digits(size: int, length: int) -> Integers:
    """Return the weight and radix of each digit, of any order, that all members might lose.

    They lose it in groups whose sizes are multiples of its radix, so the radix divides the size.

    >>> removable_digits(size=4, length=12).tolist()
    [[1, 2], [2, 2], [3, 2], [6, 2]]
    """
    found = [
        (weight, radix)
        for radix in primes_of(length)
        if size % radix == 0
        for weight in np.flatnonzero(length // radix % np.arange(1, length // radix + 1) == 0) + 1
    ]
    return np.array(found, np.int64).reshape(-1, 2)


@kernel
def list_places(radices: Integers, mask: int, digits: int, places: Integers) -> int:
    """List the entries of a member with `mask` at which all but `digits` are 0, and count them."""
    places[0], count, weight = 0, 1, 1
    for digit in range(len(radices)):
        if digits >> digit & 1:
            for i in range(count, count * radices[digit]):
                places[i] = places[i - count] + weight
            count *= radices[digit]
        if mask >> digit & 1:
            weight *= radices[digit]
    return count
