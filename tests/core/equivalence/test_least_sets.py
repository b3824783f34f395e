import math
from collections import Counter

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import golaysets
from golaysets.core.equivalence.invariants import canonical_sets
from golaysets.core.equivalence.least_sets import least_sets
from golaysets.core.equivalence.plain_labels import packed_sets, plain_labels, unpacked_sets
from golaysets.core.sequences.space import Space

from support import disguised, generators

ALPHABETS = st.sampled_from([2, 3, 4, 6, 8, 64])


@settings(max_examples=200)
@given(generators, ALPHABETS, st.integers(2, 4), st.integers(1, 5))
def test_least_sets_and_class_sizes_are_those_of_the_graph(rng, q, size, length):
    few = rng.integers(q, size=(3, length))
    members = disguised(rng, few[rng.integers(3, size=size)], q)
    nodes = list(golaysets.equivalence_graph([members], q))
    (least,), (multiplicity,), (orderings,) = least_sets(members[None], q)
    assert tuple(map(tuple, least.tolist())) == min(nodes)
    assert multiplicity == len(nodes)
    repeats = (math.prod(map(math.factorial, Counter(node).values())) for node in nodes)
    assert orderings == sum(math.factorial(size) // each for each in repeats)


@given(generators, ALPHABETS, st.integers(2, 9), st.integers(1, 20))
def test_plain_labels_sort_as_least_sets_do_and_spell_them(rng, q, size, length):
    sets = rng.integers(q, size=(120, size, length))
    least = least_sets(sets, q)[0]
    assert np.array_equal(least, canonical_sets(sets, q))
    assert np.array_equal(unpacked_sets(packed_sets(least, q), Space(q, size, length)), least)
    labels = plain_labels(sets, q)
    assert [least[labels.index(each)].tolist() for each in sorted(labels)] == sorted(least.tolist())
