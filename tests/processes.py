"""Real processes for the tests: started, waited for, and held to the files' permissions."""

import contextlib
import ctypes
import os
import signal
import subprocess
import time

import psutil

_DROP_CAPABILITY, _OVERRIDES = 24, (0, 1, 2, 3)  # prctl's numbers for chown and file access


@contextlib.contextmanager
def started(*words, **options):
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True} | options
    with psutil.Popen(list(map(str, words)), start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def wait_for(condition):
    deadline = time.monotonic() + 120  # only so that a hang ends
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def unprivileged():
    """As `preexec_fn`: make permissions bind a process of root's as they bind any user's."""
    if os.getuid() == 0:
        for capability in _OVERRIDES:
            assert ctypes.CDLL(None).prctl(_DROP_CAPABILITY, capability, 0, 0, 0) == 0


@contextlib.contextmanager
def read_only(*paths):
    modes = {path: path.stat().st_mode for path in paths}
    for path, mode in modes.items():
        path.chmod(mode & ~0o222)
    try:
        yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)
