"""The lengths that the plans reach, and the sets that they give."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets
from golaysets.core.products.building import build
from golaysets.core.products.lengths import ADD, MULTIPLY, flagged
from golaysets.core.products.plans import plan, reached_lengths
from golaysets.core.products.samples import product_sets
from golaysets.core.products.seeds import SEEDS, seed
from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.space import MAX_LENGTH, Space

from reference import class_key, is_complementary


def pair_lengths(quaternary):
    """The closed forms of Turyn, and of Craigen, Holzmann and Kharaghani."""
    lengths = set()
    for a, b, c, d, e in itertools.product(range(17), range(11), range(7), range(5), range(5)):
        fits = b + c + d + e <= a + min(a, c + e) + 1 if quaternary else b == d == 0 and c + e <= a
        if fits:
            lengths.add(2**a * 3**b * 5**c * 11**d * 13**e)
    return sorted(length for length in lengths if length <= MAX_LENGTH)


PROMISED = {
    (4, 4): [length for length in range(1, 201) if length not in (127, 199)],
    (2, 4): [*range(1, 43), *range(44, 85, 2)],
    (2, 8): range(1, 1001),
    (4, 8): range(1, 1001),
    (2, 2): pair_lengths(quaternary=False),
    (4, 2): pair_lengths(quaternary=True),
    (3, 3): [1, 2, 3, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 18, 21, 24, 3**10],
}


def assert_found(q, size, length):
    members = golaysets.find(q=q, size=size, length=length).sequences
    assert members.shape == (size, length) and 0 <= members.min() <= members.max() < q
    values = np.exp(2j * np.pi * members / q)
    power = (np.abs(np.fft.fft(values, 2 * length)) ** 2).sum(axis=0)
    assert np.allclose(power, size * length, rtol=1e-10)


@pytest.mark.parametrize(("q", "size"), PROMISED)
def test_the_promised_lengths_are_reached(q, size):
    lengths = PROMISED[q, size]
    assert reached_lengths(q, size)[lengths].all()
    for length in lengths[3 :: len(lengths) // 8]:
        assert_found(q, size, length)


@pytest.mark.slow
@pytest.mark.parametrize(("q", "size"), PROMISED)
def test_every_promised_set_is_built(q, size):
    for length in PROMISED[q, size]:
        assert_found(q, size, length)


def test_the_pairs_are_those_of_the_closed_forms():
    for q in (2, 4):
        assert np.flatnonzero(reached_lengths(q, 2)).tolist() == PROMISED[q, 2]


def test_sizes_that_reach_every_length():
    assert reached_lengths(4, 8)[1:].all() and reached_lengths(2, 16)[1:].all()
    assert reached_lengths(2, 8)[1:3163].all()


@pytest.mark.parametrize(
    ("q", "size", "length"),
    [(4, 4, 64), (2, 8, 64), (8, 2, 32), (9, 3, 27), (4, 6, 36), (6, 7, 49), (2, 12, 144)],
)
def test_a_power_of_the_size_gets_the_construction(q, size, length):
    finding = golaysets.find(q=q, size=size, length=length)
    assert all("a step on all members" in sentence for sentence in finding.steps[1:])
    assert is_complementary(finding.sequences.tolist(), q)


def test_a_set_over_a_divisor_counts():
    for q, divisor, size in [(12, 4, 4), (12, 3, 6), (12, 6, 5), (64, 2, 6), (20, 10, 9)]:
        assert (reached_lengths(q, size) >= reached_lengths(divisor, size)).all()


@given(st.sampled_from([2, 3, 4, 6, 10, 12, 15, 28, 64]), st.integers(2, 16), st.data())
def test_any_plan_gives_a_set(q, size, data):
    length = data.draw(st.sampled_from(np.flatnonzero(reached_lengths(q, size)[:40]).tolist()))
    way = plan(q, size, length, lambda options: data.draw(st.sampled_from(options)))
    assert is_complementary(build(way).tolist(), q)


def test_a_faulty_set_is_never_returned():
    with pytest.raises(RuntimeError, match="no Golay set"):
        build(plan(4, 4, 7), lambda members, q: np.zeros_like(members))


@pytest.mark.parametrize("seeds", SEEDS, ids=lambda seeds: f"q{seeds.q}-size{seeds.size}")
def test_every_seed_is_found(seeds):
    for length in seeds.lengths:
        members = seed(seeds, length)
        assert members.shape == (seeds.size, length)
        assert is_complementary(members.tolist(), seeds.q)


@given(*[st.sets(st.integers(1, 300) | st.integers(1, MAX_LENGTH), max_size=8)] * 2)
def test_arithmetic_on_lengths(first, second):
    for arithmetic, operation in [(ADD, int.__add__), (MULTIPLY, int.__mul__)]:
        plain = {operation(a, b) for a in first for b in second}
        flags = arithmetic.combined(flagged(first), flagged(second))
        assert set(np.flatnonzero(flags).tolist()) == {n for n in plain if n <= MAX_LENGTH}


def test_samples_are_varied_and_repeatable():
    space = Space(4, 4, 6)
    sets = product_sets(space, seed=1, most=60)
    assert sets.shape == (60, 4, 6) and not bad_shifts(sets, 4).any()
    assert len({class_key(members.tolist(), 4) for members in sets}) > 25
    assert np.array_equal(sets, product_sets(space, seed=1, most=60))
    assert not np.array_equal(sets, product_sets(space, seed=2, most=60))
    assert product_sets(Space(2, 2, 6), seed=1, most=60).shape == (0, 2, 6)
