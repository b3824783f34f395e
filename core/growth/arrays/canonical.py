"""The canonical form of sets of arrays, whose digits may have any radices."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from golaysets.core.growth.arrays.colours import mix, root_slopes
from golaysets.core.growth.arrays.grids import Radices, corner_table
from golaysets.core.growth.arrays.least_reading import least_reading
from golaysets.core.growth.arrays.readings import row_excess, turn, turn_excess, unpack
from golaysets.core.support.arrays import Array, Exponents, Integers, flat_rows
from golaysets.core.support.compiler import kernel
from golaysets.core.support.errors import TooLargeError

# One set may take this many readings, and this many entries in all of them.
_MOST_READINGS, _MOST_ENTRIES = 2**13, 2**25
_ENTRIES_TO_A_CALL = 2**23


@dataclass(frozen=True)
class Canonical:
    """Canonical sets, and the move that led to each: see `readings`."""

    sets: Exponents  # each member no greater than its turn, and the members sorted
    paths: Integers
    slopes: Integers
    stabilizers: Integers  # how many moves on all members keep the set, up to turns
    variants: Integers  # how many sets its members' turns make

    def symmetries(self) -> list[tuple[int, int]]:
        return list(zip(self.stabilizers.tolist(), self.variants.tolist(), strict=True))


def canonical_forms(sets: Exponents, radices: Radices, q: int) -> Canonical:
    """The first entry of each member is the mask of the digits that it lacks: mostly 0."""
    count, size, length = sets.shape
    forms = np.array(sets, np.int16, order="C")
    paths = np.empty((count, len(radices) + 1), np.int64)
    slopes, counts = np.empty((count, len(radices)), np.int64), np.empty((count, 2), np.int64)
    room = max(4 * size, min(_MOST_READINGS, _MOST_ENTRIES // (size * length)))
    grid, done = (np.array(radices, np.int64), corner_table(radices)), 0
    while done < count:
        done += _make_canonical(
            forms[done:], *grid, q, room, paths[done:], slopes[done:], counts[done:]
        )
        if not counts[done - 1, 0]:
            raise TooLargeError(
                f"a set of size {size} and length {length} is too regular: "
                f"its family is not settled by the limit of {room:,} trials"
            )
    return Canonical(forms, paths, slopes, counts[:, 0], counts[:, 1])


def family_sizes(symmetries: Iterable[tuple[int, int]], radices: Radices, q: int) -> list[int]:
    """Return the sets in each family, from its stabiliser and variants. The radices are equal."""
    moves = 2 * math.factorial(len(radices)) * (2 * q) ** len(radices)
    return [moves // stabilizer * variants for stabilizer, variants in symmetries]


def set_keys(sets: Exponents) -> Array:
    """Return one byte string for each set, which sorts as its entries do, however large."""
    rows = np.ascontiguousarray(flat_rows(sets), ">i2")
    return rows.view(f"V{2 * rows.shape[1]}").ravel()


def sets_of_keys(keys: list[bytes], size: int, length: int) -> Exponents:
    """Undo `set_keys`."""
    return np.frombuffer(b"".join(keys), ">i2").astype(np.int16).reshape(-1, size, length)


@kernel
def _make_canonical(
    sets: Exponents,
    radices: Integers,
    near: Integers,
    q: int,
    room: int,
    best_paths: Integers,
    slopes: Integers,
    counts: Integers,
) -> int:
    """Work in place until a short while has passed or a set fails. Return how many were met."""
    _, size, length = sets.shape
    count = len(radices)
    codes = np.empty(q, np.int64)
    for value in range(q):
        codes[value] = mix(value, q) >> 11
    members, lacks = np.empty((size, length), np.int64), np.empty(size, np.int64)
    readings, views = np.empty((room, size, length), np.int16), np.empty((room, size), np.int64)
    paths, repeats = np.empty((room, count + 1), np.int64), np.empty((room, count + 1), np.int64)
    hashes, work = np.empty(room, np.int64), 0
    for index in range(len(sets)):
        unpack(sets[index], members, lacks)
        best, ties, tried = least_reading(
            members, lacks, radices, near, codes, readings, paths, views, repeats, hashes
        )
        counts[index, 0] = 0
        if not ties:
            return index + 1
        for place in range(count + 1):
            best_paths[index, place] = paths[best, place]
        root_slopes(members, lacks, near, q, paths[best, 0], slopes[index])
        roots_alike, counts[index, 1] = _tidy(readings[best], q, sets[index])
        # Conjugating and reflecting every digit only turns all members, which makes the 2.
        counts[index, 0] = 2 * ties // roots_alike
        work += (tried + count) * size * (length + count * count)
        if work > _ENTRIES_TO_A_CALL:
            return index + 1
    return len(sets)


@kernel
def _tidy(reading: Exponents, q: int, tidied: Exponents) -> tuple[int, int]:
    """Turn and sort the root's member like the others.

    Return how many members and turns equal it, and the number of sets that turns make.
    """
    size, length = reading.shape
    excess = turn_excess(reading, 0, q)
    if excess < 0:
        turn(reading, 0, q)
    slot, copies = 0, 1
    for row in range(1, size):
        order = row_excess(reading, row, 0)
        slot, copies = slot + (order < 0), copies + (order == 0)
    variants, run = 1, 0
    for row in range(size):
        source = 0 if row == slot else row + (row < slot)
        for i in range(length):
            tidied[row, i] = reading[source, i]
        run = run + 1 if row and row_excess(tidied, row, row - 1) == 0 else 1
        if turn_excess(tidied, row, q):
            variants = variants // run * (run + 1)
    return copies if excess else 2 * copies, variants
