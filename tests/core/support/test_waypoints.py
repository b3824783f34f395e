"""Steps that outlive a stop."""

import os
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from golaysets.core.support.on_disk import waypoints
from golaysets.core.support.on_disk.waypoints import Keeper, in_steps, keeping, superseded

from stops import in_many_runs

CACHE = Path("cache")
SAVED = CACHE / "unfinished"


@pytest.fixture(autouse=True)
def own_cache(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("GOLAYSETS_CACHE", str(CACHE.absolute()))
    monkeypatch.setattr(waypoints, "_WORTH_SAVING", 0)


def stop_after(count, *key, reason=KeyboardInterrupt, **options):
    with pytest.raises(reason), keeping(Keeper()):
        list(in_steps(str, range(count), key, **options))
        raise reason


def redone(count, *key):
    """Return the steps that a run to the end has to take."""
    taken = []
    with keeping(Keeper()):
        results = list(in_steps(lambda item: taken.append(item) or str(item), range(count), key))
    assert results == list(map(str, range(count)))
    return taken


@given(st.lists(st.integers(0, 5), max_size=5), st.integers(1, 7))
def test_no_step_of_nested_loops_is_taken_twice(sizes, steps):
    taken = []

    def row(number):
        def cell(place):
            taken.append((number, place))
            return taken[-1]

        return list(in_steps(cell, range(sizes[number]), ("row", number)))

    rows, _ = in_many_runs(lambda: list(in_steps(row, range(len(sizes)), ("rows",))), steps)
    assert rows == [[(number, place) for place in range(n)] for number, n in enumerate(sizes)]
    assert taken == [cell for cells in rows for cell in cells]


@given(st.integers(2, 5))
def test_a_state_that_changes_in_place(steps):
    def advance(state):
        state.append(len(state))
        return len(state) == 20

    state, stops = in_many_runs(lambda: waypoints.run_to_end(advance, [], ("count",)), steps)
    assert (state, stops) == (list(range(20)), 19 // steps)


def test_an_unbroken_run_and_a_failure_write_nothing():
    assert redone(3) == [0, 1, 2]
    stop_after(3, reason=ValueError)
    assert not CACHE.exists()


@pytest.mark.parametrize(
    "other",
    [np.zeros(4, np.int16), np.zeros((2, 2), np.uint16), np.eye(2, dtype=np.int16), "[[0 0]]"],
)
def test_steps_count_only_for_their_own_key(other):
    stop_after(2, np.zeros((2, 2), np.int16))
    assert redone(3, other) == [0, 1, 2]
    assert redone(3, np.zeros((2, 2), np.int16)) == [2]


def test_a_damaged_file_costs_only_its_steps_and_the_later_ones():
    for count in (2, 4, 6):
        stop_after(count)
    (second,) = SAVED.glob("*/2")
    second.write_bytes(second.read_bytes()[:-1])
    assert redone(7) == [2, 3, 4, 5, 6]
    assert not any(SAVED.iterdir())


def test_steps_of_other_code_are_not_trusted(monkeypatch):
    stop_after(2)
    monkeypatch.setattr(waypoints, "edition", lambda: "another")
    assert redone(3) == [0, 1, 2]


def test_with_little_room_each_stop_still_adds_steps(monkeypatch):
    monkeypatch.setattr(waypoints, "_MOST_BYTES", 40)
    stop_after(9)
    stop_after(9)
    assert redone(9) == [4, 5, 6, 7, 8]


def test_setup_outlives_a_slice_and_serves_a_worker():
    with pytest.raises(KeyboardInterrupt), keeping(Keeper()):
        with superseded():
            list(in_steps(str, range(2), ("setup",), is_setup=True))
            list(in_steps(str, range(2), ("slice",)))
        raise KeyboardInterrupt
    assert list(in_steps(int, range(3), ("setup",), is_setup=True)) == ["0", "1", 2]
    assert redone(2, "slice") == [0, 1]


def test_a_stop_sweeps_away_what_was_never_resumed():
    stop_after(1, "old")
    (old,) = SAVED.iterdir()
    stop_after(1, "recent")
    os.utime(old, (0, time.time() - (waypoints.DAYS_KEPT + 1) * 86_400))
    stop_after(1, "new")
    assert [redone(1, key) for key in ("old", "recent", "new")] == [[0], [], []]


def test_a_run_that_only_filled_the_cache_was_not_in_vain():
    with keeping(keeper := Keeper()):
        waypoints.save_for_good("kernel", b"code")
    assert keeper.has_saved
    assert (CACHE / "kernel").exists()


def test_a_slow_loop_says_how_far_it_is(monkeypatch, caplog):
    monkeypatch.setattr(waypoints, "QUIET_SECONDS", -1)
    monkeypatch.setattr(waypoints, "SECONDS_BETWEEN_LINES", -1)
    caplog.set_level("INFO", "golaysets")
    list(in_steps(str, range(4), (), title="Counting"))
    assert caplog.messages == [f"Counting: {percent}%" for percent in (0, 25, 50, 75)]
