"""Ctrl-C, SIGTERM and the time limit: each ends the work at once, but never inside a commit."""

import contextlib
import logging
import re
import signal
import threading
import time
from collections.abc import Iterator
from types import FrameType

from golaysets.core.support.errors import GolaysetsError

_RESUME = "What was done is in the catalog; run the same command to resume."
_UNITS = {"d": 86_400, "h": 3600, "m": 60, "s": 1}


class TimeIsUp(BaseException):
    """Like KeyboardInterrupt, it must pass through the `except Exception` of libraries."""


def seconds_in(duration: float | str) -> float:
    """Read a time limit.

    >>> seconds_in("1h30m"), seconds_in("90"), seconds_in("08:00:00")
    (5400.0, 90.0, 28800.0)
    """
    text = str(duration).lower().replace(" ", "")
    text = re.sub(r"^(\d+):(\d\d):(\d\d)$", r"\1h\2m\3s", text)
    text += "s" if text[-1:].isdigit() and not re.search("[dhm]", text) else ""
    amount = r"(\d{1,9}(?:\.\d+)?)([dhms])"
    seconds = sum(float(number) * _UNITS[unit] for number, unit in re.findall(amount, text))
    if not re.fullmatch(f"(?:{amount})+", text) or not 0 < seconds < 10**9:
        raise GolaysetsError(f"the time limit {duration!r} is not a time like 8h, 1h30m or 45s")
    return seconds


class Stopper:
    def __init__(self, time_limit: float | str | None) -> None:
        self._seconds = None if time_limit is None else seconds_in(time_limit)
        self._deadline = time.monotonic() + (self._seconds or float("inf"))
        self._reason: BaseException | None = None
        self._holding = False

    @contextlib.contextmanager
    def resumable(self) -> Iterator[None]:
        """Run work that can be stopped, and say how to go on. The time limit raises nothing."""
        log = logging.getLogger("golaysets")
        try:
            with self._listening():
                yield
        except TimeIsUp:
            log.warning("Stopped at the time limit. %s", _RESUME)
        except (KeyboardInterrupt, SystemExit):
            log.warning("Interrupted. %s", _RESUME)
            raise

    @contextlib.contextmanager
    def _listening(self) -> Iterator[None]:
        """Take over the signals, where Python allows: in the main thread."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        timed = self._seconds is not None and hasattr(signal, "SIGALRM")
        numbers = [signal.SIGINT, signal.SIGTERM, *([signal.SIGALRM] if timed else [])]
        usual = {number: signal.signal(number, self._receive) for number in numbers}
        if timed:
            signal.setitimer(signal.ITIMER_REAL, self._seconds or 0)
        try:
            yield
        finally:
            self._holding = True
            if timed:
                signal.setitimer(signal.ITIMER_REAL, 0)
            for number, handler in usual.items():
                signal.signal(number, handler)

    @contextlib.contextmanager
    def held_back(self) -> Iterator[None]:
        self._holding = True
        try:
            yield
        finally:
            self._holding = False

    def check(self) -> None:
        """Raise the reason to stop, if there is one. A finaliser may have swallowed it once."""
        if self._reason is not None:
            raise self._reason
        if time.monotonic() > self._deadline:
            raise TimeIsUp

    def _receive(self, number: int, _frame: FrameType | None) -> None:
        if self._reason is not None:
            return  # let the first one's clean-up finish
        reasons = {signal.SIGINT: KeyboardInterrupt(), signal.SIGTERM: SystemExit(128 + number)}
        self._reason = reasons.get(signal.Signals(number), TimeIsUp())
        if not self._holding:
            raise self._reason
