"""The least image of an end, among the states that give the least stem."""

import numpy as np

from golaysets.core.construction.families.symmetries import drop_linear_part
from golaysets.core.construction.least_forms import is_fixed_by_turning
from golaysets.core.construction.mirrors import TURN, move_end
from golaysets.core.sequences.roots import modulo
from golaysets.core.support.arrays import Exponents, Integers
from golaysets.core.support.compiler import kernel
from golaysets.core.support.small_matrices import (
    compare_matrices,
    compare_rows,
    copy_matrix,
    sort_matrix,
)

# What is known of the best image so far: the ways to it, a state that gives it, how many anchors
# of that state do, and how many of those are equal, and so one move.
TIES, STATE, HITS, REPEATS = range(4)


@kernel
def least_end(
    stem: Exponents,
    least: Exponents,
    end: Exponents,
    states: tuple[int, int],
    maps: Integers,
    atoms: Integers,
    units: Integers,
    q: int,
    only_if_least: bool,
    ways: Integers,
    best: Exponents,
    tally: Integers,
) -> bool:
    """Try a range of states. `best` gets the least image's key, and below that the image itself.

    The linear offset is fixed by an *anchor*: the member, or turned member, that is least without
    its linear part. Images are ordered by that, and then in a way that turning cannot change.
    """
    size = len(end)
    last_core = (len(stem) // (size + 1) - 1) * size
    members = 2 * size if is_fixed_by_turning(least, q, np.empty_like(least)) else size
    vectors, bare = np.empty((2 * size, size), np.int16), np.empty((2 * size, size), np.int16)
    shifted = np.empty((2 * size, size), np.int16)
    key = np.empty((size + 1, size), np.int16)
    if states[0] == 0:
        best[0, 0] = q  # above every key
    for state in range(states[0] * size, states[1] * size):
        negated, g, before = state // (len(maps) * size), state // size % len(maps), state % size
        if not ways[negated, g, before]:
            continue
        for u in range(size):
            old, origin = maps[g, u], maps[g, 0]
            row = last_core + before
            inherited = stem[row, old] - stem[row, origin] if last_core >= 0 else 0
            for member in range(size):
                value = end[member, old] - end[member, origin] + inherited
                vectors[member, u] = modulo((1 - 2 * negated) * value, q)
        if members > size:
            move_end(least, vectors[:size], TURN, 0, q, vectors[size:])
        lowest = 0
        for member in range(members):
            drop_linear_part(vectors, member, atoms, units, q, bare, member)
            if compare_rows(bare, member, bare, lowest) < 0:
                lowest = member
        if compare_rows(bare, lowest, best, 0) > 0:
            continue
        for anchor in range(members):
            if compare_rows(bare, anchor, bare, lowest):
                continue
            _anchored_key(vectors, members, bare, anchor, q, shifted, key)
            order = compare_matrices(key, best)
            if order < 0:
                if only_if_least and state:
                    return False
                copy_matrix(key, best)
                copy_matrix(shifted[:size], best[size + 1 :])
                tally[TIES], tally[STATE], tally[HITS], tally[REPEATS] = 0, state, 0, 0
                for other in range(members):
                    tally[REPEATS] += compare_rows(vectors, other, vectors, anchor) == 0
            if order == 0 and state != tally[STATE]:
                # One key settles all the others, so these anchors fare as that state's did.
                tally[TIES] += ways[negated, g, before] * tally[HITS]
                break
            if order <= 0:
                tally[TIES] += ways[negated, g, before]
                tally[HITS] += 1
    return True


@kernel
def _anchored_key(
    vectors: Exponents,
    members: int,
    bare: Exponents,
    anchor: int,
    q: int,
    shifted: Exponents,
    key: Exponents,
) -> None:
    size = vectors.shape[1]
    for member in range(members):
        for u in range(size):
            shifted[member, u] = modulo(
                vectors[member, u] - vectors[anchor, u] + bare[anchor, u], q
            )
    for member in range(size):
        is_turned = members > size and compare_rows(shifted, member + size, shifted, member) < 0
        for u in range(size):
            key[0, u] = bare[anchor, u]
            key[member + 1, u] = shifted[member + size * is_turned, u]
    sort_matrix(key[1:])
