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
from golaysets.core.support.on_disk import waypoints
from golaysets.core.support.threads import stop_check

_RESUME = "What was done is in the catalog; run the same command to resume."
_PARTLY_DONE = "No slice was finished yet. The work so far is in the cache, for the next run."
_FRUITLESS = "No slice was finished in that time. If this repeats, allow more time."
_UNITS = {"d": 86_400, "h": 3600, "m": 60, "s": 1}


class TimeIsUp(BaseException):
    """Like KeyboardInterrupt, it must pass through the `except Exception` of libraries."""


def seconds_in(duration: float | str) -> float:
    """Read a time limit. Times with colons or a dash are Slurm's; a bare number is seconds.

    >>> seconds_in("1h30m"), seconds_in("90"), seconds_in("08:00:00"), seconds_in("1-00:00:00")
    (5400.0, 90.0, 28800.0, 86400.0)
    """
    text = str(duration).lower().replace(" ", "")
    if re.fullmatch(r"\d+-\d+(:[0-5]?\d){0,2}|\d+(:[0-5]?\d){1,2}", text):
        numbers = re.split("[-:]", text)
        units = "dhms" if "-" in text else "hms"[-len(numbers) :]
        text = "".join(number + unit for number, unit in zip(numbers, units, strict=False))
    text += "s" if text[-1:].isdigit() and not re.search("[dhm]", text) else ""
    amount = r"(\d{1,9}(?:\.\d+)?)([dhms])"
    seconds = sum(float(number) * _UNITS[unit] for number, unit in re.findall(amount, text))
    if not re.fullmatch(f"(?:{amount})+", text) or not 0 < seconds < 10**9:
        raise GolaysetsError(
            f"the time limit {duration!r} is not a time like 8h, 1h30m, 45s or 1-12:00:00"
        )
    return seconds


class Stopper:
    def __init__(self, time_limit: float | str | None) -> None:
        self._seconds = None if time_limit is None else seconds_in(time_limit)
        self._deadline = time.monotonic() + (self._seconds or float("inf"))
        self._reason: BaseException | None = None
        self._holding = False
        self.has_results = False

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    @contextlib.contextmanager
    def resumable(self) -> Iterator[None]:
        """Run work that can be stopped, and say how to go on. The time limit raises nothing."""
        log, keeper = logging.getLogger("golaysets"), waypoints.Keeper()
        listening = stop_check.set(self.check)
        try:
            with self._listening(), waypoints.keeping(keeper):
                yield
        except TimeIsUp:
            if not self.has_results:
                log.warning(_PARTLY_DONE if keeper.has_saved else _FRUITLESS)
            log.warning("Stopped at the time limit. %s", _RESUME)
        except (KeyboardInterrupt, SystemExit):
            log.warning("Interrupted. %s", _RESUME)
            raise
        finally:
            stop_check.reset(listening)

    @contextlib.contextmanager
    def _listening(self) -> Iterator[None]:
        """Take over the signals, where Python allows: in the main thread."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        alarm = getattr(signal, "SIGALRM", None) if self._seconds else None
        numbers = [signal.SIGINT, signal.SIGTERM, *([alarm] if alarm else [])]
        # A handler that was set from C reads as None, and could not be put back. It stays.
        numbers = [number for number in numbers if signal.getsignal(number) is not None]
        usual = {number: signal.signal(number, self._receive) for number in numbers}
        timed = alarm in usual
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
        if self.seconds_left < 0:
            raise TimeIsUp

    def _receive(self, number: int, _frame: FrameType | None) -> None:
        if self._reason is not None:
            return  # let the first one's clean-up finish
        reasons = {signal.SIGINT: KeyboardInterrupt(), signal.SIGTERM: SystemExit(128 + number)}
        self._reason = reasons.get(signal.Signals(number), TimeIsUp())
        if not self._holding:
            raise self._reason
