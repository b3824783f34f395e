"""The family searches, the samples and the Butson classifications, each as a whole process."""

import os
import tempfile
from pathlib import Path

from timing import command_seconds, report

CAMPAIGNS = ["quaternary-64-families", "quaternary-256-families", "binary-size-8-families"]
CAMPAIGNS += ["quaternary-size-8-sample", "binary-size-16-sample"]
ORDERS = [(4, 8), (6, 8), (8, 8), (4, 10), (5, 10), (2, 12), (3, 12), (4, 12), (2, 16)]

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.environ["GOLAYSETS_CACHE"] = str(Path(folder, "cache"))
    command_seconds("search --q 2 --size 8 --length 8 --families --catalog compiled.db")
    for q, size in ORDERS:
        line = f"hadamard --q {q} --size {size} --count"
        report(line, f"{command_seconds(line):.1f} s")
    command_seconds("search --q 2 --size 8 --length 64 --sample 9 --catalog compiled.db")
    for name in CAMPAIGNS:
        report(name, f"{command_seconds(f'search {name} --jobs 2'):.0f} s")
