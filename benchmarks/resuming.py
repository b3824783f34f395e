"""Searches at the corners of their limits, run again and again under a short time limit.

Usage: resuming.py SECONDS RUNS [NAME …]. Each name is a key of SEARCHES. Matrices are classified
anew, and kernels are compiled only if the usual cache lacks them. A letter stands for each run:
S it saved slices, w it saved waypoints alone, - it was in vain, E the search ended.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import COMMAND, report

from golaysets.core.support.on_disk.cache import cache_folder

ALL_SETS = [(4, 4, 12), (2, 4, 24), (3, 3, 18), (4, 2, 19), (4, 2, 24), (14, 2, 9), (8, 4, 8)]
ALL_SETS += [(2, 6, 14), (9, 6, 5), (64, 6, 3), (4, 16, 4), (12, 14, 3), (6, 24, 3), (3, 30, 4)]
SEARCHES = {
    "sample-65536": "--q 64 --size 4 --length 65536 --sample 3",
    "sample-16384": "--q 16 --size 4 --length 16384 --sample 3",
    "matrices-20-8": "--q 20 --size 8 --length 8 --sample 3",
    "matrices-4-12": "--q 4 --size 12 --length 12 --sample 3",
    "families-1024": "--q 4 --size 4 --length 1024 --families",
    "grown-4-6-12": "--scope grown --q 4 --size 6 --length 12",
    "grown-2-4-512": "--scope grown --q 2 --size 4 --length 512 --families",
} | {f"all-{q}-{n}-{at}": f"--scope all --q {q} --size {n} --length {at}" for q, n, at in ALL_SETS}
LETTERS = {"allow more time": "-", "in the cache": "w", "time limit": "S", "": "E"}


def runs_until_saved(search, limit, most):
    """Return the runs' letters, and the most seconds by which a process outlived its limit."""
    letters, late = "", 0.0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "kernels").symlink_to(cache_folder() / "kernels")
        words = [*COMMAND, "search", *search.split(), "--time-limit", str(limit)]
        options = {"cwd": folder, "env": os.environ | {"GOLAYSETS_CACHE": folder}, "text": True}
        while len(letters) < most and not letters.endswith(("SS", "E", "---")):
            started = time.perf_counter()
            said = subprocess.run(words, check=True, capture_output=True, **options).stderr
            late = max(late, time.perf_counter() - started - limit)
            letters += next(letter for sign, letter in LETTERS.items() if sign in said)
    return letters, late


if __name__ == "__main__":
    for name in sys.argv[3:] or SEARCHES:
        letters, late = runs_until_saved(SEARCHES[name], float(sys.argv[1]), int(sys.argv[2]))
        report(f"{name}: {letters}", f"{late:.1f} s late")
