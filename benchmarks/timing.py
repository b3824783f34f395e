"""What the benchmarks share."""

import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "golaysets"]


def seconds(work, *arguments, **options):
    started = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - started


def command_seconds(line, *more, repeat=1, **options):
    """Time a whole `golaysets` process; of several runs, take the median."""
    words = [*COMMAND, *line.split(), *map(str, more)]
    options |= {"check": True, "capture_output": True}
    return sorted(seconds(subprocess.run, words, **options) for _ in range(repeat))[repeat // 2]


def report(measure, value):
    print(f"{measure:<64} {value}", flush=True)
