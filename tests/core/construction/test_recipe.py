import numpy as np
import pytest
from hypothesis import given

import golaysets
from golaysets.core.construction.forms import normal_forms
from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.roots import complex_values, cyclotomic, root_coordinates

import reference
from support import EXAMPLE_7, entries_of, recipes

SYLVESTER = [[0, 0], [0, 1]]


@given(recipes(least_n=0))
def test_theorem_5_is_the_product_of_polynomial_matrices(recipe):
    product = reference.polynomial_product(recipe.q, recipe.permutation, recipe.matrices.tolist())
    length = recipe.space.length
    expected = [[[entry[i] for i in range(length)] for entry in row] for row in product]
    assert np.allclose(complex_values(recipe.build(), recipe.q), expected)


@given(recipes())
def test_every_row_and_column_is_a_golay_set(recipe):
    matrix = recipe.build()
    assert not bad_shifts(matrix, recipe.q).any()
    assert not bad_shifts(matrix.swapaxes(0, 1), recipe.q).any()
    assert reference.is_complementary(matrix[0].tolist(), recipe.q)


@given(recipes())
def test_a_normal_form_is_its_recipes_set(recipe):
    q, path = recipe.q, np.array([recipe.permutation])
    form = normal_forms(recipe.space, path, recipe.matrices[None, 0, -1], recipe.matrices[None, 1:])
    assert reference.as_set(form.sequences()[0], q) == reference.as_set(recipe.build()[-1], q)
    again = golaysets.Recipe(q, path[0], form.matrices()[0])
    assert np.array_equal(again.build()[0], form.sequences()[0])


def test_example_7():
    matrix = golaysets.load_recipe("example-7").build()
    assert np.array_equal(matrix[0], entries_of(EXAMPLE_7))
    assert golaysets.anf(matrix[0, 0], 4) == "2x2 + x3 + 2x0x2 + x0x3 + 2x1x2 + 3x1x3 + 2x0x1x3"
    assert golaysets.degree(matrix[0], 4) == 3


def test_example_7_entry_for_entry_as_the_paper_prints_it_backwards():
    shared = "2x0x1 + 2x0x2 + 3x0x3 + 2x1x2 + x1x3 + 2x0x1x3"
    by_row = ["3x0 + x1", "x0", "x0 + 2x1", "3x0 + 3x1"]
    by_column = [" + 2x2 + x3", "", " + 2x2 + 3x3", " + 2x3"]
    constants = [[1, 0, 3, 2], [0, 3, 2, 1], [2, 1, 0, 3], [3, 2, 1, 0]]
    matrix = golaysets.load_recipe("example-7").build()[:, :, ::-1]
    for r, s in np.ndindex(4, 4):
        constant = f" + {constants[r][s]}" if constants[r][s] else ""
        assert golaysets.anf(matrix[r, s], 4) == f"{by_row[r]}{by_column[s]} + {shared}{constant}"
    assert np.array_equal(matrix[[0, 2], 0], entries_of(["1230202000003210", "2301020233333210"]))


@given(recipes())
def test_degree_is_the_plain_one(recipe):
    f = recipe.build()[0, 0]
    is_boolean = len(f).bit_count() == 1
    assert golaysets.degree(f, recipe.q) == (reference.degree(f, recipe.q) if is_boolean else None)


@pytest.mark.parametrize("q", [*range(2, 31), 64, 105])
def test_root_coordinates_are_the_roots(q):
    basis = complex_values(np.arange(len(cyclotomic(q)) - 1), q)
    assert np.allclose(root_coordinates(q) @ basis, complex_values(np.arange(q), q))
    assert len(basis) == (np.gcd(np.arange(q), q) == 1).sum()


@pytest.mark.parametrize(
    ("permutation", "matrices", "message"),
    [
        ([0], [SYLVESTER, [[0, 1], [1, 0]]], "H1 is not Hadamard.*rows 0 and 1"),
        ([0, 0], [SYLVESTER] * 3, "no permutation"),
        ([0, 1], [SYLVESTER] * 2, "no permutation"),
        ([0.0], [SYLVESTER] * 2, "no permutation"),
        ([0], [SYLVESTER, [[0, 0], [0, -1]]], "exponents from 0 to 1"),
        ([0], [SYLVESTER, [[0, 0], [0]]], "different lengths"),
        ([], [], "one or more"),
    ],
)
def test_bad_recipes(permutation, matrices, message):
    with pytest.raises(golaysets.GolaysetsError, match=message):
        golaysets.Recipe(2, permutation, matrices)


@pytest.mark.parametrize("values", [[1, 1, 1, -1], [0.0, 1.0], [[0, 1], [0]], [[[0, 1]]], []])
@pytest.mark.parametrize("function", [golaysets.degree, golaysets.anf])
def test_only_exponents_have_an_anf(function, values):
    with pytest.raises(golaysets.GolaysetsError):
        function(values, 2)
