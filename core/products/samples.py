"""Varied sets of a space, made without searching it, to test a search from outside."""

import random
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from golaysets.core.products.building import build
from golaysets.core.products.plans import plan, reached_lengths
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents, exponents

T = TypeVar("T")

_SETS_FROM_A_PLAN = 8  # planning takes longer than building
_MOST_TRIES = 800


def product_sets(space: Space, seed: int, most: int) -> Exponents:
    """Return up to `most` different Golay sets [set, member, position], perhaps none.

    Each follows a random plan, and random class moves disguise every ingredient.
    """
    dice = _Dice(seed)
    found: dict[bytes, Exponents] = {}
    if reached_lengths(space.q, space.size)[space.length]:
        for attempt in range(min(2 * most, _MOST_TRIES)):
            if attempt < 2 * _SETS_FROM_A_PLAN or attempt % _SETS_FROM_A_PLAN == 0:
                way = plan(space.q, space.size, space.length, dice.choice)
            members = dice.disguised(build(way, dice.disguised), space.q)
            found[members.tobytes()] = members
            if len(found) == most:
                break
    return np.array(list(found.values()), np.int16).reshape(-1, space.size, space.length)


class _Dice:
    """Uses `random.random` alone, which repeats across versions of Python."""

    def __init__(self, seed: int) -> None:
        self.fraction = random.Random(seed).random

    def choice(self, options: Sequence[T]) -> T:
        return options[int(self.fraction() * len(options))]

    def disguised(self, members: Exponents, q: int) -> Exponents:
        rows = sorted(members, key=lambda _: self.fraction())
        rows = [self.choice([row, -row[::-1]]) + self.choice(range(q)) for row in rows]
        phase = self.choice(range(q)) * np.arange(members.shape[1])
        return exponents(self.choice([1, -1]) * np.array(rows) + phase, q)
