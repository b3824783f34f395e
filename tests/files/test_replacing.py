"""No output takes the place of a catalog or an input, and no draft stays for ever."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import golaysets
from golaysets.catalog.store.opening import opened
from golaysets.files.disk import replacing

from processes import started

TINY = {"q": 2, "size": 2, "length": 4}
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
HALF_WAY = """
import pathlib
from golaysets.files.disk import replacing
with replacing(pathlib.Path("theirs.csv")):
    input("writing\\n")
"""


def write(name, *inputs):
    with replacing(Path(name), inputs) as stream:
        stream.write(b"new")


def drafts():
    return list(Path().glob(".*.part"))


@pytest.mark.parametrize("name", ["run.csv", "link", "twin", "run.csv-wal", "run.csv.lock"])
def test_a_catalog_is_kept_by_any_name(name):
    golaysets.run_search(TINY, catalog="run.csv")
    Path("link").symlink_to("run.csv")
    Path("twin").hardlink_to("run.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    with pytest.raises(golaysets.GolaysetsError, match="catalog"):
        write(name)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_catalog_that_appears_meanwhile_is_kept():
    with pytest.raises(golaysets.GolaysetsError, match="catalog"), replacing(Path("golaysets.db")):
        golaysets.run_search(TINY)
    assert (golaysets.Catalog().query().count(), drafts()) == (1, [])


def test_the_refusal_leaves_a_reader_its_lock():
    golaysets.run_search(TINY)
    rewrite = "import sqlite3; sqlite3.connect('golaysets.db', timeout=0).execute('VACUUM')"
    with opened(Path("golaysets.db")):
        with pytest.raises(golaysets.GolaysetsError, match="catalog"):
            write("golaysets.db")
        intruder = subprocess.run([sys.executable, "-c", rewrite], capture_output=True, text=True)
    assert "locked" in intruder.stderr


def test_an_input_is_kept_and_any_other_file_is_replaced():
    Path("pair.svg").write_text("++\n+-\n")
    Path("link.svg").symlink_to("pair.svg")
    with pytest.raises(golaysets.GolaysetsError, match="also an input"):
        golaysets.plot("pair.svg", "link.svg")
    assert Path("pair.svg").read_text() == "++\n+-\n"
    write("link.svg", "missing.txt")
    assert Path("pair.svg").read_text() == "new"


@pytest.mark.parametrize(
    "next_command", [lambda: write("ours.csv"), lambda: golaysets.run_search(TINY)]
)
def test_a_draft_goes_once_its_process_has(next_command):
    with started(sys.executable, "-c", HALF_WAY, **PIPES) as writer:
        assert writer.stdout.readline() == "writing\n"
        write("theirs.csv")
        assert len(drafts()) == 1
    next_command()
    assert drafts() == []


def test_drafts_from_other_machines_and_releases_go_after_a_day():
    ours = [Path(".a.csv.golaysets-00000000-1-1.part"), Path(".a.csv.123.part")]
    strangers = Path(".film.123.part")
    for path in (*ours, strangers):
        path.touch()
    write("a.csv")
    assert len(drafts()) == 3
    for path in drafts():
        os.utime(path, (0, 0))
    write("a.csv")
    assert drafts() == [strangers]
