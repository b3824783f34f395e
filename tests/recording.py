"""What a release prints and writes, in a form that later ones are held against.

To record one: `python tests/recording.py ITS_COMMAND ITS_VERSION`, in a folder where that release
has searched `paper` and `quaternary-64-families` into golaysets.db.
"""

import hashlib
import json
import lzma
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

RELEASED = Path(__file__).parent / "released"
LABEL = "q4s4L16-01-1be62-0000a8a8"
EXPORTS = [
    "export all.jsonl",
    "export all.csv",
    "export all.txt",
    "export all.npz",
    "export some.tex --size 4 --degree 3 --sort pmepr --limit 50",
    "export expanded.csv --q 2 --expand",
    "export families.jsonl --families",
    "export families.csv --families",
    "export sample.jsonl --family fq4s4L16-10-1be62-0000a8a8 --sample 20 --seed 3",
]
JSON = [
    "status --json",
    f"verify {LABEL} --json",
    f"identify {LABEL} --json",
    f"pmepr {LABEL} --json",
    "codebook --q 4 --size 2 --length 16 --json",
]


def _steady(text):
    """Leave out the version, and the line that says which later baselines a catalog lacks."""
    text = re.sub(r"golaysets \d+\.\d+\.\d+", "golaysets", text)
    return re.sub(r"\n.* not compared with .*", "", text)


def digest(path):
    if path.suffix != ".npz":
        return hashlib.sha256(_steady(path.read_text(encoding="utf-8")).encode()).hexdigest()
    arrays = dict(np.load(path))
    arrays["about"] = np.array(_steady(str(arrays["about"])))
    parts = (f"{name} {a.dtype} {a.shape}".encode() + a.tobytes() for name, a in arrays.items())
    return hashlib.sha256(b"".join(parts)).hexdigest()


def digest_without_verdicts(path):
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    rows = [row | dict.fromkeys(("known", "new", "old_members")) for row in rows]
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()


def record(run):
    """`run` takes a command's words, and returns what it prints."""
    found = {words: json.loads(run(words)) for words in JSON}
    for words in EXPORTS:
        run(words)
        found[words] = digest(Path(words.split()[1]))
    for name in ("all.jsonl", "families.jsonl"):
        found[f"{name} without verdicts"] = digest_without_verdicts(Path(name))
    return found


def released_catalog(version, path="golaysets.db"):
    Path(path).write_bytes(lzma.decompress((RELEASED / f"{version}.db.xz").read_bytes()))
    return Path(path)


if __name__ == "__main__":
    _, command, version = sys.argv
    recorded = record(lambda words: subprocess.check_output([command, *words.split()]))
    (RELEASED / f"{version}.json").write_text(json.dumps(recorded, indent=1) + "\n")
    (RELEASED / f"{version}.db.xz").write_bytes(lzma.compress(Path("golaysets.db").read_bytes()))
