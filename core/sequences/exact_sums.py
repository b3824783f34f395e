"""Verifying many short sets exactly, in integers."""

import numpy as np

from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.support.arrays import Exponents, Flags, Integers
from golaysets.core.support.compiler import kernel

_AXIS_BITS, _MOST_AXES, _MOST_ENTRIES = 16, 4, 2**9


def are_complementary(sets: Exponents, q: int) -> Flags:
    """Tell which sets [set, member, position] are Golay sets."""
    roots, (_, size, length) = root_coordinates(q), sets.shape
    if roots.shape[1] > _MOST_AXES or size * length > _MOST_ENTRIES:
        step = max(1, 2**18 // (size * length))
        parts = np.split(sets, range(step, len(sets), step))
        return np.concatenate([~bad_shifts(part, q).any(axis=1) for part in parts])
    # No coordinate of a sum nears 2^15, so one word adds them all at once.
    words = np.tile(roots @ (1 << _AXIS_BITS * np.arange(roots.shape[1])), 2)
    verdicts = np.empty(len(sets), np.bool_)
    _add_up(np.ascontiguousarray(sets, np.int16), words, verdicts)
    return verdicts


@kernel
def _add_up(sets: Exponents, words: Integers, verdicts: Flags) -> None:
    count, size, length = sets.shape
    q = len(words) // 2
    for index in range(count):
        left_over = 0
        for shift in range(1, length):
            total = 0
            for member in range(size):
                for i in range(length - shift):
                    later = sets[index, member, np.uint64(i + shift)]
                    total += words[np.uint64(q + later - sets[index, member, np.uint64(i)])]
            left_over |= total
        verdicts[index] = left_over == 0
