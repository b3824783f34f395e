"""The canonical form of arrays and the construction's normal forms share no code, and agree."""

import numpy as np
import pytest

import golaysets
from golaysets.core.construction.families.labelling import family_labels
from golaysets.core.growth.arrays.families import canonical_arrays, random_family_sets
from golaysets.core.sequences.space import Space

from support import random_recipe


@pytest.mark.parametrize(
    ("q", "size", "n"), [(4, 4, 2), (2, 4, 3), (2, 4, 4), (2, 8, 1), (3, 3, 3), (4, 2, 5)]
)
def test_random_recipes_share_a_form_when_they_share_a_label(q, size, n):
    rng = np.random.default_rng(n)
    rows = np.array([random_recipe(rng, q, size, n).build()[0] for _ in range(100)])
    moved = np.concatenate([random_family_sets(row, q, 1, k) for k, row in enumerate(rows)])
    labels = family_labels(Space(q, size, size**n), rows)
    forms = [form.tobytes() for form in canonical_arrays(moved, q)[0]]
    assert len(set(labels)) == len(set(forms)) == len(set(zip(labels, forms, strict=True))) < 100


@pytest.mark.slow
@pytest.mark.parametrize(("q", "size", "n", "count"), [(4, 4, 4, 73_765), (2, 8, 2, 236_359)])
def test_the_published_families_all_differ_and_hold_random_recipes(tmp_path, q, size, n, count):
    path = tmp_path / "families.db"
    golaysets.run_search(q=q, size=size, length=size**n, families=True, catalog=path, jobs=1)
    listed = golaysets.Catalog(path).query(families=True)
    forms = canonical_arrays(listed.sequences(), q)[0]
    labels = {form.tobytes(): family.label for form, family in zip(forms, listed, strict=True)}
    assert len(forms) == len(labels) == count
    rng = np.random.default_rng(0)
    rows = np.array([random_recipe(rng, q, size, n).build()[0] for _ in range(2_000)])
    found = [labels[form.tobytes()] for form in canonical_arrays(rows, q)[0]]
    assert found == family_labels(Space(q, size, size**n), rows)
