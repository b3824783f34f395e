"""From two lists of halves to the Golay sets that they make. Hashes only say where to look."""

import itertools
from collections.abc import Iterator

import numpy as np

from golaysets.core.exhaustive.members import Members
from golaysets.core.support.arrays import Array, Flags, Integers
from golaysets.core.support.compiler import kernel

_MARKS_TO_A_WORD = 8
_ODD_FACTORS = (0x2545F4914F6CDD1D, 0x5851F42D4C957F2D, 0x369DEA0F31A53F85, 0x27BB2EE687B0B0FD)
_SETS_TO_A_CALL = 2**15


def likely_words(left: Integers, right: Integers, bits: int) -> tuple[Integers, Integers]:
    """Drop, in place, most words whose hash the other list lacks. The lists sift each other."""
    lists = [left, right]
    marking = int(len(right) < len(left))
    for factor in _ODD_FACTORS:
        marked, sifted = lists[marking], lists[1 - marking]
        width = max(16, (len(marked) * _MARKS_TO_A_WORD).bit_length())
        marks = np.zeros(1 << (width - 6), np.int64)
        lists[1 - marking] = sifted[: _sift(marked, sifted, bits, factor, 64 - width, marks)]
        marking = 1 - marking
    return lists[0], lists[1]


class Join:
    """Two lists of halves: the numbers of their members, and their hashes."""

    def __init__(
        self,
        members: Members,
        left_hashes: Integers,
        left: Array,
        right_hashes: Integers,
        right: Array,
    ) -> None:
        self._members, self._left, self._right = members, left, right
        self._hashes = left_hashes, right_hashes
        self._ranks = _rank_spans(left, members.q), _rank_spans(right, members.q)
        width = (2 * len(left)).bit_length() + 1
        self._heads, self._links = np.full(1 << width, -1, np.int32), np.empty(len(left), np.int32)
        self._lengths = np.zeros(1 << width, np.int32)
        _chain(left_hashes, self._heads, self._links, self._lengths)

    def runs(self, trials: int) -> list[slice]:
        """Cut the right halves into runs that each meet about so many left ones."""
        met = np.cumsum(self._lengths[self._hashes[1] >> 4 & (len(self._heads) - 1)])
        ends = np.flatnonzero(np.diff(met // trials)) + 1
        return list(itertools.starmap(slice, itertools.pairwise([0, *ends.tolist(), len(met)])))

    def sets(self, run: slice) -> Iterator[tuple[Array, Flags]]:
        """Yield the Golay sets in which one half ranks below the other, and which have a tie."""
        left, right, done = self._left, self._right[run], 0
        on_left = self._hashes[0], self._ranks[0], self._heads, self._links
        on_right, may_trade = (
            (self._hashes[1][run], self._ranks[1][run]),
            left.shape[1] == right.shape[1],
        )
        while done < len(right):
            found = np.empty((3, min(_SETS_TO_A_CALL, 4 * len(right)) + len(left)), np.int64)
            done, count = _match(*on_left, *on_right, may_trade, done, found)
            lefts, rights, gaps = found[:, :count]
            sets = np.hstack([left.take(lefts, axis=0), right.take(rights, axis=0)])
            are_golay = self._members.cancel(sets)
            yield sets.compress(are_golay, axis=0), gaps[are_golay] == 0


def _rank_spans(halves: Array, q: int) -> Array:
    """Return the lowest and highest rank in each half. Its members rise, unless there are two."""
    ends = halves[:, 0], halves[:, -1]
    return np.stack([np.minimum(*ends), np.maximum(*ends)], axis=1) // np.int32(2 * q)


@kernel
def _sift(
    marked: Integers, sifted: Integers, bits: int, factor: int, shift: int, marks: Array
) -> int:
    down, six = np.uint64(shift & 63), np.uint64(6)
    for index in range(len(marked)):
        place = np.uint64((marked[index] >> (bits & 63)) * factor) >> down
        marks[place >> six] |= 1 << (np.int64(place) & 63)
    count = np.uint64(0)
    for index in range(len(sifted)):
        word = sifted[index]
        place = np.uint64((word >> (bits & 63)) * factor) >> down
        sifted[count] = word
        count += np.uint64(marks[place >> six] >> (np.int64(place) & 63) & 1)
    return np.int64(count)  # type: ignore[return-value]


@kernel
def _chain(hashes: Integers, heads: Array, links: Array, lengths: Array) -> None:
    for index in range(len(hashes)):
        slot = hashes[index] >> 4 & (len(heads) - 1)
        links[index], heads[slot] = heads[slot], index
        lengths[slot] += 1


@kernel
def _match(
    left_hashes: Integers,
    left_ranks: Array,
    heads: Array,
    links: Array,
    right_hashes: Integers,
    right_ranks: Array,
    may_trade: bool,
    done: int,
    found: Integers,
) -> tuple[int, int]:
    """Note halves with equal hashes, and the gap between their ranks, unless those overlap.

    Go on from half `done` on the right. Return how far it came, and how many it noted.
    """
    count, spare = 0, found.shape[1] - len(links)
    while done < len(right_hashes) and count <= spare:
        at = heads[right_hashes[done] >> 4 & (len(heads) - 1)]
        while at >= 0:
            gap = right_ranks[done, 0] - left_ranks[at, 1]
            if may_trade:
                gap = max(gap, left_ranks[at, 0] - right_ranks[done, 1])
            found[0, count], found[1, count], found[2, count] = at, done, gap
            count += (gap >= 0) & (left_hashes[at] == right_hashes[done])
            at = links[at]
        done += 1
    return done, count
