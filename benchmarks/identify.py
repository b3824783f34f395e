"""`identify` on one long set, and as a whole command on a file of 100,000 short ones."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import command_seconds, report, seconds

import golaysets

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from support import disguised, random_recipe

rng = np.random.default_rng(0)
for q, size, n in [(4, 4, 6), (2, 2, 12), (8, 2, 12), (4, 8, 4), (2, 16, 3)]:
    sets = [disguised(rng, random_recipe(rng, q, size, n).build()[0], q) for _ in range(9)]
    golaysets.identify(sets[0], q=q)
    slowest = max(seconds(golaysets.identify, each, q=q) for each in sets)
    report(f"q = {q}, size {size}, length 4096: the slowest of 9", f"{slowest:.3f} s")

with tempfile.TemporaryDirectory() as folder:
    for q, size, n in [(4, 4, 2), (4, 8, 1)]:
        rows = (
            row for _ in range(100_000 // size) for row in random_recipe(rng, q, size, n).build()
        )
        blocks = ("\n".join("".join(map(str, f)) for f in disguised(rng, row, q)) for row in rows)
        Path(folder, "sets.txt").write_text("\n\n".join(blocks))
        read, whole = (
            command_seconds(f"{command} sets.txt --json", cwd=folder)
            for command in ("verify", "identify")
        )
        report(
            f"100,000 sets of size {size}, length {size**n}", f"{whole:.0f} s; verify {read:.0f} s"
        )
