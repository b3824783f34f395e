"""From two lists of halves to the Golay sets that they make. Hashes only say where to look."""

import numpy as np

from golaysets.core.exhaustive.members import Members
from golaysets.core.support.arrays import Array, Flags, Integers
from golaysets.core.support.compiler import kernel

_MARKS_TO_A_WORD = 8
_ODD_FACTORS = (0x2545F4914F6CDD1D, 0x5851F42D4C957F2D, 0x369DEA0F31A53F85, 0x27BB2EE687B0B0FD)
_SETS_TO_A_CALL, _TRIES_TO_A_CALL = 2**15, 2**25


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
        # Left halves of one slot lie side by side, as large sizes have thousands with one hash.
        starts, order = _by_slot(left_hashes, 2 << len(left).bit_length())
        self._members, self._left, self._right = members, left.take(order, axis=0), right
        self._on_left = left_hashes.take(order), _rank_spans(self._left, members.q), starts
        self._on_right = right_hashes, _rank_spans(right, members.q)

    def sets_from(self, start: int) -> tuple[int, Array, Flags]:
        """Take some right halves, from `start` on. Return the number of the next one, the Golay
        sets in which one half ranks below the other, and which of them have a tie.
        """
        left, right = self._left, self._right
        may_trade = left.shape[1] == right.shape[1]
        found = np.empty((3, min(_SETS_TO_A_CALL, 4 * len(right)) + len(left)), np.int64)
        done, count = _match(*self._on_left, *self._on_right, may_trade, start, found)
        lefts, rights, gaps = found[:, :count]
        sets = np.hstack([left.take(lefts, axis=0), right.take(rights, axis=0)])
        are_golay = self._members.cancel(sets)
        return done, sets.compress(are_golay, axis=0), gaps[are_golay] == 0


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
def _by_slot(hashes: Integers, slots: int) -> tuple[Array, Array]:
    """Sort by counting. Return where each slot starts, and the order."""
    starts, order = np.zeros(slots + 1, np.int32), np.empty(len(hashes), np.int32)
    for index in range(len(hashes)):
        starts[hashes[index] >> 4 & (slots - 1)] += 1
    for slot in range(slots):
        starts[slot + 1] += starts[slot]
    for index in range(len(hashes)):
        slot = hashes[index] >> 4 & (slots - 1)
        starts[slot] -= 1
        order[starts[slot]] = index
    return starts, order


@kernel
def _match(
    left_hashes: Integers,
    left_ranks: Array,
    starts: Array,
    right_hashes: Integers,
    right_ranks: Array,
    may_trade: bool,
    done: int,
    found: Integers,
) -> tuple[int, int]:
    """Note halves with equal hashes, and the gap between their ranks, unless those overlap.

    Go on from half `done` on the right. Return how far it came, and how many it noted.
    """
    count, tries, spare = 0, 0, found.shape[1] - len(left_hashes)
    while done < len(right_hashes) and count <= spare and tries < _TRIES_TO_A_CALL:
        slot = right_hashes[done] >> 4 & (len(starts) - 2)
        for at in range(starts[slot], starts[slot + 1]):
            gap = right_ranks[done, 0] - left_ranks[at, 1]
            if may_trade:
                gap = max(gap, left_ranks[at, 0] - right_ranks[done, 1])
            found[0, count], found[1, count], found[2, count] = at, done, gap
            count += (gap >= 0) & (left_hashes[at] == right_hashes[done])
        done, tries = done + 1, tries + starts[slot + 1] - starts[slot]
    return done, count
