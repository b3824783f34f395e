import csv
from pathlib import Path

import numpy as np
import pytest

import golaysets

from support import disguised, run

SPACE = {"q": 4, "size": 4, "length": 16}


@pytest.fixture
def mine(paper):
    """Write a file with five new classes in disguise, and return their labels."""
    entries, rng = list(paper.query(**SPACE, new=True))[::4000], np.random.default_rng(0)
    np.save("mine.npy", np.array([1j ** disguised(rng, entry.sequences, 4) for entry in entries]))
    return [entry.label for entry in entries]


def exported(path):
    golaysets.Catalog(path).query(**SPACE).export("out.csv")
    return Path("out.csv").read_text()


def test_a_list_counts_until_it_is_removed(paper_copy, mine):
    before = exported(paper_copy.path)
    assert "knows 5 of" in run("import", "mine.npy", "--as", "mine").stderr
    assert [entry.label for entry in paper_copy.query(known_to="mine")] == mine
    assert paper_copy.query(**SPACE, new=True).count() == paper_copy.status()[-1].new == 17_755
    assert paper_copy.query(**SPACE, new_against="mine").count() == 19_539
    assert "mine: its class holds the set at mine.npy" in run("show", mine[0]).stdout
    assert run("identify", "mine.npy").stdout.count("known to mine") == 5
    assert "5 sets from mine.npy" in run("baselines").stdout
    assert paper_copy.check().problems == []
    run("baselines", "--remove", "mine")
    assert exported(paper_copy.path) == before
    assert "unknown baseline" in run("query", "--known-to", "mine", code=2).stderr
    assert paper_copy.check().problems == []


def test_the_order_of_import_search_and_merge_is_no_matter(paper_copy, paper, mine):
    golaysets.import_baseline("mine.npy", "mine")
    golaysets.import_baseline("mine.npy", "mine", "first.db")
    golaysets.merge(["first.db", paper.path], "merged.db")
    golaysets.merge([paper.path], "reversed.db")
    golaysets.merge(["first.db"], "reversed.db")
    golaysets.run_search(catalog="first.db", jobs=1)
    assert (
        len({exported(f"{name}.db") for name in ("golaysets", "first", "merged", "reversed")}) == 1
    )
    assert golaysets.Catalog("merged.db").check().problems == []


def test_a_binary_list_counts_in_quaternary_spaces_too(paper_copy):
    golaysets.import_baseline([[0, 0, 0, 2], [1, 1, 3, 1]], "pair", q=4)
    assert [(entry.q, entry.length) for entry in paper_copy.query(known_to="pair")] == [
        (2, 4),
        (4, 4),
    ]


def test_a_list_knows_classes_outside_the_construction(paper_copy):
    pair = np.array([[0, 0, 2], [0, 1, 0]])
    golaysets.import_baseline(pair, "three", q=4)
    other = disguised(np.random.default_rng(1), pair, 4)
    assert golaysets.identify(other, q=4, catalog=paper_copy.path)[0].known == ("three",)


def test_a_name_stays_text(paper_copy, mine):
    name = "=1+1 O'Neil\"; DROP TABLE kinds; -- \\bye 50% <b>_é"
    golaysets.import_baseline("mine.npy", name)
    selection = paper_copy.query(known_to=[name])
    assert {entry.known for entry in selection} == {(name,)}
    selection.export("out.csv")
    selection.export("out.tex")
    with Path("out.csv").open(encoding="utf-8") as rows:
        assert {row["known"] for row in csv.DictReader(rows)} == {"'" + name}
    assert r"\textbackslash{}bye 50\% <b>\_é" in Path("out.tex").read_text(encoding="utf-8")
    for extension in ("txt", "npz", "mat", "jsonl", "csv"):
        selection.export(f"out.{extension}")
        assert [each.label for each in golaysets.identify(f"out.{extension}")] == mine


@pytest.mark.parametrize(
    ("sets", "name", "message"),
    [
        ([[1, -1], [1, -1]], "bad", "not a Golay set"),
        ([[1, 1], [1, -1]], "schmidt", "taken"),
        ([[1, 1], [1, -1]], "a,b", "no comma"),
        ([[1, 1], [1, -1]], "mine", "another list named"),
    ],
)
def test_a_bad_import_changes_nothing(paper_copy, mine, sets, name, message):
    golaysets.import_baseline("mine.npy", "mine")
    before = paper_copy.path.read_bytes()
    with pytest.raises(golaysets.GolaysetsError, match=message):
        golaysets.import_baseline(sets, name)
    assert paper_copy.path.read_bytes() == before


def test_sets_that_no_class_could_hold_get_a_warning(paper_copy):
    Path("odd.txt").write_text("++\n+-\n+\n+\n")
    assert "make nothing known" in run("import", "odd.txt", "--as", "odd").stderr
