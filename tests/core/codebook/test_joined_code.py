"""The code of joined Davis–Jedwab words, and decoding a batch that holds bad words."""

import itertools
import json

import numpy as np
import pytest

import golaysets
from golaysets.core.codebook.figures import joined_figures
from golaysets.core.codebook.numbering import Numbering
from golaysets.core.sequences.pmepr import peak_ratios
from golaysets.core.sequences.space import Space

from support import run


@pytest.mark.parametrize(
    ("q", "size", "length", "words"), [(2, 4, 16, 2), (4, 4, 4, 2), (2, 8, 8, 4), (2, 6, 12, 3)]
)
def test_joined_figures_against_the_listed_code(q, size, length, words):
    numbering = Numbering(Space(q, 2, length // words))
    short = numbering.nth(np.arange(numbering.count))
    code = np.array([np.concatenate(each) for each in itertools.product(short, repeat=words)])
    figures = joined_figures(Space(q, size, length))
    assert (figures["words"], figures["sequences"]) == (words, len(np.unique(code, axis=0)))
    assert size - 2 < peak_ratios(code, q).max() <= figures["max_pmepr"] + 1e-6 <= size + 1e-6
    nearest = []
    for index in range(1, len(code)):
        apart = (code[:index] - code[index]) % q
        nearest.append([(apart > 0).sum(1).min(), np.minimum(apart, q - apart).sum(1).min()])
    assert [figures["hamming"], figures["lee"]] == np.min(nearest, axis=0).tolist()


@pytest.mark.parametrize("space", [(4, 2, 16), (3, 3, 9), (4, 6, 36), (4, 4, 1), (3, 4, 16)])
def test_where_no_words_can_be_joined(space):
    assert joined_figures(Space(*space)) is None


def test_the_command_shows_the_joined_code_last():
    arguments = "codebook", "--q", 4, "--size", 4, "--length", 64
    figures = json.loads(run(*arguments, "--json").stdout)
    assert list(figures)[-4:] == ["old", "davis_jedwab", "scope", "joined"]
    assert (figures["joined"]["bits"], joined_figures(Space(4, 4, 32))["bits"]) == (35, 27)
    rows = [line.split() for line in run(*arguments).stdout.splitlines()]
    assert ["bits", "30", "22", "35"] in rows
    assert ["hamming", "16", "16", "8"] in rows


@pytest.mark.parametrize("cap", [None, 2.5])
@pytest.mark.parametrize("scope", ["construction", "grown"])
def test_bad_words_are_marked_and_the_rest_decoded(scope, cap):
    book = golaysets.Codebook(2, 4, 16, cap, scope=scope)
    bits = np.random.default_rng(0).integers(2, size=(2, 5, book.bits))
    words = book.encode(bits)
    words[0, 1] = 1
    with pytest.raises(golaysets.GolaysetsError, match="word 1 is no codeword"):
        book.decode(words)
    words[0, 3, 2], words[1, 0, 5], words[1, 4, 0] = 0, np.nan, np.inf
    bits[0, 1] = bits[0, 3] = bits[1, 0] = bits[1, 4] = -1
    assert np.array_equal(book.decode(words, mark_bad=True), bits)
    for index in range(2):
        assert np.array_equal(book.decode(words[0, index], mark_bad=True), bits[0, index])
    assert book.decode(words[0, :0], mark_bad=True).shape == (0, book.bits)
