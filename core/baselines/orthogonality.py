"""The `butson` baseline: can members be turned so that they are the rows of a Butson matrix?

The other moves of a class or a family keep two members orthogonal, and so does turning both.
A pair therefore needs equal turns, or opposite ones, or is content with either, or with neither.
"""

import numpy as np

from golaysets.core.sequences.roots import orthogonal, root_coordinates
from golaysets.core.support.arrays import Exponents, Integers, exponents
from golaysets.core.support.compiler import kernel, popcount

_STEPS_AT_ONCE = 2**25


def butson_turns(sets: Exponents, q: int) -> Integers:
    """Return for each square set the mask of members to turn, or −1 if no choice will do."""
    turns = np.empty(len(sets), np.int64)
    step = max(1, _STEPS_AT_ONCE // (sets.shape[1] ** 3 * q))
    for start in range(0, len(sets), step):
        part = sets[start : start + step]
        both_ways = exponents(np.stack([part, -part[:, :, ::-1]], axis=1), q)
        _spread_turns(both_ways, root_coordinates(q), turns[start : start + step])
    return turns


@kernel
def _spread_turns(both_ways: Exponents, roots: Integers, turns: Integers) -> None:
    """Settle one member at a time, first those on which a settled one has forced a turn."""
    size = both_ways.shape[2]
    for index in range(len(both_ways)):
        unsettled, needed_as_is, needed_turned = (1 << size) - 1, 0, 0
        while unsettled and not needed_as_is & needed_turned:
            choices = unsettled & (needed_as_is | needed_turned) or unsettled
            member = popcount((choices & -choices) - 1)
            unsettled -= 1 << member
            row = both_ways[index, needed_turned >> member & 1, member]
            for other in range(size):
                if unsettled >> other & 1:
                    if not orthogonal(row, both_ways[index, 0, other], roots):
                        needed_turned |= 1 << other
                    if not orthogonal(row, both_ways[index, 1, other], roots):
                        needed_as_is |= 1 << other
        turns[index] = -1 if needed_as_is & needed_turned else needed_turned
