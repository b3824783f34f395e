"""The least Hamming and Lee distances between a codebook's sequences."""

from collections.abc import Iterator

import numpy as np

from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents

_MOST_COMPARISONS = 2**30


def whole_distances(space: Space) -> tuple[int, int]:
    """Return both distances for all the sequences of a space. docs/ofdm.md has the proof."""
    distance = max(1, space.length // space.size)
    if space.size == 2 and space.n >= 3:
        return distance // 2, distance // 2 if space.q == 2 else distance
    return distance, distance


def table_distances(space: Space, table: Exponents) -> tuple[tuple[int, int], bool]:
    """Return the distances among some sequences plus any constants, and whether they are exact.

    They are at least those of the whole space, and mostly a pair that meets those comes at once.
    """
    floor = np.array(whole_distances(space))
    least = np.array([space.length] * 2)  # between a sequence and itself plus 1
    for number, found in enumerate(_nearest_to_each(space.q, table)):
        least = np.minimum(least, found)
        if (least == floor).all():
            break
        if number * table.size * space.q > _MOST_COMPARISONS:
            return whole_distances(space), False
    return (int(least[0]), int(least[1])), True


def _nearest_to_each(q: int, table: Exponents) -> Iterator[tuple[int, int]]:
    steps = np.minimum(np.arange(q), q - np.arange(q)).astype(np.int8)
    for index in range(len(table) - 1):
        differences = table[index + 1 :] - table[index]
        apart = [np.roll(steps, constant)[differences] for constant in range(q)]
        hamming = min(np.count_nonzero(each, axis=1).min() for each in apart)
        yield hamming, min(each.sum(axis=1).min() for each in apart)
