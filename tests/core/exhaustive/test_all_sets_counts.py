"""The numbers of classes and of ordered sets, as other programs and the literature have them."""

import pytest

from golaysets.core.equivalence.least_sets import least_sets
from golaysets.core.exhaustive.searchers import searcher_for
from golaysets.core.sequences.space import Space

# By q and size, then by length. Other lengths up to the last have no pairs.
CLASSES = {
    (4, 4): {2: 2, 3: 5, 4: 24, 5: 133, 6: 1448, 7: 8022, 8: 64_960, 9: 472_643}
    | {10: 1_793_822, 11: 10_366_047},
    (2, 4): {2: 1, 3: 1, 4: 2, 5: 4, 6: 14, 7: 21, 8: 39, 9: 256, 10: 680, 12: 4993}
    | {14: 21_501, 16: 19_598, 18: 912_387, 20: 1_906_590},
    (3, 3): {2: 1, 3: 2, 4: 0, 5: 3, 6: 10, 7: 17, 8: 4, 9: 105, 10: 0, 12: 7},
    # OEIS A208927 and A072127
    (2, 2): dict.fromkeys(range(2, 27), 0)
    | {2: 1, 4: 1, 8: 5, 10: 2, 16: 36, 20: 25, 26: 1, 32: 336, 40: 220},
    (4, 2): dict.fromkeys(range(2, 19), 0)
    | {2: 1, 3: 1, 4: 2, 5: 1, 6: 3, 8: 17, 10: 20, 11: 1, 12: 52, 13: 1, 16: 204, 18: 24}
    | {20: 340, 22: 12, 24: 1056},
}
ORDERED = {
    (4, 4): {4: 4_300_800, 8: 48_783_974_400, 11: 8_130_372_747_264},
    # OEIS A208924 and A072128
    (2, 2): {2: 8, 4: 32, 8: 192, 10: 128, 16: 1536, 20: 1088, 26: 64, 32: 15_360, 40: 9728},
    (4, 2): {2: 64, 3: 128, 4: 512, 5: 512, 6: 2048, 8: 6656, 10: 12_288, 11: 512, 12: 36_864}
    | {13: 512, 16: 106_496, 18: 24_576, 20: 215_040, 22: 8192, 24: 786_432},
}
LONGEST_QUICK = {(4, 4): 9, (2, 4): 16, (3, 3): 12, (2, 2): 32, (4, 2): 16}


def rows():
    for (q, size), counts in CLASSES.items():
        for length in counts:
            marks = [pytest.mark.slow] if length > LONGEST_QUICK[q, size] else []
            yield pytest.param(q, size, length, marks=marks)


@pytest.mark.parametrize(("q", "size", "length"), list(rows()))
def test_counts(q, size, length):
    searcher = searcher_for(Space(q, size, length))
    expected_ordered = ORDERED.get((q, size), {}).get(length)
    classes = ordered = 0
    for number in range(searcher.slices):
        sets = searcher.run(number)
        classes += len(sets)
        assert len(sets) < 300_000
        if expected_ordered and len(sets):
            ordered += q**size * int(least_sets(sets, q)[2].sum())
    assert classes == CLASSES[q, size][length]
    assert ordered == (expected_ordered or 0)
    if classes > 1000 and size > 2:
        assert classes / 3 < searcher.expected_classes < classes * 3
