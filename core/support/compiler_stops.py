"""Stopping numba's compiler, but not inside LLVM's bindings.

What a signal raises there is swallowed by a callback, or leaves an object half made or freed twice.
"""

import contextlib
import signal
import threading
import traceback
from collections.abc import Iterator
from types import FrameType
from typing import Any

_STOPS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, n)]


@contextlib.contextmanager
def stops_kept() -> Iterator[None]:
    """Put off a signal that comes there until the compiler's next pass."""
    from numba.core import event

    usual: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():
        usual = {n: handler for n in _STOPS if callable(handler := signal.getsignal(n))}
    put_off: list[int] = []

    def receive(number: int, frame: FrameType | None) -> None:
        if frame and _is_in_llvm(frame):
            put_off.append(number)
        else:
            usual[number](number, frame)

    def deliver() -> None:
        while put_off:
            usual[put_off[0]](put_off.pop(0), None)

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _pass: Any) -> None:
            deliver()

        def on_end(self, _pass: Any) -> None:
            pass

    with contextlib.ExitStack() as undo:
        undo.callback(deliver)
        for number, handler in usual.items():
            undo.callback(signal.signal, number, handler)
            signal.signal(number, receive)
        with event.install_listener("numba:run_pass", Listener()):
            yield


def _is_in_llvm(frame: FrameType) -> bool:
    modules = (str(each.f_globals.get("__name__")) for each, _ in traceback.walk_stack(frame))
    return any(name.startswith(("llvmlite.binding", "numba.core.codegen")) for name in modules)
