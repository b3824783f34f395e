from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from golaysets.core.construction.forms import Forms, normal_forms
from golaysets.core.construction.packed import first_failure, packed_failure, spectral_failure
from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import digits

import reference
from support import generators, random_recipe, recipes


def verdicts(forms):
    alone = [forms.take(slice(k, k + 1)) for k in range(len(forms))]
    found = [packed_failure(form) is None for form in alone]
    assert [spectral_failure(form) is None for form in alone[:100]] == found[:100]
    return found


@pytest.mark.parametrize(("q", "size"), [(2, 2), (4, 2), (6, 2), (2, 3), (3, 3), (4, 3), (2, 4)])
def test_every_set_of_a_whole_small_shape(q, size):
    count = q ** (size * (size - 1))
    ends = np.zeros((count, size, size))
    ends[:, :, 1:] = digits(np.arange(count), q, size * (size - 1)).reshape(count, size, -1)
    forms = Forms.of(Space(q, size, size), np.zeros((count, 1)), np.zeros((count, 0, size)), ends)
    expected = [reference.is_complementary(each, q) for each in forms.sequences().tolist()]
    assert verdicts(forms) == expected
    assert (~bad_shifts(forms.sequences(), q).any(axis=1)).tolist() == expected


def damaged_copies(recipe, rng, count):
    """Copy 0 is sound, and each other has one entry changed."""
    paths, matrices = (
        np.tile(recipe.permutation, (count, 1)),
        np.tile(recipe.matrices, (count, 1, 1, 1)),
    )
    forms = normal_forms(recipe.space, paths, matrices[:, 0, 0], matrices[:, 1:])
    for index in range(1, count):
        part = (forms.stems if forms.stems.size and rng.integers(2) else forms.ends)[index]
        part.flat[rng.integers(part.size)] = rng.integers(recipe.q)
    return forms


@given(recipes(), generators)
def test_one_wrong_entry_is_judged_as_the_definition_judges_it(recipe, rng):
    forms = damaged_copies(recipe, rng, 5)
    expected = [reference.is_complementary(each, recipe.q) for each in forms.sequences().tolist()]
    assert verdicts(forms) == expected


@pytest.mark.parametrize(
    ("q", "size", "n"), [(4, 4, 5), (2, 2, 10), (3, 3, 5), (8, 4, 4), (6, 6, 3)]
)
def test_long_sets_and_every_lane(q, size, n):
    rng = np.random.default_rng(n)
    forms = damaged_copies(random_recipe(rng, q, size, n), rng, 12)
    bad = bad_shifts(forms.sequences(), q).any(axis=1)
    assert verdicts(forms) == (~bad).tolist()
    for place in (0, 7, 255, 256, 270):
        chosen = np.zeros(271, np.int64)
        chosen[place] = np.flatnonzero(bad)[0]
        many = replace(forms, stem_of=chosen, end_of=chosen)
        assert packed_failure(many) == first_failure(many) == place
