"""Golay sets made by random steps, in plain NumPy that shares nothing with the searches.

A member is an array with one axis for each digit of the final position. The axis of a digit that
it does not have yet is of length 1.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from golaysets.core.sequences.primes import prime_factors
from golaysets.core.support.arrays import Array, Exponents, Integers

Digit: TypeAlias = tuple[int, int]  # its axis and its radix


def random_butson(rng: Generator, q: int, order: int) -> Integers:
    """Return a Butson matrix of an order whose primes divide q: Fourier matrices, nested."""
    if order == 1:
        return rng.integers(q, size=(1, 1))
    prime = int(rng.choice(prime_factors(order)))
    inner = [random_butson(rng, q, order // prime) for _ in range(prime)]
    blocks = [[inner[c] + r * c * (q // prime) for c in range(prime)] for r in range(prime)]
    matrix = rng.permutation(rng.permutation(np.block(blocks)), axis=1)
    return (matrix + rng.integers(q, size=(order, 1))) % q


def random_grown(rng: Generator, q: int, size: int, length: int, turns: bool) -> Exponents:
    """Return a set grown from length 1. Each prime of the length must divide q and the size."""
    return random_seeded(rng, rng.integers(q, size=(size, 1)), q, length, turns)


def random_seeded(
    rng: Generator, seed: Array, q: int, length: int, turns: bool = True
) -> Exponents:
    """Return a set grown from a Golay set, whose whole length counts as one digit."""
    size, seed_length = np.shape(seed)
    radices = [int(radix) for radix in rng.permutation(prime_factors(length // seed_length))]
    if length % seed_length or any(math.gcd(q, size) % radix for radix in radices):
        raise ValueError(f"these steps do not lead from length {seed_length} to {length}")
    place, shape = int(rng.integers(len(radices) + 1)), [1] * len(radices)
    radices.insert(place, 1)
    shape.insert(place, seed_length)
    members = [np.reshape(member, shape).astype(np.int64) for member in seed]
    digits = [(axis, radix) for axis, radix in enumerate(radices) if axis != place]
    members = _given_digits(rng, members, digits, q, turns)
    return (np.reshape(members, (size, length)) % q).astype(np.int16)


def _given_digits(
    rng: Generator, members: list[Array], digits: list[Digit], q: int, turns: bool
) -> list[Array]:
    """Give digits to members that have the same ones so far."""
    if not digits:
        return members
    members = [members[i] for i in rng.permutation(len(members))]
    digits = [digits[i] for i in rng.permutation(len(digits))]
    radices = [radix for _, radix in digits]
    ways = ["apart"] * (len(members) > math.lcm(*radices)) + ["in stages"] * (len(digits) > 1)
    ways += ["at once"] * (len(members) == math.prod(radices))
    way = ways[rng.integers(len(ways))]
    if way == "apart":
        unit = math.lcm(*radices)
        cut = unit * int(rng.integers(1, len(members) // unit))
        groups = members[:cut], members[cut:]
        return [new for group in groups for new in _given_digits(rng, group, digits, q, turns)]
    if way == "in stages":
        cut = int(rng.integers(1, len(digits)))
        members = _given_digits(rng, members, digits[:cut], q, turns)
        return _given_digits(rng, members, digits[cut:], q, turns)
    if turns:
        members = [-np.flip(member) if rng.integers(2) else member for member in members]
    return _step(members, digits, random_butson(rng, q, len(members)))


def _step(members: list[Array], digits: list[Digit], matrix: Integers) -> list[Array]:
    """Return the members f_j(x, u) = g_u(x) + H[u, j]."""
    shape = [dict(digits).get(axis, 1) for axis in range(members[0].ndim)]
    u = np.arange(len(members)).reshape(shape)
    stacked = sum((u == value) * member for value, member in enumerate(members))
    return [stacked + column[u] for column in matrix.T]
