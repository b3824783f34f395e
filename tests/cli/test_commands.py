import json
import subprocess
import sys
from pathlib import Path

import pytest

from support import COMMAND, EXAMPLE_7, run


def test_search_ends_with_a_table_and_status_is_json():
    result = run("search", "--q", 4, "--size", 4, "--length", 4)
    assert result.stdout.split()[-8:] == ["4", "4", "4", "64", "64", "17", "0", "yes"]
    assert "64 sets" in result.stderr
    (space,) = json.loads(run("status", "--json").stdout)
    expected = {"q": 4, "size": 4, "length": 4, "sets": 64, "total_sets": 64, "classes": 17}
    assert space.items() >= (expected | {"new": 0, "complete": True}).items()


def test_query_export_and_show(paper_copy):
    assert run("query", "--q", 4, "--degree", 3, "--new", "--count").stdout == "7968\n"
    assert run("query", "--new-against", "paterson,schmidt", "--q", 2, "--count").stdout == "12\n"
    assert "first 20 of" in run("query").stderr
    rows = run("query", "--known-to", "schmidt", "--size", 4, "--limit", 3, "--format", "jsonl")
    run("export", "out.jsonl", "--known-to", "schmidt", "--size", 4, "--limit", 3)
    assert rows.stdout == Path("out.jsonl").read_text()
    shown = run("show", json.loads(rows.stdout.splitlines()[0])["label"]).stdout
    assert "schmidt: f = member 0 has the path" in shown


def test_an_empty_answer_explains_itself_on_stderr(paper_copy):
    result = run("query", "--q", 4, "--size", 4, "--length", 64, "--count")
    assert result.stdout == "0\n"
    assert "golaysets search --q 4 --size 4 --length 64" in result.stderr


def test_build_prints_all_of_m():
    printed = run("build", "example-7").stdout
    assert all(f"M[0,{s}] = {sequence}" in printed for s, sequence in enumerate(EXAMPLE_7))
    assert printed.count("2x0x1x3") == 16


def test_hadamard():
    assert run("hadamard", "--q", 4, "--size", 4, "--count").stdout == "2\n"
    assert run("hadamard", "--q", 2, "--size", 6, "--count").stdout == "0\n"
    assert "0 0\n0 1\n" in run("hadamard", "--q", 2, "--size", 2).stdout


def test_query_into_head(paper_copy):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "query", "--format", "csv"], **pipes) as query:
        assert query.stdout.readline().startswith(b"label,")
        query.stdout.close()
        assert (query.stderr.read(), query.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("query --catalog missing.db", "there is no catalog at missing.db"),
        ("query --known-to shmidt", "did you mean 'schmidt'"),
        ("query --size 4 --length 8", "no power of the size"),
        ("query --limit -1", "at least 0"),
        ("show q4s4L16-nonsense", "unknown label"),
        ("export out.xlsx", "unknown export extension"),
        ("export nowhere/out.csv", "cannot write"),
        ("search papr", "did you mean 'paper'"),
        ("search --q 6", "give --q, --size and --length"),
        ("search --q 2 --size 6 --length 6", "no Butson matrix"),
        ("search --shard 0/2", "I from 1"),
        ("search --time-limit soon", "like 8h"),
        ("search --catalog nowhere/new.db", "does not exist"),
        ("merge missing.db", "there is no catalog"),
        ("build missing.toml", "No such file"),
        ("hadamard --q 0 --size 4", "at least"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(paper_copy, command, message):
    before = paper_copy.path.read_bytes()
    result = run(*command.split(), code=2)
    assert message in result.stderr.splitlines()[-1]
    assert result.stdout == ""
    assert paper_copy.path.read_bytes() == before
    assert [path.name for path in Path().iterdir()] == ["golaysets.db"]


def test_help_loads_no_heavy_library():
    program = (
        "import sys, golaysets.cli.main; assert not {'numpy', 'sqlalchemy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
