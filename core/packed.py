"""Bit-packed verification, in exact integers and from the definition of complementarity.

A set is one string of bits for each value of Z_q, with member s at position i on bit i·N + s.
Shifting all members by τ is then one shift by τ·N bits, and popcounts tell how often each
difference f(i + τ) − f(i) occurs. Many sets, the *lanes*, go through each step side by side,
which the compiler turns into vector instructions.
"""

import numpy as np

from golaysets.core.arrays import Array, Exponents, Integers
from golaysets.core.compiler import kernel, popcount
from golaysets.core.forms import Forms
from golaysets.core.roots import root_coordinates

_LANES = 64


def first_failure(forms: Forms) -> int | None:
    """Return the index of the first set that is not complementary, or None."""
    if forms.space.n == 0:
        return None
    failure = _first_failure(*forms.arrays(), root_coordinates(forms.space.q))
    return failure if failure >= 0 else None


@kernel
def stem_sequence(
    path: Exponents, stem: Exponents, q: int, values: Integers, last: Integers
) -> None:
    """Fill in the stem's value, and the last digit, at every position."""
    size, links = stem.shape[1], len(path) - 1
    digit = np.zeros(links + 1, np.int64)  # by weight, counting up as an odometer
    for position in range(len(values)):
        total = 0
        for t in range(links):
            u = digit[path[t]]
            total += stem[links * size + t, u] + stem[t * size + u, digit[path[t + 1]]]
        values[position], last[position] = total % q, digit[path[links]]
        for place in range(links + 1):
            digit[place] += 1
            if digit[place] < size:
                break
            digit[place] = 0


@kernel
def _first_failure(
    paths: Exponents,
    stems: Exponents,
    ends: Exponents,
    stem_of: Integers,
    end_of: Integers,
    roots: Integers,
) -> int:
    q, size = len(roots), ends.shape[1]
    length = size ** paths.shape[1]
    words = (length * size + 63) // 64
    values, last = np.empty(length, np.int64), np.empty(length, np.int64)
    stem_planes = np.empty((q, words), np.uint64)
    cells = np.empty((size, size, words), np.uint64)  # the bits of each member and last digit
    end_planes = np.empty((q, words), np.uint64)
    planes = np.empty((q, words + 1, _LANES), np.uint64)
    failed = np.empty(_LANES, np.int64)
    stem = -1
    for start in range(0, len(stem_of), _LANES):
        lanes = min(_LANES, len(stem_of) - start)
        planes[:] = 0
        for lane in range(lanes):
            if stem_of[start + lane] != stem:
                stem = stem_of[start + lane]
                stem_sequence(paths[stem], stems[stem], q, values, last)
                _pack_stem(values, last, stem_planes, cells)
            _pack_set(stem_planes, cells, ends[end_of[start + lane]], end_planes, planes, lane)
        failed[:] = 0
        if q == 2 or q == 4:
            _correlate_quaternary(planes, lanes, size, length, failed)
        else:
            _correlate(planes, lanes, size, length, roots, failed)
        for lane in range(lanes):
            if failed[lane]:
                return start + lane
    return -1


@kernel
def _pack_stem(values: Integers, last: Integers, stem_planes: Array, cells: Array) -> None:
    size = len(cells)
    stem_planes[:] = 0
    cells[:] = 0
    for position in range(len(values)):
        for member in range(size):
            place = position * size + member
            bit = np.uint64(1) << np.uint64(place & 63)
            stem_planes[values[position], place >> 6] |= bit
            cells[member, last[position], place >> 6] |= bit


@kernel
def _pack_set(
    stem_planes: Array, cells: Array, end: Exponents, end_planes: Array, planes: Array, lane: int
) -> None:
    q, words = stem_planes.shape
    end_planes[:] = 0
    for member in range(len(end)):
        for u in range(len(end)):
            for word in range(words):
                end_planes[end[member, u], word] |= cells[member, u, word]
    for word in range(words):
        for value in range(q):
            plane = np.uint64(0)
            for part in range(q):
                plane |= stem_planes[part, word] & end_planes[value - part, word]
            planes[value, word, lane] = plane


@kernel
def _correlate(
    planes: Array, lanes: int, size: int, length: int, roots: Integers, failed: Integers
) -> None:
    q = len(roots)
    shifted = np.empty((q, _LANES), np.uint64)
    matches = np.empty(_LANES, np.uint64)
    counts = np.empty((q, _LANES), np.int64)
    for shift in range(1, length):
        skip, down = shift * size >> 6, np.uint64(shift * size & 63)
        up = np.uint64(63) - down
        counts[:] = 0
        for word in range(((length - shift) * size + 63) >> 6):
            for value in range(q):
                here, after = planes[value, word + skip], planes[value, word + skip + 1]
                target = shifted[value]
                for lane in range(lanes):
                    target[lane] = here[lane] >> down | after[lane] << up << np.uint64(1)
            for difference in range(q):
                matches[:] = 0
                for value in range(q):
                    later, earlier = shifted[value], planes[value - difference, word]
                    for lane in range(lanes):
                        matches[lane] |= later[lane] & earlier[lane]
                count = counts[difference]
                for lane in range(lanes):
                    count[lane] += popcount(matches[lane])
        for axis in range(roots.shape[1]):
            for lane in range(lanes):
                total = 0
                for difference in range(q):
                    total += roots[difference, axis] * counts[difference, lane]
                failed[lane] |= total


@kernel
def _correlate_quaternary(
    planes: Array, lanes: int, size: int, length: int, failed: Integers
) -> None:
    """The same on two planes, the bits of an entry of Z_4. A binary entry is the high bit."""
    q, words = planes.shape[0], planes.shape[1]
    low, high = np.zeros((words, _LANES), np.uint64), np.zeros((words, _LANES), np.uint64)
    for value in range(1, q):
        for word in range(words):
            for lane in range(lanes):
                if value * 4 // q & 1:
                    low[word, lane] |= planes[value, word, lane]
                if value * 4 // q & 2:
                    high[word, lane] |= planes[value, word, lane]
    real, imaginary = np.empty(_LANES, np.int64), np.empty(_LANES, np.int64)
    one = np.uint64(1)
    for shift in range(1, length):
        skip, down = shift * size >> 6, np.uint64(shift * size & 63)
        up = np.uint64(63) - down
        overlap = (length - shift) * size
        real[:] = overlap
        imaginary[:] = 0
        for word in range((overlap + 63) >> 6):
            inside = ~np.uint64(0) >> np.uint64(max(0, 64 * (word + 1) - overlap))
            low_here, low_after, low_early = low[word + skip], low[word + skip + 1], low[word]
            high_here, high_after, high_early = high[word + skip], high[word + skip + 1], high[word]
            for lane in range(lanes):
                low_late = low_here[lane] >> down | low_after[lane] << up << one
                high_late = high_here[lane] >> down | high_after[lane] << up << one
                odd = (low_late ^ low_early[lane]) & inside
                negative = (high_late ^ high_early[lane] ^ (odd & low_early[lane])) & inside
                odds = popcount(odd)
                real[lane] -= odds + 2 * popcount(negative & ~odd)
                imaginary[lane] += odds - 2 * popcount(negative & odd)
        for lane in range(lanes):
            failed[lane] |= real[lane] | imaginary[lane]
