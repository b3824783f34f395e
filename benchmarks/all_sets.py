"""The search of all sets beside a plain one in NumPy, and its speed in larger spaces."""

import time

import numpy as np
from timing import report

from golaysets.core.equivalence.invariants import canonical_sets
from golaysets.core.exhaustive.searchers import searcher_for
from golaysets.core.sequences.correlation import autocorrelations, bad_shifts
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import digits, distinct_rows


def plain_classes(space):
    """Join all pairs of members with all others on a hash of their autocorrelations, at size 4."""
    q, length = space.q, space.length
    members = digits(np.arange(q ** (length - 1)), q, length).astype(np.int16)
    sidelobes = np.rint(autocorrelations(complex_values(members, q))[:, 1:].copy().view(float))
    weights = np.random.default_rng(0).integers(2**62, size=sidelobes.shape[1])
    hashes = sidelobes.astype(np.int64) @ weights
    pairs = np.transpose(np.triu_indices(len(members)))
    sums = hashes[pairs].sum(axis=1)
    order = np.argsort(sums)
    pairs, sums = pairs[order], sums[order]
    begins, ends = np.searchsorted(sums, -sums), np.searchsorted(sums, -sums, "right")
    lower = np.repeat(np.arange(len(sums)), ends - begins)
    upper = np.arange(len(lower)) + np.repeat(ends - np.cumsum(ends - begins), ends - begins)
    rows = np.hstack([pairs[lower], pairs[upper]])
    sets = members[rows[rows[:, 1] <= rows[:, 2]]]
    sets = canonical_sets(sets[~bad_shifts(sets, q).any(axis=1)], q)
    return len(distinct_rows(sets)[0])


def classes(space):
    searcher = searcher_for(space)
    return sum(len(searcher.run(number)) for number in range(searcher.slices))


def timed(work, space):
    started = time.process_time()
    return work(space), time.process_time() - started


classes(Space(4, 2, 8))  # compiles the kernels
for space in [Space(4, 4, 7), Space(2, 4, 13)]:
    (count, ours), (plain_count, theirs) = timed(classes, space), timed(plain_classes, space)
    assert count == plain_count
    report(str(space), f"{ours:.3f} s beside {theirs:.1f} s: {theirs / ours:,.0f}x")
for numbers in [(4, 4, 10), (4, 4, 11), (2, 4, 21), (3, 3, 15), (2, 2, 26), (4, 2, 18)]:
    count, ours = timed(classes, Space(*numbers))
    report(str(Space(*numbers)), f"{ours:.2f} s of one core; classes: {count:,}")
