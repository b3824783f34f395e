import itertools
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets
from golaysets.core.sequences.pmepr import peak_ratios

from support import EXAMPLE_7, entries_of, generators, random_recipe, run


def by_calculus(values):
    """The power at every root of its derivative, a polynomial in z."""
    power = np.correlate(values, values, "full")
    shifts = np.arange(len(power)) - (len(values) - 1)
    angles = np.angle([1, *np.roots((shifts * power)[::-1])])
    peak = np.abs(np.exp(1j * np.outer(angles, np.arange(len(values)))) @ values).max() ** 2
    return peak / (np.abs(values) ** 2).sum()


@pytest.mark.parametrize(("q", "length"), [(2, 1), (2, 2), (2, 9), (3, 6), (4, 5), (8, 3)])
def test_every_short_sequence(q, length):
    sequences = np.array([(0, *rest) for rest in itertools.product(range(q), repeat=length - 1)])
    expected = [by_calculus(values) for values in np.exp(2j * np.pi * sequences / q)]
    assert peak_ratios(sequences, q) == pytest.approx(expected, abs=1e-8)


@given(generators, st.integers(1, 40), st.floats(-40, 40))
def test_any_complex_sequence_at_any_scale(rng, length, exponent):
    values = rng.normal(size=length) + 1j * rng.normal(size=length)
    assert peak_ratios(values * 10**exponent, None) == pytest.approx(by_calculus(values), abs=1e-8)


@pytest.mark.parametrize("length", [3, 1000, 2**16, 2**20])
def test_a_tall_peak_between_the_samples(length):
    tone = np.exp(2j * np.pi * (np.arange(length) * 12_345_679 % 2**31) / 2**31)
    assert peak_ratios(tone, None) == pytest.approx(length, abs=1e-6)


def test_a_flat_envelope():
    assert peak_ratios(np.eye(64), None) == pytest.approx(np.ones(64))


def test_a_long_golay_sequence_against_dense_sampling():
    f = random_recipe(np.random.default_rng(0), 4, 2, 9).build()[0, 0]
    sampled = (np.abs(np.fft.fft(1j**f, 2**22)) ** 2).max() / len(f)
    assert -1e-8 < peak_ratios(f, 4) - sampled < 1e-6


def test_known_values_and_the_command():
    assert golaysets.pmepr(entries_of(EXAMPLE_7))[0][0] == pytest.approx(2.2615, abs=5e-5)
    (found,) = json.loads(run("pmepr", "-", "--json", input="+++-\n++-\n").stdout)
    assert found["pmepr"] == pytest.approx([1.7698, 5 / 3], abs=5e-5)
    with pytest.raises(golaysets.GolaysetsError, match="all zero"):
        golaysets.pmepr([[1, -1], [0, 0]])
