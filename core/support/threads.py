"""Sharing a machine: its cores, threads for NumPy work, and waiting for others."""

import collections
import os
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Whoever holds signals back puts here the function that raises what they asked for.
stop_check: ContextVar[Callable[[], None]] = ContextVar("stop_check", default=lambda: None)


def threaded_map(
    work: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """Yield the results in order. Unlike the executor's own map, it reads only a little ahead."""
    under_way: collections.deque[Future[Result]] = collections.deque()
    with ThreadPoolExecutor(threads) as pool:
        for item in items:
            under_way.append(pool.submit(work, item))
            if len(under_way) > 2 * threads:
                yield under_way.popleft().result()
        yield from (future.result() for future in under_way)


def usable_cores() -> int:
    """Return how many cores this process may run on. A batch system often grants only a few."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def pause(seconds: float) -> None:
    """Sleep, at a point where nothing is half done: it may end in Ctrl-C even if that is held."""
    stop_check.get()()
    time.sleep(seconds)
