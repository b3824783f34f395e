"""The least node of an orbit, and the orbit's size.

A move picks a sign and one symmetry for each digit. Link t of the stem (its core, then its
offset) depends only on the symmetries of digits t and t + 1, and on the value that digit t − 1
reads as 0. So the least image is found link by link, carrying only those *states*, each with the
number of ways to reach it. The ways that survive to the end are the stabiliser.
"""

from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Exponents, Integers
from golaysets.core.classes import is_fixed_by_turning
from golaysets.core.compiler import kernel
from golaysets.core.families.symmetries import digit_tables
from golaysets.core.form_moves import TURN, least_variant, move_end
from golaysets.core.forms import Forms
from golaysets.core.roots import root_coordinates
from golaysets.core.rows import compare_matrices, compare_rows, copy_matrix, sort_matrix


@dataclass(frozen=True)
class Orbits:
    least: Forms
    ties: Integers  # the order of the stabiliser
    variants: Integers
    signs: Integers  # the move that gives the least node: ±1 …
    symmetries: Integers  # … and one for each digit

    def take(self, which: Integers) -> "Orbits":
        arrays = self.ties, self.variants, self.signs, self.symmetries
        return Orbits(self.least.take(which), *(array[which] for array in arrays))

    def sets(self) -> list[int]:
        """Return how many sets on one path lie in each orbit, by orbit and stabiliser."""
        space, tables = self.least.space, digit_tables(self.least.space.size)
        moves = 2 * (len(tables.maps) * space.q ** len(tables.units)) ** space.n
        return [
            moves * v // t for v, t in zip(self.variants.tolist(), self.ties.tolist(), strict=True)
        ]


def find_orbits(forms: Forms) -> Orbits:
    paths, stems, ends = forms.parts()
    notes = _run(stems, ends, forms.space.q, only_if_least=False)
    least = Forms.of(forms.space, paths, stems, ends)
    return Orbits(least, notes[:, 0], notes[:, 1], 1 - 2 * notes[:, 2], notes[:, 3:])


def may_be_least(stems: Exponents, ends: Exponents, q: int) -> Integers:
    """Return the indices of the nodes that are least in their orbits, and of a few others.

    It gives up on a node at the first smaller image, which for most comes at once.
    """
    return np.flatnonzero(_run(stems.copy(), ends.copy(), q, only_if_least=True)[:, 0])


def stem_orbit_sizes(stems: Exponents, q: int) -> Integers:
    """Return the size of each stem's orbit if it is the least in it, and else 0."""
    count, height, size = stems.shape
    ties = _run(stems.copy(), np.zeros((count, 0, size), np.int16), q, only_if_least=True)[:, 0]
    moves = 2 * len(digit_tables(size).maps) ** (height // (size + 1) + 1)
    return np.where(ties, moves // np.maximum(ties, 1), 0)


def _run(stems: Exponents, ends: Exponents, q: int, only_if_least: bool) -> Integers:
    size = stems.shape[2]
    notes = np.zeros((len(stems), 4 + stems.shape[1] // (size + 1)), np.int64)
    tables, roots = digit_tables(size), root_coordinates(q)
    step = max(1, 2**26 // len(tables.maps) ** 2 // size)  # short calls, for Ctrl-C
    for start in range(0, len(stems), step):
        part = slice(start, start + step)
        _make_least(stems[part], ends[part], *tables, roots, only_if_least, notes[part])
    return notes


@kernel
def _make_least(
    stems: Exponents,
    ends: Exponents,
    maps: Integers,
    atoms: Integers,
    units: Integers,
    roots: Integers,
    only_if_least: bool,
    notes: Integers,
) -> None:
    q, size = len(roots), stems.shape[2]
    links = stems.shape[1] // (size + 1)
    # [digit, sign, its symmetry, the origin of the digit before]
    ways = np.zeros((links + 1, 2, len(maps), size), np.int64)
    parents = np.zeros((links + 1, 2, len(maps), size), np.int64)
    ways[0, :, :, 0] = 1
    stem, scratch = np.empty(stems.shape[1:], np.int16), np.empty(stems.shape[1:], np.int16)
    is_open = True
    for index in range(len(stems)):
        least = stems[index]
        if index and compare_matrices(least, stem) == 0:  # the states found last time still hold
            copy_matrix(stems[index - 1], least)
        else:
            copy_matrix(least, stem)
            is_open = True
            for t in range(links):
                is_open = is_open and _least_link(
                    stem, least, t, maps, atoms, units, q, only_if_least, ways, parents
                )
        if not is_open or not ends.shape[1]:
            notes[index, 0] = ways[links].sum() if is_open else 0
            continue
        ties, state = _least_end(
            stem, least, ends[index], maps, atoms, units, q, only_if_least, ways[links]
        )
        notes[index, 0], notes[index, 1] = ties, 1
        if ties and is_fixed_by_turning(least, q, scratch):
            notes[index, 1] = least_variant(least, ends[index], roots)
        sign, state = divmod(state, len(maps) * size)
        notes[index, 2] = sign
        for t in range(links, -1, -1):
            notes[index, 3 + t] = state // size
            state = parents[t, sign, state // size, state % size]


@kernel
def _drop_linear_part(
    source: Exponents,
    row: int,
    atoms: Integers,
    units: Integers,
    q: int,
    target: Exponents,
    to: int,
) -> None:
    for u in range(source.shape[1]):
        value = int(source[row, u])
        for j in range(len(units)):
            value -= int(source[row, units[j]]) * atoms[u, j]
        target[to, u] = value % q


@kernel
def _least_link(
    stem: Exponents,
    least: Exponents,
    t: int,
    maps: Integers,
    atoms: Integers,
    units: Integers,
    q: int,
    only_if_least: bool,
    ways: Integers,
    parents: Integers,
) -> bool:
    """Write link t of the least stem, and the states that give it."""
    size = stem.shape[1]
    core, offset = t * size, len(stem) // (size + 1) * size + t
    trial = np.empty((size + 2, size), np.int16)  # a core, an offset, and that less its linear part
    # Origins whose rows differ by a linear function have the same future, so they share a state.
    alike = np.arange(size)
    for u in range(size):
        _drop_linear_part(stem, core + u, atoms, units, q, trial, u)
        for earlier in range(u):
            if compare_rows(trial, u, trial, earlier) == 0:
                alike[u] = alike[earlier]
    ways[t + 1] = 0
    if not only_if_least:
        least[core, 0] = q  # above every image
    for state in range(2 * len(maps)):
        negated, g = divmod(state, len(maps))
        sign, origin, is_reached = 1 - 2 * negated, maps[g, 0], False
        for before in range(size):
            is_reached = is_reached or ways[t, negated, g, before] > 0
        for h in range(len(maps) if is_reached else 0):
            order = _core_image(stem, core, maps, g, h, sign, q, least, trial)
            for before in range(size if order <= 0 else 0):
                if not ways[t, negated, g, before]:
                    continue
                for u in range(size):
                    value = stem[offset, maps[g, u]] - stem[offset, origin]
                    value += stem[core + maps[g, u], maps[h, 0]] - stem[core + origin, maps[h, 0]]
                    if t:
                        row = core - size + before
                        value += stem[row, maps[g, u]] - stem[row, origin]
                    trial[size, u] = sign * value % q
                _drop_linear_part(trial, size, atoms, units, q, trial, size + 1)
                verdict = order if order else compare_rows(trial, size + 1, least, offset)
                if verdict < 0:
                    if only_if_least:
                        return False
                    copy_matrix(trial[:size], least[core : core + size])
                    copy_matrix(trial[size + 1 :], least[offset : offset + 1])
                    ways[t + 1] = 0
                    order = 0
                if verdict <= 0:
                    ways[t + 1, negated, h, alike[origin]] += ways[t, negated, g, before]
                    parents[t + 1, negated, h, alike[origin]] = g * size + before
    return True


@kernel
def _core_image(
    stem: Exponents,
    core: int,
    maps: Integers,
    g: int,
    h: int,
    sign: int,
    q: int,
    least: Exponents,
    trial: Exponents,
) -> int:
    """Write a core's image, and compare it with the least so far. Stop early if it is greater."""
    size, top, left = stem.shape[1], core + maps[g, 0], maps[h, 0]
    order = -int(least[core, 0])
    for u in range(1, size):
        row = core + maps[g, u]
        for v in range(1, size):
            value = (
                stem[row, maps[h, v]] - stem[row, left] - stem[top, maps[h, v]] + stem[top, left]
            )
            trial[u, v] = sign * value % q
            if order == 0:
                order = trial[u, v] - least[core + u, v]
                if order > 0:
                    return order
    for u in range(size):
        trial[0, u] = trial[u, 0] = 0
    return order


@kernel
def _least_end(
    stem: Exponents,
    least: Exponents,
    end: Exponents,
    maps: Integers,
    atoms: Integers,
    units: Integers,
    q: int,
    only_if_least: bool,
    ways: Integers,
) -> tuple[int, int]:
    """Replace the end by its least image. Return the stabiliser's order, and a state that gives it.

    The linear offset is fixed by an *anchor*: the member, or turned member, that is least without
    its linear part. Images are ordered by that, and then in a way that turning cannot change.
    """
    size = len(end)
    last_core = (len(stem) // (size + 1) - 1) * size
    members = 2 * size if is_fixed_by_turning(least, q, np.empty_like(least)) else size
    original, best_end = end.copy(), np.empty_like(end)
    vectors, bare = np.empty((2 * size, size), np.int16), np.empty((2 * size, size), np.int16)
    shifted = np.empty((2 * size, size), np.int16)
    key, best = np.empty((size + 1, size), np.int16), np.full((size + 1, size), q, np.int16)
    ties, best_state, repeats = 0, 0, 1
    for state in range(2 * len(maps) * size):
        negated, g, before = state // (len(maps) * size), state // size % len(maps), state % size
        if not ways[negated, g, before]:
            continue
        for u in range(size):
            old, origin = maps[g, u], maps[g, 0]
            row = last_core + before
            inherited = stem[row, old] - stem[row, origin] if last_core >= 0 else 0
            for member in range(size):
                value = original[member, old] - original[member, origin] + inherited
                vectors[member, u] = (1 - 2 * negated) * value % q
        if members > size:
            move_end(least, vectors[:size], TURN, 0, q, vectors[size:])
        lowest = 0
        for member in range(members):
            _drop_linear_part(vectors, member, atoms, units, q, bare, member)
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
                    return 0, 0
                copy_matrix(key, best)
                copy_matrix(shifted[:size], best_end)
                ties, best_state, repeats = 0, state, 0
                for other in range(members):  # equal anchors are one move
                    repeats += compare_rows(vectors, other, vectors, anchor) == 0
            if order <= 0:
                ties += ways[negated, g, before]
    copy_matrix(best_end, end)
    sort_matrix(end)
    return ties // repeats, best_state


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
            shifted[member, u] = (vectors[member, u] - vectors[anchor, u] + bare[anchor, u]) % q
    for member in range(size):
        is_turned = members > size and compare_rows(shifted, member + size, shifted, member) < 0
        for u in range(size):
            key[0, u] = bare[anchor, u]
            key[member + 1, u] = shifted[member + size * is_turned, u]
    sort_matrix(key[1:])
