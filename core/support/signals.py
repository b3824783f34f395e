"""Putting signals off, where what their handlers raise would be swallowed or do harm."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from contextvars import ContextVar
from types import FrameType
from typing import Any

from golaysets.core.support.threads import stop_check

_STOPS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, n)]
_is_putting_off = ContextVar("is_putting_off", default=False)


@contextlib.contextmanager
def put_off() -> Iterator[None]:
    """Run Python's handlers only at the end of the block, and at each `stop_check` in it."""
    if _is_putting_off.get() or threading.current_thread() is not threading.main_thread():
        yield
        return
    usual: dict[int, Any] = {
        n: signal.getsignal(n) for n in _STOPS if callable(signal.getsignal(n))
    }
    heard: list[tuple[int, FrameType | None]] = []

    def deliver() -> None:
        while heard:
            number, frame = heard.pop(0)
            usual[number](number, frame)

    with contextlib.ExitStack() as undo:
        undo.callback(deliver)
        for number, handler in usual.items():
            undo.callback(signal.signal, number, handler)
            signal.signal(number, lambda *which: heard.append(which))
        undo.callback(_is_putting_off.reset, _is_putting_off.set(True))
        undo.callback(stop_check.reset, stop_check.set(deliver))
        yield
