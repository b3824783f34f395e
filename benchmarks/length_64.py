"""The census of q = 4, size 4, length 64 beside bare sqlite3, and the use of its catalog.

Usage: length_64.py FOLDER. It needs 5 GB there, and leaves the catalog in it.
"""

import contextlib
import os
import sqlite3
import sys
import time
from pathlib import Path

import numpy as np
from timing import command_seconds, report, seconds, watched

import golaysets

FILTERS = [
    *("", "--degree 3", "--degree 1", "--new", "--new-sequences", "--matrix-classes 1,2,1"),
    *("--new-against paterson,schmidt", "--known-to chen-wang-chao", "--known-to reducible"),
    "--known-to reducible --matrix-classes 2,2,2 --new-against parker-tellambura",
]


def by_quarter(samples):
    return ", ".join(f"{part.max():.0f}" for part in np.array_split(samples, 4)) + " MB"


def bare_sqlite(rows):
    """The fastest plain way: no journal, keys in order, 500 rows to a statement, index last."""
    with contextlib.closing(sqlite3.connect("bare.db")) as bare:
        bare.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
            "CREATE TABLE t (a INTEGER PRIMARY KEY, b INTEGER, c INTEGER, d INTEGER, e INTEGER)"
        )
        statement = "INSERT INTO t VALUES " + ",".join(["(?,?,?,?,?)"] * 500)
        for start in range(0, rows, 100_000):
            keys = np.arange(start, start + 100_000)
            table = np.stack([keys, keys % 32, keys % 3, keys % 64, keys % 5], axis=1)
            bare.executemany(statement, table.reshape(-1, 2500).tolist())
        bare.execute("CREATE INDEX by_c ON t (c)")
        bare.commit()
    Path("bare.db").unlink()


Path(sys.argv[1]).mkdir(exist_ok=True)
os.chdir(sys.argv[1])
assert not Path("golaysets.db").exists(), "give a folder with no catalog in it"
command_seconds("search --catalog compiled.db")

started = time.perf_counter()
memory = watched("search quaternary-64 --jobs 2")
ours = time.perf_counter() - started
(space,) = golaysets.Catalog().status()
assert space.complete
report(f"search, {space.classes:,} classes", f"{ours:.0f} s")
report("its memory, peak of each quarter", by_quarter(memory))
report("disk for each class", f"{Path('golaysets.db').stat().st_size / space.classes:.1f} bytes")
bare = seconds(bare_sqlite, space.classes)
report("bare sqlite3", f"{bare:.0f} s; the search takes {ours / bare:.2f} times that")

(entry,) = golaysets.Catalog().query(known_to="schmidt", limit=1)
queries = [f"query {filters} {count}" for filters in FILTERS for count in ("--count", "")]
for line in ("status", f"show {entry.label}", *queries):
    report(line[:64], f"{command_seconds(line, repeat=3):.2f} s")

for name in ("out.jsonl", "out.csv"):
    started = time.perf_counter()
    memory = watched(f"export {name} --new --limit 3000000")
    rate = 3_000_000 / (time.perf_counter() - started)
    report(f"export {name}", f"{rate:,.0f} sets/s; {by_quarter(memory)}")
    Path(name).unlink()
report("check --sample 100000", f"{command_seconds('check --sample 100000'):.0f} s")
spent = command_seconds("measure --limit 2000000 --jobs 2")
report("measure", f"{2_000_000 / spent:,.0f} classes/s")
for line in ("query --max-pmepr 2.5 --count", "query --max-pmepr 2.5", "query --sort pmepr --new"):
    report(line, f"{command_seconds(line, repeat=3):.2f} s")
report("report", f"{command_seconds('report out.html'):.1f} s")
