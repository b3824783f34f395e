"""The census of q = 4, size 4, length 16 beside the plain reference, and start-up times."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import command_seconds, report, seconds

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import reference

SEARCH = "search --q 4 --size 4 --length 16 --catalog"


def plain_census():
    classes = reference.census(4, 4, 2)
    assert all(reference.is_complementary(members, 4) for members in classes)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.environ["GOLAYSETS_CACHE"] = str(Path(folder, "cache"))
    report("first run, compiling", f"{command_seconds(SEARCH, 'first.db'):.1f} s")
    ours = sorted(command_seconds(SEARCH, name) for name in ("a.db", "b.db", "golaysets.db"))[1]
    report("search, whole process", f"{ours:.2f} s")
    plain = seconds(plain_census)
    report("plain reference, no baselines and no catalog", f"{plain:.1f} s, {plain / ours:.0f}x")
    bare = [sys.executable, "-c", "import numpy, sqlalchemy"]
    floor = sorted(seconds(subprocess.run, bare) for _ in range(5))[2]
    report("importing NumPy and SQLAlchemy alone", f"{floor:.2f} s")
    for line in ("--help", "status", "query --degree 3 --new"):
        report(line, f"{command_seconds(line, repeat=5):.2f} s")
