import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets
from golaysets.core.codebook import distances, old_sequences
from golaysets.core.codebook.numbering import Numbering
from golaysets.core.codebook.old_sequences import are_old
from golaysets.core.sequences.pmepr import peak_ratios
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import Space

import reference
from support import generators, run


def all_sequences(q, size, length):
    numbering = Numbering(Space(q, size, length))
    return numbering.sequences(numbering.fields(np.arange(numbering.count)))


def plain_distances(sequences, q):
    least = [np.inf, np.inf]
    for index in range(1, len(sequences)):
        steps = (sequences[:index] - sequences[index]) % q
        found = (
            np.count_nonzero(steps, axis=1).min(),
            np.minimum(steps, q - steps).sum(axis=1).min(),
        )
        least = np.minimum(least, found)
    return tuple(least)


@pytest.mark.parametrize(
    ("q", "sequences", "bits", "capped"), [(2, 768, 9, 304), (4, 393_216, 18, 43_584)]
)
def test_reference_figures_of_size_4(q, sequences, bits, capped):
    figures = golaysets.Codebook(q, 4, 16).figures()
    assert [figures[key] for key in ("sequences", "bits", "hamming", "lee")] == [
        sequences,
        bits,
        4,
        4,
    ]
    assert golaysets.Codebook(q, 4, 16, max_pmepr=2.5).sequences == capped
    ratios = peak_ratios(all_sequences(q, 4, 16)[::q], q)
    assert (ratios.min(), ratios.max()) == pytest.approx((1.8229, 4), abs=5e-5)


def test_the_command_and_the_standard_code_beside_it():
    figures = json.loads(run("codebook", "--q", 4, "--size", 4, "--length", 16, "--json").stdout)
    assert figures["rate"] == 18 / 32
    assert (figures["davis_jedwab"]["sequences"], figures["davis_jedwab"]["bits"]) == (12_288, 13)
    assert peak_ratios(all_sequences(4, 2, 16), 4).max() <= 2 + 1e-6
    assert (
        "12,288"
        in run("codebook", "--q", 4, "--size", 2, "--length", 16, "--max-pmepr", 2.5).stdout
    )


@pytest.mark.parametrize(
    ("q", "size", "n"),
    [
        (2, 2, 1),
        (2, 2, 2),
        (4, 2, 2),
        (2, 2, 4),
        (4, 2, 3),
        (6, 2, 3),
        (3, 3, 1),
        (3, 3, 2),
        (2, 4, 1),
        (2, 4, 2),
        (4, 4, 1),
    ],
)
def test_figures_against_the_members_of_all_sets(q, size, n):
    members = {f for each in reference.all_sets(q, size, n) for f in each}
    expected = sorted([(value + c) % q for value in f] for f in members for c in range(q))
    assert sorted(all_sequences(q, size, size**n).tolist()) == expected
    figures = golaysets.Codebook(q, size, size**n).figures()
    assert (figures["hamming"], figures["lee"]) == plain_distances(np.array(expected), q)
    if q % 2 == 0:
        sets = reference.path_baselines(q, size, (size**n).bit_length() - 1).values()
        assert figures["old"] == q * len(
            members & {f for group in sets for each in group for f in each}
        )


@pytest.mark.parametrize("space", [(4, 4, 16), (2, 4, 64), (6, 4, 16), (2, 8, 8)])
def test_the_count_of_old_sequences_by_orbits_is_the_count_one_by_one(space):
    numbering = Numbering(Space(*space))
    on_one_path = np.arange(0, numbering.count // np.prod(numbering.radices[:2]), space[0])
    old = are_old(numbering.space, numbering.sequences(numbering.fields(on_one_path)))
    assert golaysets.Codebook(*space).figures()["old"] == old.sum() * numbering.count // len(old)


@pytest.mark.parametrize("space", [(4, 4, 256), (2, 4, 1024), (2, 8, 64)], ids=str)
def test_no_old_sequence_is_lost_by_dropping_beginnings(monkeypatch, space):
    expected = golaysets.Codebook(*space).figures()["old"]
    monkeypatch.setattr(old_sequences, "may_begin_old", lambda f, *_: np.ones(len(f), bool))
    assert golaysets.Codebook(*space).figures()["old"] == expected


@pytest.mark.parametrize("cap", [1.83, 1.9, 2, 2.5])
def test_distances_under_a_cap(cap):
    sequences = all_sequences(2, 4, 16)
    passing = sequences[peak_ratios(sequences, 2) <= cap + 1e-6]
    figures = golaysets.Codebook(2, 4, 16, cap).figures()
    assert (figures["hamming"], figures["lee"]) == plain_distances(passing, 2)
    assert (figures["sequences"], figures["lower_bounds"]) == (len(passing), [])


def test_a_bound_says_so(monkeypatch):
    monkeypatch.setattr(distances, "_MOST_COMPARISONS", -1)
    assert golaysets.Codebook(4, 4, 16, 1.9).figures()["lower_bounds"] == ["hamming", "lee"]


BOOKS = [
    (4, 4, 1024),
    (4, 4, 4096),
    (2, 2, 1024),
    (8, 2, 8),
    (3, 3, 81),
    (2, 8, 64),
    (4, 6, 36),
    (4, 4, 4),
    (4, 4, 1),
    (2, 4, 16, 2.5),
]


@pytest.mark.parametrize("space", BOOKS, ids=str)
def test_bits_come_back_through_noise(space):
    book, rng = golaysets.Codebook(*space), np.random.default_rng(0)
    bits = rng.integers(2, size=(2, 25, book.bits))
    bits[0, 0], bits[0, 1] = 0, 1
    words = book.encode(bits)
    assert peak_ratios(words, None).max() <= (book.max_pmepr or space[1]) + 1e-6
    assert np.array_equal(book.decode(words + 0.03 * rng.normal(size=words.shape)), bits)


@given(generators, st.sampled_from([(2, 4, 16), (2, 4, 16, 2.5), (4, 2, 8), (3, 3, 9)]))
def test_only_codewords_decode(rng, space):
    book, (q, _, length) = golaysets.Codebook(*space), space[:3]
    every = book.encode(np.arange(2**book.bits)[:, None] >> np.arange(book.bits) & 1)
    codewords = set(map(tuple, every.tolist()))
    assert len(codewords) == 2**book.bits
    roots = np.unique(every)
    words = np.concatenate([rng.choice(roots, (30, length)), roots[0] * np.ones((1, length))])
    others = complex_values(rng.permutation(all_sequences(*space[:3]))[:30], q)
    words = np.concatenate([words, others])
    assert book.contains(words).tolist() == [tuple(word) in codewords for word in words.tolist()]
    with pytest.raises(golaysets.GolaysetsError, match="is no codeword"):
        book.decode(words)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: golaysets.Codebook(4, 4, 1024, 3), "too many sequences"),
        (lambda: golaysets.Codebook(4, 4, 16, float("nan")), "positive ratio"),
        (lambda: golaysets.Codebook(2, 6, 36), "no Butson matrix"),
        (lambda: golaysets.Codebook(2, 4, 16).encode([0, 1]), "rows of 9 bits"),
        (lambda: golaysets.Codebook(2, 4, 16).encode([2] * 9), "0 or 1"),
        (lambda: golaysets.Codebook(2, 4, 16, 1.1).encode([]), "no sequence has"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(golaysets.GolaysetsError, match=message):
        attempt()
