"""Seeded draws that stay the same in every version of Python and NumPy.

Python promises only that `random()` repeats, and NumPy only that its Mersenne Twister's words
do. Everything else is spelt out here, and frozen: a published seed names its sample for ever.
"""

import bisect
import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

Item = TypeVar("Item")


class Drawing:
    """A stream of uniform draws.

    >>> drawing = Drawing(1)
    >>> drawing.below(100), drawing.sample(10, 3), drawing.shuffled(4)
    (17, [9, 1, 4], [0, 1, 2, 3])
    """

    def __init__(self, seed: int | str) -> None:
        self._word = _twister_words(seed).__next__

    def below(self, bound: int) -> int:
        """Return a number from 0 to `bound` − 1, which may be of any size."""
        if bound < 1:
            raise ValueError("there is nothing to draw from")
        whole_words, last_bits = divmod(bound.bit_length() - 1, 32)
        while True:
            number = 0
            for place in range(whole_words):
                number |= self._word() << 32 * place
            number |= self._word() >> (31 - last_bits) << 32 * whole_words
            if number < bound:
                return number

    def fraction(self) -> float:
        """Return a multiple of 2⁻⁵³ from 0 up to, but not including, 1."""
        return ((self._word() >> 5 << 26) + (self._word() >> 6)) / 2**53

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def weighted(self, weights: Sequence[float], count: int) -> list[int]:
        """Return `count` independent places, each drawn in proportion to its weight."""
        *steps, total = itertools.accumulate(weights)
        return [bisect.bisect(steps, self.fraction() * total) for _ in range(count)]

    def sample(self, total: int, count: int) -> list[int]:
        """Return `count` different numbers below `total`, in the order drawn."""
        if not 0 <= count <= total:
            raise ValueError(f"cannot draw {count} of {total}")
        is_dense = total <= 21 + (4 ** math.ceil(math.log(3 * count, 4)) if count > 5 else 0)
        if is_dense:
            urn = list(range(total))
            for last in range(total - 1, total - 1 - count, -1):
                place = self.below(last + 1)
                urn[place], urn[last] = urn[last], urn[place]
            return urn[total - count :][::-1]
        drawn: dict[int, None] = {}
        while len(drawn) < count:
            drawn.setdefault(self.below(total))
        return list(drawn)

    def shuffled(self, total: int) -> list[int]:
        """Return the numbers below `total` in a random order."""
        return self.sample(total, total)


def _twister_words(seed: int | str) -> Iterator[int]:
    """Yield the 32-bit words from which `random.Random(seed).random()` makes its fractions."""
    source = random.Random()
    source.seed(seed, version=2)
    *key, position = source.getstate()[1]
    twister = np.random.MT19937(0)
    state = {"key": np.array(key, np.uint32), "pos": position}
    twister.state = {"bit_generator": "MT19937", "state": state}  # type: ignore[typeddict-item]
    while True:
        yield from twister.random_raw(624).tolist()
