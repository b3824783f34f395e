"""The least node of an orbit, and the orbit's size."""

import inspect
from dataclasses import dataclass

import numpy as np

from golaysets.core.construction.families.least_end import REPEATS, STATE, TIES, least_end
from golaysets.core.construction.families.least_link import least_link
from golaysets.core.construction.families.symmetries import digit_tables
from golaysets.core.construction.forms import Forms
from golaysets.core.construction.least_forms import is_fixed_by_turning
from golaysets.core.construction.mirrors import least_variant
from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.support.arrays import Exponents, Integers
from golaysets.core.support.compiler import kernel
from golaysets.core.support.small_matrices import compare_rows, copy_matrix, sort_matrix

_STATES_AT_ONCE = 1024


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
    # Calls must be short, for Ctrl-C. At size 32 even one node is long, so Python runs the loops.
    links, states = stems.shape[1] // (size + 1), 2 * len(tables.maps)
    step = max(1, 2**28 // (states * (links * states + 4 * size**2) * size))
    run = _make_least if states <= _STATES_AT_ONCE else inspect.unwrap(_make_least)
    for start in range(0, len(stems), step):
        part = slice(start, start + step)
        run(stems[part], ends[part], *tables, roots, only_if_least, notes[part])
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
    best, tally = np.empty((2 * size + 1, size), np.int16), np.empty(4, np.int64)
    count, done = 2 * len(maps), 0
    for index in range(len(stems)):
        least = stems[index]
        # The states found last time hold for as many links as this stem shares with that one.
        done = _shared_links(least, stem, done)
        copy_matrix(least, stem)
        for row in range(len(least)):
            if row < done * size or 0 <= row - links * size < done:
                for column in range(size):
                    least[row, column] = stems[index - 1, row, column]
        is_open = True
        while is_open and done < links:
            for first in range(0, count, _STATES_AT_ONCE):
                states = first, min(first + _STATES_AT_ONCE, count)
                is_open = is_open and least_link(
                    stem, least, done, states, maps, atoms, units, q, only_if_least, ways, parents
                )
            done += is_open
        if not is_open or not ends.shape[1]:
            notes[index, 0] = ways[links].sum() if is_open else 0
            continue
        end, reached, is_kept = ends[index], ways[links], True
        for first in range(0, count, _STATES_AT_ONCE):
            states = first, min(first + _STATES_AT_ONCE, count)
            is_kept = is_kept and least_end(
                stem, least, end, states, maps, atoms, units, q, only_if_least, reached, best, tally
            )
        if not is_kept:
            continue
        copy_matrix(best[size + 1 :], end)
        sort_matrix(end)
        notes[index, 0], notes[index, 1] = tally[TIES] // tally[REPEATS], 1
        if is_fixed_by_turning(least, q, scratch):
            notes[index, 1] = least_variant(least, end, roots)
        sign, state = divmod(tally[STATE], len(maps) * size)
        notes[index, 2] = sign
        for t in range(links, -1, -1):
            notes[index, 3 + t] = state // size
            state = parents[t, sign, state // size, state % size]


@kernel
def _shared_links(stem: Exponents, other: Exponents, most: int) -> int:
    size = stem.shape[1]
    offsets = len(stem) // (size + 1) * size
    for t in range(most):
        if compare_rows(stem, offsets + t, other, offsets + t):
            return t
        for row in range(t * size, (t + 1) * size):
            if compare_rows(stem, row, other, row):
                return t
    return most
