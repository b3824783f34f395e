"""A plain search of random corners of a space, to test a catalog's "complete" from outside.

It shares no code with the searcher, and uses no symmetry and no test of power. A corner fixes
both ends of every member, so that the longest shifts cancel, and tries the middles.
"""

import functools

import numpy as np

from golaysets.core.equivalence.invariants import fingerprints
from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, Exponents, Integers, digits

_CORNERS = 4
_WINDOWS = 2
_LONGEST_LIST = 2**14
_HALVES_TO_A_WINDOW = 2**19
_MOST_MEMBERS_FOUND = 2**14  # in one window
_MODULUS = 2**60

# Rows of choices, one for each member so far, and the sum of each row's hashes.
Choices = tuple[Integers, Integers]


def corner_sets(space: Space, seed: int) -> Exponents:
    """Return some Golay sets, of different classes, found in about a second. There may be none."""
    rng = np.random.default_rng(seed)
    found = [np.empty((0, space.size, space.length), np.int16)]
    for _ in range(_CORNERS):
        if (lists := _corner(space, rng)) is not None:
            found += _sets_among(lists, space.q, rng)
    sets = np.concatenate(found)
    if len(sets):
        sets = sets[np.unique(fingerprints(sets, space.q), return_index=True)[1]]
    return sets[~bad_shifts(sets, space.q).any(axis=1)]


def _corner(space: Space, rng: np.random.Generator) -> Exponents | None:
    """Return the sequences to try for each member, or None if the ends would not cancel."""
    q, size, length = space.q, space.size, space.length
    frame = np.zeros((size, length), np.int16)
    start, end = 1, length
    while q ** min(end - start, 64) > _LONGEST_LIST * q:
        depth = length - end
        heads, tails = (
            np.tile(part, (4096, 1, 1)) for part in (frame[:, : depth + 1], frame[:, end - 1 :])
        )
        heads[:, :, depth] = rng.integers(q if depth else 1, size=(4096, size))
        tails[:, :, 0] = rng.integers(q, size=(4096, size))
        sums = root_coordinates(q)[(tails - heads) % q].sum(axis=(1, 2))
        cancelling = np.flatnonzero(~sums.any(axis=1))
        if not len(cancelling):
            return None
        start, end = depth + 1, end - 1
        frame[:, :start], frame[:, end:] = heads[cancelling[0]], tails[cancelling[0]]
    middles = rng.permutation(q ** (end - start))[:_LONGEST_LIST]
    lists = np.repeat(frame[:, None], len(middles), axis=1)
    lists[:, :, start:end] = digits(middles, q, end - start)
    return lists


def _sets_among(lists: Exponents, q: int, rng: np.random.Generator) -> list[Exponents]:
    """Meet in the middle, among the halves whose hashes lie in a few random windows."""
    size = len(lists)
    hashes = _hashes(lists, q, rng)
    hashes[size // 2 :] = -hashes[size // 2 :] % _MODULUS
    nothing = np.empty((1, 0), np.int64), np.zeros(1, np.int64)
    quarters = [
        functools.reduce(functools.partial(_extended, rng), quarter, nothing)
        for half in (hashes[: size // 2], hashes[size // 2 :])
        for quarter in (half[: len(half) // 2], half[len(half) // 2 :])
    ]
    windows = -(-len(quarters[2][1]) * len(quarters[3][1]) // _HALVES_TO_A_WINDOW)
    width, found = _MODULUS // windows + (_MODULUS % windows > 0), []
    for window in rng.choice(windows, min(windows, _WINDOWS), replace=False).tolist():
        a, b, left = _sums_in(quarters[0][1], quarters[1][1], window * width, width)
        c, d, right = _sums_in(quarters[2][1], quarters[3][1], window * width, width)
        on_left, on_right = _equal_places(left, right, _MOST_MEMBERS_FOUND // size, rng)
        places = a[on_left], b[on_left], c[on_right], d[on_right]
        chosen = np.hstack([rows[at] for (rows, _), at in zip(quarters, places, strict=True)])
        found.append(lists[np.arange(size), chosen])
    return found


def _hashes(lists: Exponents, q: int, rng: np.random.Generator) -> Integers:
    """Return a random linear form in each sequence's autocorrelations."""
    roots = root_coordinates(q)
    columns = np.moveaxis(lists, 2, 0).copy()
    total = np.zeros(lists.shape[:2], np.int64)
    for shift in range(1, len(columns)):
        values = np.tile(roots @ rng.integers(_MODULUS, size=roots.shape[1]), 2)
        total += values.take(q + columns[shift:] - columns[:-shift]).sum(axis=0)
    return total % _MODULUS


def _extended(rng: np.random.Generator, choices: Choices, hashes: Integers) -> Choices:
    """Add a member in every way, or in a sample of the ways."""
    rows, sums = choices
    ways = len(rows) * len(hashes)
    old, new = np.divmod(rng.choice(ways, min(ways, _LONGEST_LIST), replace=False), len(hashes))
    return np.column_stack([rows[old], new]), (sums[old] + hashes[new]) % _MODULUS


def _sums_in(first: Integers, second: Integers, start: int, width: int) -> tuple[Array, ...]:
    """Return the places of each two hashes whose sum lies in a window, and that sum."""
    order = np.tile(np.argsort(second), 2)
    twice_round = second[order] + np.repeat([0, _MODULUS], len(second))
    least = (start - first) % _MODULUS
    begins, ends = np.searchsorted(twice_round, [least, least + width])
    counts = ends - begins
    i = np.repeat(np.arange(len(first)), counts)
    j = order[np.arange(len(i)) + np.repeat(ends - np.cumsum(counts), counts)]
    return i, j, (first[i] + second[j]) & (_MODULUS - 1)


def _equal_places(
    left: Integers, right: Integers, most: int, rng: np.random.Generator
) -> tuple[Integers, Integers]:
    """Return the places of equal entries: all such pairs, or a sample if there are too many."""
    left_order, right_order = np.argsort(left), np.argsort(right)
    left, right = left[left_order], right[right_order]
    begins, ends = np.searchsorted(right, left), np.searchsorted(right, left, "right")
    totals, total = np.cumsum(ends - begins), int((ends - begins).sum())
    pairs = rng.choice(total, min(total, most), replace=False)
    places = np.searchsorted(totals, pairs, "right")
    return left_order[places], right_order[ends[places] - totals[places] + pairs]
