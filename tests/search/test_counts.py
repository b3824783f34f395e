"""Counts that independent brute-force programs gave. The binary pairs are OEIS A208927."""

from collections import Counter

import pytest

import golaysets
from golaysets.catalog.store.opening import opened
from golaysets.catalog.store.tallies import read_tallies

import reference
from support import EXAMPLE_7, entries_of

SETS_AND_CLASSES = {
    (2, 2, 2): (1, 1),
    (2, 2, 4): (4, 1),
    (2, 2, 8): (24, 5),
    (2, 2, 16): (192, 36),
    (2, 2, 32): (1_920, 336),
    (2, 2, 64): (23_040, 3_840),
    (4, 2, 2): (2, 1),
    (4, 2, 4): (16, 2),
    (4, 2, 8): (192, 16),
    (4, 2, 16): (3_072, 192),
    (4, 2, 32): (61_440, 3_168),
    (3, 3, 3): (3, 2),
    (3, 3, 9): (108, 27),
    (3, 3, 27): (5_832, 972),
    (2, 4, 4): (2, 2),
    (2, 4, 16): (192, 92),
    (2, 4, 64): (27_648, 9_856),
    (4, 4, 4): (64, 17),
    (4, 4, 16): (196_608, 19_544),
    (2, 8, 8): (480, 154),
    (4, 4, 1): (1, 1),
}

COLUMNS = [(2, 16), (2, 64), (4, 4), (4, 16), (4, 64)]
KINDS = {
    "all": (92, 9_856, 17, 19_544, 75_758_592),
    "degree 1": (0, 0, 6, 0, 0),
    "degree 2": (92, 9_856, 11, 11_576, 25_808_128),
    "degree 3": (0, 0, 0, 7_968, 49_950_464),
    "paterson": (80, 2_112, 5, 1_008, 133_376),
    "schmidt": (80, 2_112, 5, 1_008, 133_376),
    "chen-wang-chao": (6, 128, 2, 40, 2_432),
    "parker-tellambura": (92, 9_856, 4, 560, 185_344),
    "reducible": (26, 256, 5, 320, 10_048),
    "isolated-vertex": (54, 288, 0, 872, 5_376),
    "butson": (0, 0, 17, 0, 0),
    "new": (0, 0, 0, 17_760, 75_473_472),
    "no old member": (0, 2_592, 0, 10_672, 71_617_792),
    "new, with no old member": (0, 0, 0, 10_672, 71_569_024),
    "two old members": (0, 0, 0, 0, 480_384),
}
MULTIPLICITIES = {
    16: {1: 16, 2: 296, 4: 6_440, 8: 4_336, 16: 8_440, 32: 16},
    64: {1: 256, 2: 29_824, 4: 18_895_744, 8: 9_878_784, 16: 46_951_936, 32: 2_048},
}


@pytest.mark.parametrize("space", SETS_AND_CLASSES, ids=str)
def test_sets_and_classes(searched, space):
    (status,) = searched(*space).status()
    sets, classes = SETS_AND_CLASSES[space]
    assert (status.sets, status.total_sets, status.classes) == (sets, sets, classes)
    assert status.complete
    assert (status.new is None) == (space[0] == 3 or space[2] == 1)
    assert searched(*space).check().problems == []


@pytest.mark.parametrize("column", [0, 1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_classes_of_size_4_by_kind(searched, column):
    q, length = COLUMNS[column]
    catalog = searched(q, 4, length)
    with opened(catalog.path) as connection:
        (tally,) = read_tallies(connection)
    old_members, multiplicities = Counter(), Counter()
    for number, kind in tally.kinds.items():
        old_members[kind.old_members] += tally.counts[number]
        multiplicities[kind.multiplicity] += tally.counts[number]
    found = {
        "all": catalog.query().count(),
        **{f"degree {degree}": catalog.query(degree=degree).count() for degree in (1, 2, 3)},
        **{name: catalog.query(known_to=name).count() for name in list(KINDS)[4:11]},
        "new": catalog.query(new=True).count(),
        "no old member": old_members[0],
        "new, with no old member": catalog.query(new_sequences=True).count(),
        "two old members": old_members[2],
    }
    assert found == {name: counts[column] for name, counts in KINDS.items()}
    assert catalog.query(degree=3, new_sequences=True).count() == found["degree 3"]
    if q == 4 and length > 4:
        assert multiplicities == MULTIPLICITIES[length]


def test_paterson_and_schmidt_part_at_size_8(searched):
    expected = {"paterson": 8, "schmidt": 12, "chen-wang-chao": 1, "reducible": 45}
    assert {name: searched(2, 8, 8).query(known_to=name).count() for name in expected} == expected


def test_example_7_is_in_the_catalog_as_new_and_of_degree_3(paper):
    key = reference.class_key(entries_of(EXAMPLE_7), 4)
    candidates = paper.query(q=4, size=4, length=16, degree=3, new=True, matrix_classes=[2, None])
    (entry,) = (each for each in candidates if reference.class_key(each.sequences, 4) == key)
    assert (entry.known, entry.old_members) == ((), 0)
    assert golaysets.lookup(entry.label).new
