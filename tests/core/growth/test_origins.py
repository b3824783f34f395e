"""Origins, against the table of origins, a plain decision, and sets whose making is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from golaysets.core.construction.factoring import PRESENTED, present
from golaysets.core.exhaustive.searchers import searcher_for
from golaysets.core.growth.origins import undoing
from golaysets.core.growth.origins.deciding import origins
from golaysets.core.growth.origins.screens import may_be_array
from golaysets.core.growth.random_steps import random_butson, random_grown, random_seeded
from golaysets.core.sequences.origin_names import ORIGINS
from golaysets.core.sequences.space import Space

from plain_origins import literal_classes, plain_origin
from seeded_classes import grown_classes
from support import disguised, entries_of, generators, recipes

# (q, size, length): the classes of each origin.
TABLE = {
    (2, 2, 10): [0, 0, 0, 0, 2],
    (2, 2, 20): [0, 0, 0, 24, 1],
    (4, 2, 8): [16, 0, 0, 0, 1],
    (3, 3, 9): [27, 0, 42, 0, 36],
    (2, 4, 8): [0, 32, 0, 0, 7],
    (2, 4, 10): [0, 0, 0, 240, 440],
    (4, 4, 4): [17, 1, 0, 3, 3],
    (4, 4, 6): [0, 0, 0, 378, 1070],
    (4, 4, 8): [0, 1702, 626, 2564, 60068],
}
TURNED_16 = ["0122020010000110", "0320231012022000", "0330222100200012", "0002020103122032"]
PAIR_8 = ["00020020", "01120332"]
PAIR_10 = ["0010101100", "0010000011"]
GROWN = [(2, 2, 32), (2, 4, 32), (4, 4, 8), (4, 4, 16), (4, 4, 64), (8, 4, 16), (3, 3, 27)]
GROWN += [(2, 6, 8), (3, 6, 9), (6, 6, 12), (2, 8, 16), (4, 8, 8), (5, 5, 25), (64, 4, 256)]
SMALL = [(4, 4, 4), (2, 4, 6), (2, 4, 7), (2, 4, 8), (4, 2, 6), (3, 3, 6), (6, 4, 2), (6, 5, 2)]
SMALL += [(6, 3, 3), (4, 4, 3), (2, 6, 4)]
LARGER = [(4, 4, 6), (2, 4, 10), (6, 4, 4), (2, 6, 6), (2, 8, 4), (4, 6, 3), (6, 6, 2), (3, 6, 3)]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def origin(sequences, q):
    index = origins(np.array([sequences], np.int16), q)[0]
    return ORIGINS[index] if index >= 0 else None


def outside_construction(name):
    return name.replace("construction", "paraunitary")


def counts_of(sets, q):
    return np.bincount(origins(sets, q), minlength=len(ORIGINS)).tolist()


def searched_classes(*space):
    searcher = searcher_for(Space(*space))
    return np.concatenate([searcher.run(number) for number in range(searcher.slices)])


@pytest.mark.parametrize("space", TABLE, ids=str)
def test_the_table_of_origins(space):
    assert counts_of(searched_classes(*space), space[0]) == TABLE[space]


@pytest.mark.parametrize("space", [(2, 2, 10), (2, 4, 8), (4, 4, 4), slow((4, 4, 6))], ids=str)
def test_the_table_of_origins_from_a_literal_search(space):
    assert counts_of(literal_classes(*space), space[0]) == TABLE[space]


def test_undoing_steps_finds_as_many_grown_classes_as_growing_does():
    construction, *grown, _, _ = counts_of(searched_classes(2, 4, 16), 2)
    assert (construction, construction + sum(grown)) == (92, 2502)


@pytest.mark.parametrize("space", [*SMALL, *map(slow, LARGER)], ids=str)
def test_a_plain_decision_agrees_on_whole_spaces(space):
    q, rng = space[0], np.random.default_rng(0)
    sets = np.array([disguised(rng, each, q) for each in literal_classes(*space)], np.int16)
    found = [outside_construction(ORIGINS[index]) for index in origins(sets, q)]
    assert found == [plain_origin(each, q) for each in sets]


@given(generators, st.sampled_from([(4, 4, 8), (2, 4, 16), (3, 3, 9), (4, 4, 16)]))
def test_a_plain_decision_tells_turned_from_paraunitary_alike(rng, space):
    q = space[0]
    sequences = disguised(rng, random_grown(rng, *space, turns=True), q)
    assert outside_construction(origin(sequences, q)) == plain_origin(sequences, q)


def test_known_sets():
    assert origin(entries_of(TURNED_16), 4) == "turned"
    assert origin(entries_of(PAIR_10), 2) == "primitive"
    assert origin(entries_of(["0002002001120332", "0002002023302110"]), 4) == "seeded"


@given(generators, st.sampled_from(GROWN), st.booleans())
def test_a_grown_set_has_one_origin_in_any_disguise_and_no_later_one(rng, space, turns):
    q, sequences = space[0], random_grown(rng, *space, turns)
    variants = [sequences, *(disguised(rng, sequences, q) for _ in range(8))]
    (found,) = set(origins(np.array(variants, np.int16), q))
    assert 0 <= found <= ORIGINS.index("turned" if turns else "paraunitary")


@given(generators, st.sampled_from([(4, 2, 3), (4, 2, 5), (2, 4, 7), (4, 4, 4), (3, 3, 5)]))
def test_a_set_from_a_seed_is_no_later_than_seeded(rng, space):
    q, size, length = space
    seed = rng.choice(literal_classes(*space))
    sequences = random_seeded(rng, seed, q, length * size ** rng.integers(1, 3))
    variants = [disguised(rng, sequences, q) for _ in range(8)]
    (found,) = set(origins(np.array(variants, np.int16), q))
    assert 0 <= found <= ORIGINS.index("seeded")


@given(generators, st.sampled_from([1, 2, 4, 8]))
def test_a_join_of_any_cut_is_seeded(rng, copies):
    left = np.vstack([disguised(rng, entries_of(["002", "010"]), 4) for _ in range(copies)])
    right = np.vstack([disguised(rng, entries_of(PAIR_8), 4) for _ in range(copies)])
    joined = np.block([[left, right], [left, right + 2]])
    assert origin(disguised(rng, joined, 4), 4) == "seeded"


@given(recipes(), generators)
def test_a_recipe_gives_the_construction(recipe, rng):
    assert origin(disguised(rng, recipe.build()[0], recipe.q), recipe.q) == "construction"


@pytest.mark.parametrize("space", [(2, 4, 16), (4, 4, 16), (3, 3, 27)])
def test_the_screen_hides_no_set_from_factoring(space):
    q, size, _ = space
    rng = np.random.default_rng(0)
    sets = [disguised(rng, random_grown(rng, *space, turns=True), q) for _ in range(200)]
    presented = present(Space(*space), np.array(sets, np.int16), size).progress == PRESENTED
    assert 0 < presented.sum() < len(sets)
    assert np.array_equal(origins(np.array(sets, np.int16), q) == 0, presented)


def test_length_1_is_the_constructions_where_a_butson_matrix_exists():
    found = [origin(np.zeros((size, 1)), q) for q, size in [(2, 4), (2, 3), (4, 16)]]
    assert found == ["construction", "paraunitary", None]


def test_no_sets_have_no_origins():
    assert origins(np.empty((0, 4, 8), np.int16), 4).shape == (0,)


def test_a_spent_budget_never_gives_a_wrong_origin(monkeypatch):
    rng = np.random.default_rng(1)
    sets = [random_seeded(rng, rng.choice(literal_classes(4, 4, 4)), 4, 16) for _ in range(300)]
    sets = np.array([disguised(rng, each, 4) for each in sets], np.int16)
    truth = origins(sets, 4)
    assert set(truth) == {0, 1, 2, 3}
    for budget in range(0, 2000, 100):
        monkeypatch.setattr(undoing, "BUDGET", budget)
        found = origins(sets, 4)
        assert (found == -1).any()
        assert ((found == truth) | (found == -1)).all()
        assert np.array_equal(origins(sets[::-1], 4)[::-1], found)  # whatever was searched before


def test_a_full_pool_gives_up(monkeypatch):
    sequences = random_grown(np.random.default_rng(0), 2, 16, 8, turns=True)
    assert origin(sequences, 2) is not None
    monkeypatch.setattr(undoing, "_SPARE_WORDS", -300)
    assert origin(sequences, 2) is None


@given(generators, st.sampled_from(GROWN))
def test_grown_sets_pass_for_arrays_and_seeded_ones_need_not(rng, space):
    assert may_be_array(random_grown(rng, *space, turns=True), space[0])
    assert not may_be_array(random_seeded(rng, entries_of(PAIR_8), 4, 64), 4)


def test_sets_with_very_many_ways_to_be_undone():
    rng = np.random.default_rng(0)
    sylvester = np.bitwise_count(np.arange(32)[:, None] & np.arange(32)).astype(int) % 2
    assert origin(sylvester, 2) == "construction"
    assert origin(np.vstack([sylvester[:16, :16]] * 2), 2) == "paraunitary"
    assert origin(disguised(rng, random_butson(rng, 64, 32), 64), 64) == "construction"
    pair = entries_of(PAIR_8)
    wide = 2 * sylvester[:16, None, :16, None] + pair[None, :, None, :]
    assert origin(wide.reshape(32, 128) % 4, 4) == "seeded"


@pytest.mark.slow
def test_all_grown_classes_of_length_16_are_undone_again():
    batches = grown_classes(Space(4, 4, 16), np.zeros((1, 4, 1), np.int16))
    construction, *grown, seeded, primitive = np.sum([counts_of(sets, 4) for sets in batches], 0)
    assert (construction, construction + sum(grown), seeded, primitive) == (19_544, 1_485_136, 0, 0)
