import contextlib
import json
import sqlite3
from pathlib import Path

import numpy as np
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

import golaysets
from golaysets.catalog.store import scan
from golaysets.catalog.store import unmeasured as finding
from golaysets.search.plans.construction import base as plans

from support import run, sql

SPACE = {"q": 4, "size": 4, "length": 16}


@pytest.fixture(scope="module")
def everything(paper):
    return list(paper.query())


@pytest.fixture
def unmeasured(monkeypatch):
    monkeypatch.setattr(plans, "_MEASURED_ENTRIES", 0)
    golaysets.run_search(SPACE, jobs=1)
    return golaysets.Catalog()


def exported(catalog):
    catalog.query(**SPACE).export("out.jsonl")
    return Path("out.jsonl").read_text()


def test_small_spaces_are_measured_as_they_are_searched(paper, everything):
    rows = [json.loads(line) for line in exported(paper).splitlines()[::50]]
    for row, ratios in zip(
        rows, golaysets.pmepr([row["sequences"] for row in rows], q=4), strict=True
    ):
        assert (row["pmepr_min"], row["pmepr_max"]) == pytest.approx(
            (min(ratios), max(ratios)), abs=1e-8
        )
    assert paper.lookup(everything[-1].label).pmepr_max == everything[-1].pmepr_max


@given(
    st.sampled_from([1, 2, 2.5, 3.125, 4, 1e300]) | st.floats(1.7, 4.1),
    st.booleans(),
    st.booleans(),
)
def test_a_cap_and_the_order(paper, everything, cap, new, by_index):
    passing = [e for e in everything if e.pmepr_max <= cap + 1.004e-6 and (e.new or not new)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scan, "_QUICKLY_SORTED", 10**9 if by_index else -1)
        assert paper.query(max_pmepr=cap, new=new).count() == len(passing)
        for order, expected in (
            ("label", passing),
            ("pmepr", sorted(passing, key=lambda e: e.pmepr_max)),
        ):
            found = paper.query(max_pmepr=cap, new=new, sort=order, limit=300)
            assert [entry.label for entry in found] == [entry.label for entry in expected[:300]]


def test_unmeasured_classes_are_never_passed_over_in_silence(unmeasured):
    assert "Measured 7,968" in run("measure", "--degree", 3, "--jobs", 2).stderr
    result = run("query", "--max-pmepr", 4, "--count")
    assert result.stdout == "7968\n"
    assert result.stderr.count("11,576 unmeasured classes were left out; `golaysets measure`") == 1
    with pytest.warns(UserWarning, match="unmeasured classes come last"):
        peaks = [entry.pmepr_max for entry in unmeasured.query(sort="pmepr")]
    assert peaks == sorted(peaks[:7968]) + [None] * 11_576
    run("export", "out.txt", "--max-pmepr", 2)
    assert "unmeasured" in Path("out.txt").read_text()
    assert unmeasured.check().problems == []


def test_measuring_in_parts_in_parallel_and_by_merging_comes_to_the_same(
    unmeasured, paper, monkeypatch
):
    monkeypatch.setattr("golaysets.search.measuring._ENTRIES_TO_A_PIECE", 64_000)
    monkeypatch.setattr("golaysets.search.measuring._WORTH_WORKERS", 0)
    assert golaysets.measure(limit=1234, new=True, jobs=1) == 1234
    golaysets.merge([unmeasured.path, paper.path], "merged.db")
    assert [golaysets.measure(jobs=2) for _ in range(2)] == [19_544 - 1234, 0]
    assert exported(unmeasured) == exported(paper) == exported(golaysets.Catalog("merged.db"))
    assert unmeasured.check().problems == []


def test_measuring_again_does_not_read_the_ranges_that_are_done(monkeypatch):
    monkeypatch.setattr(plans, "_MEASURED_ENTRIES", 0)
    monkeypatch.setattr(finding, "_ENTRIES_TO_A_RANGE", 1)
    read, read_page = [], finding.next_unmeasured
    monkeypatch.setattr(
        finding, "next_unmeasured", lambda *given: read.append(given[4]) or read_page(*given)
    )
    (space,) = golaysets.run_search(q=2, size=2, length=64, jobs=1).spaces
    left, starts = space.classes, []
    while left:
        read.clear()
        left -= golaysets.measure(limit=space.classes // 5, jobs=1)
        starts.append(read[0])
    assert starts[-1] > starts[0]
    assert None not in [entry.pmepr_max for entry in golaysets.Catalog().query()]
    assert golaysets.Catalog().check().problems == []


def test_an_import_keeps_the_counts_right(paper_copy):
    (best,) = paper_copy.query(new=True, sort="pmepr", limit=1)
    before = paper_copy.query(new=True, max_pmepr=2).count()
    golaysets.import_baseline(best.sequences, "mine", q=4)
    assert paper_copy.query(new=True, max_pmepr=2).count() == before - 1
    assert [entry.label for entry in paper_copy.query(known_to="mine", max_pmepr=2)] == [best.label]
    assert paper_copy.check().problems == []


@pytest.mark.parametrize("column", ["least", "greatest"])
def test_check_catches_a_wrong_pmepr(paper_copy, column):
    sql(paper_copy.path, f"UPDATE peaks SET {column} = {column} - 1e7 WHERE block = 1")
    assert any("wrong PMEPR" in line for line in paper_copy.check().problems)


def test_a_cap_on_a_familys_classes(paper, everything):
    family = everything[-1].family
    expected = {e.label for e in golaysets.family_classes(family)} & {
        e.label for e in paper.query(max_pmepr=3)
    }
    assert (
        {entry.label for entry in golaysets.family_classes(family, max_pmepr=3)}
        == expected
        != set()
    )


@pytest.mark.parametrize("space", [(4, 4, 16), (3, 3, 9), (2, 8, 8), (4, 4, 1)])
def test_the_sql_view_says_what_queries_say(searched, space):
    catalog = searched(*space)
    with contextlib.closing(sqlite3.connect(catalog.path)) as connection:
        frame = pandas.read_sql("SELECT * FROM classes ORDER BY label", connection)
    for row, entry in zip(
        frame.replace({np.nan: None}).to_dict("records"), catalog.query(), strict=True
    ):
        row |= {key: tuple(json.loads(row[key])) for key in ("known", "matrix_classes")}
        assert row == {key: getattr(entry, key) for key in row}


def test_the_view_of_families(searched):
    catalog = searched(4, 4, 16, families=True)
    expected = [(entry.label, entry.multiplicity) for entry in catalog.query(families=True)]
    assert sql(catalog.path, "SELECT label, multiplicity FROM families ORDER BY 1") == expected
