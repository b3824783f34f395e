"""What the benchmarks share."""

import contextlib
import subprocess
import sys
import time

import numpy as np
import psutil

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


def watched(line):
    """Run a command, and return the memory of all its processes in MB, five times a second."""
    samples = []
    with psutil.Popen([*COMMAND, *line.split()], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                samples.append(sum(each.memory_info().rss for each in family) / 1e6)
            time.sleep(0.2)
    assert process.returncode == 0
    return np.array(samples)
