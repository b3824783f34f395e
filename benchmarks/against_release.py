"""This version beside an older release, turn by turn, and `upgrade` of that release's catalog.

Usage: against_release.py ITS_COMMAND FOLDER. It needs 3 GB there, and leaves two catalogs of
length 64: old.db, upgraded, and new.db.
"""

import os
import statistics
import subprocess
import sys
from pathlib import Path

from timing import COMMAND, command_seconds, report, seconds

VERSIONS = {"old": [sys.argv[1]], "new": COMMAND}


def side_by_side(line, repeat):
    times = {name: [] for name in VERSIONS}
    for _ in range(repeat):
        for name, command in VERSIONS.items():
            Path(f"{name}.db").unlink(missing_ok=True)
            words = [*command, *line.format(catalog=f"--jobs 2 --catalog {name}.db").split()]
            times[name].append(seconds(subprocess.run, words, check=True, capture_output=True))
    old, new = (statistics.median(each) for each in times.values())
    report(line.removesuffix(" {catalog}"), f"{new:.2f} s, against {old:.2f} s: {new / old:.2f}")
    return new


Path(sys.argv[2]).mkdir(exist_ok=True)
os.chdir(sys.argv[2])
side_by_side("--help", 15)
side_by_side("search --q 4 --size 4 --length 16 {catalog}", 7)
search = side_by_side("search --q 4 --size 4 --length 64 {catalog}", 1)
upgrade = command_seconds("upgrade --jobs 2 --catalog old.db")
report("upgrade of length 64", f"{upgrade:.0f} s: {upgrade / search:.2f} of the search")
