"""Verifying many short sets exactly, in integers."""

import numpy as np

from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.support.arrays import Exponents, Flags, Integers, runs_of
from golaysets.core.support.compiler import kernel
from golaysets.core.support.on_disk.waypoints import in_steps

_AXIS_BITS, _MOST_AXES, _MOST_ENTRIES = 16, 4, 2**9
_ENTRIES_TO_A_STEP = 2**18


def are_complementary(sets: Exponents, q: int) -> Flags:
    """Tell which sets [set, member, position] are Golay sets."""
    count, size, length = sets.shape
    runs = runs_of(count, max(1, _ENTRIES_TO_A_STEP // (size * length)))
    steps = in_steps(lambda run: _verdicts(sets[run], q), runs, ("verdicts", q, sets))
    return np.concatenate([np.empty(0, np.bool_), *steps])


def _verdicts(sets: Exponents, q: int) -> Flags:
    roots = root_coordinates(q)
    if roots.shape[1] > _MOST_AXES or sets[0].size > _MOST_ENTRIES:
        return np.asarray(~bad_shifts(sets, q).any(axis=1))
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
