import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets
from golaysets.core.baselines.witnesses import find_witnesses

import reference
from support import disguised, generators

PATH_BASELINES = ("paterson", "schmidt", "chen-wang-chao")


def witnesses(sequences, q):
    return find_witnesses(np.array([sequences], np.int16), q)[0]


def replay(witness, sequences, q):
    """Follow a path witness to the letter, as a person would, and return the set it describes."""
    m = len(sequences[0]).bit_length() - 1
    points = np.array(reference.points(m))
    paths = re.search(r"paths? (.*?);", witness)[1].split(", ")
    generators = []
    for name in re.search(r"any sum of (.*?)\)", witness)[1].split(", "):
        if name != "e":
            generators.append(points[:, int(name[1:])])
            continue
        generators.append(np.zeros(len(points), int))
        for first, names, values in (
            re.match(r"x(\d+)\S* at (\S+)=(\d+)", p).groups() for p in paths
        ):
            fixed = list(map(int, re.findall(r"\d+", names)))
            here = (points[:, fixed] == list(map(int, values))).all(axis=1)
            generators[-1][here] = points[here, int(first)]
    members = reference.spanned(list(sequences[0]), generators, q)
    turned = re.search(r"once members \{(.*?)\}", witness)
    ours = [
        reference.turned(f, q) if turned and str(k) in turned[1].split(", ") else f
        for k, f in enumerate(sequences)
    ]
    return reference.as_set(members, q) == reference.as_set(ours, q)


@pytest.mark.parametrize(
    ("q", "size", "m"),
    [(2, 2, 4), (4, 2, 3), (2, 4, 2), (4, 4, 2), (6, 4, 2), (2, 4, 4), (2, 8, 3)],
)
def test_verdicts_agree_with_the_sets_that_the_formulas_generate(searched, q, size, m):
    generated = reference.path_baselines(q, size, m)
    keys = {name: {reference.class_key(s, q) for s in sets} for name, sets in generated.items()}
    old = {f for sets in generated.values() for members in sets for f in members}
    for entry in searched(q, size, 2**m).query():
        members = entry.sequences.tolist()
        key = reference.class_key(members, q)
        assert set(entry.known) & set(keys) == {name for name in keys if key in keys[name]}
        assert entry.old_members == sum(tuple(f) in old for f in members)
        assert ("reducible" in entry.known) == reference.is_reducible(members, q)
        assert entry.degree == max(reference.degree(f, q) for f in members)


def test_verdicts_shared_in_a_coset_are_each_class_own(paper):
    entries = list(paper.query(q=4, size=4, length=16))
    found = find_witnesses(np.array([entry.sequences for entry in entries]), 4)
    assert [tuple(each) for each in found] == [entry.known for entry in entries]
    for entry, each in zip(entries, found, strict=True):
        for name in set(each) & set(PATH_BASELINES):
            assert replay(each[name], entry.sequences, 4)


@pytest.mark.parametrize(("q", "m"), [(2, 2), (2, 5), (4, 4), (6, 3), (8, 3)])
def test_pairs_are_exactly_the_standard_pairs(searched, q, m):
    catalog = searched(q, 2, 2**m)
    found = {reference.as_set(pair, q) for pair in catalog.query().sequences(expand=True)}
    assert found == reference.path_baselines(q, 2, m)["schmidt"]
    assert catalog.query(known_to="davis-jedwab").count() == catalog.query().count()


@given(generators, st.sampled_from([2, 4, 6, 8]), st.integers(0, 3), st.integers(1, 4))
def test_a_disguised_schmidt_set_is_known(rng, q, k, path_length):
    order = rng.permutation(k + path_length).tolist()
    fixed, free = sorted(order[:k]), order[k:]
    restrictions = {
        value: (rng.permutation(free).tolist(), rng.integers(q, size=len(free)), rng.integers(q))
        for value in reference.points(k)
    }
    members = disguised(rng, reference.schmidt_set(q, len(order), fixed, restrictions), q)
    assert replay(witnesses(members, q)["schmidt"], members, q)


@given(generators, st.sampled_from([2, 4, 6]), st.integers(1, 4), st.integers(0, 3))
def test_a_disguised_chen_wang_chao_set_is_known(rng, q, k, spare):
    m = k + spare
    paths = np.split(rng.permutation(m), np.sort(rng.permutation(m - 1)[: k - 1] + 1))
    members = reference.chen_wang_chao_set(q, m, paths, rng.integers(q, size=m).tolist())
    members = disguised(rng, members, q)
    assert replay(witnesses(members, q)["chen-wang-chao"], members, q)


@pytest.mark.parametrize(("q", "size"), [(3, 6), (4, 6), (6, 4), (8, 4)])
def test_reducible_is_the_plain_search_through_subsets(searched, q, size):
    for entry in searched(q, size, size).query(limit=150):
        members = entry.sequences.tolist()
        assert ("reducible" in entry.known) == reference.is_reducible(members, q)
        if "reducible" in entry.known:
            part = re.search(r"\{(.*?)\}", entry.witnesses["reducible"])[1].split(", ")
            assert reference.is_complementary([members[int(k)] for k in part], q)


def test_at_size_16_parker_tellambura_needs_sylvesters_matrix():
    verdicts = []
    for each in golaysets.butson_classes(2, 16):
        recipe = golaysets.Recipe(2, [0, 1], [each.matrix] * 3)
        verdicts.append("parker-tellambura" in witnesses(recipe.build()[0], 2))
    assert verdicts == [True, False, False, False, False]
