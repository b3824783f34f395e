"""Long work that a stop does not lose.

A loop that runs through `in_steps` has its results held in memory. If the command is stopped they
go to the cache, and the next run replays them in place of the work. An unbroken run writes nothing.
"""

import contextlib
import hashlib
import itertools
import logging
import pickle
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from golaysets.core.support.edition import edition
from golaysets.core.support.on_disk import cache
from golaysets.core.support.progress import QUIET_SECONDS, SECONDS_BETWEEN_LINES

Item = TypeVar("Item")
Result = TypeVar("Result")
State = TypeVar("State")

FOLDER = "unfinished"
DAYS_KEPT = 30
_MOST_BYTES = 2**27  # held at once. A stop must write them within a second
_WORTH_SAVING = 0.02  # seconds


@dataclass(eq=False)
class _Loop:
    folder: str
    is_setup: bool
    replayed: int = 0
    results: list[bytes] = field(default_factory=list)  # of the steps after those
    seconds: float = 0


class Keeper:
    """Holds the steps of one command."""

    def __init__(self) -> None:
        self.loops: list[_Loop] = []
        self.has_saved = False
        self._held = 0

    def hold(self, loop: _Loop, step: int, result: object, seconds: float) -> None:
        """Keep a copy, as the caller may change the result. Steps count only in an unbroken run."""
        if step == loop.replayed + len(loop.results):
            copy = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
            if self._held + len(copy) <= _MOST_BYTES:
                loop.results.append(copy)
                loop.seconds += seconds
                self._held += len(copy)

    def drop(self, start: int, with_setup: bool) -> None:
        """Forget the loops from a place in the list on, here and in the cache."""
        for loop in self.loops[start:]:
            if with_setup or not loop.is_setup:
                self.loops.remove(loop)
                self._held -= sum(map(len, loop.results))
                if loop.replayed:
                    cache.remove(loop.folder)

    def save(self) -> None:
        for loop in self.loops:
            if loop.results and loop.seconds >= _WORTH_SAVING:
                body = pickle.dumps((edition(), loop.results), pickle.HIGHEST_PROTOCOL)
                self.has_saved |= cache.save(f"{loop.folder}/{loop.replayed}", body)
        cache.remove_older(FOLDER, DAYS_KEPT)


_keeper: ContextVar[Keeper | None] = ContextVar("keeper", default=None)


@contextlib.contextmanager
def keeping(keeper: Keeper) -> Iterator[None]:
    """Run a command that may be stopped. A failure is no stop: what led to it is not kept."""
    token = _keeper.set(keeper)
    try:
        with superseded(with_setup=True):
            yield
    except BaseException as reason:
        if not isinstance(reason, Exception):
            keeper.save()
        raise
    finally:
        _keeper.reset(token)


@contextlib.contextmanager
def superseded(*, with_setup: bool = False) -> Iterator[None]:
    """Mark work whose result is kept elsewhere. Once it has ended, its steps are of no use."""
    keeper = _keeper.get()
    start = len(keeper.loops) if keeper else 0
    yield
    if keeper:
        keeper.drop(start, with_setup)


def save_for_good(name: str, body: bytes) -> None:
    """Put something in the cache now. A run that did so was not in vain."""
    if cache.save(name, body) and (keeper := _keeper.get()):
        keeper.has_saved = True


def in_steps(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    key: tuple[object, ...],
    *,
    is_setup: bool = False,
    title: str = "",
) -> Iterator[Result]:
    """Yield `work(item)` for each item, from the cache as far as a stopped run came.

    The key must settle all the results, by its arrays and the `repr` of its other parts. A step
    should take well under a second, and have no effect but its result. Every slice of a search
    needs its *setup*, so that outlives the slice, and workers replay it too. With a title, a slow
    loop over a list says how far it is.
    """
    keeper = _keeper.get()
    loop = _Loop(_folder(key) if keeper or is_setup else "", is_setup)
    if keeper:
        keeper.loops.append(loop)
    saved = _saved_results(loop.folder)
    next_line = time.monotonic() + QUIET_SECONDS
    for step, item in enumerate(items):
        if (copy := next(saved, None)) is not None:
            loop.replayed += 1
            yield pickle.loads(copy)
            continue
        started = time.monotonic()
        with superseded():
            result = work(item)
        if keeper:
            keeper.hold(loop, step, result, time.monotonic() - started)
        if title and isinstance(items, Sized) and started > next_line:
            next_line = started + SECONDS_BETWEEN_LINES
            logging.getLogger("golaysets").info("%s: %d%%", title, 100 * step // len(items))
        yield result


def run_to_end(advance: Callable[[State], bool], state: State, key: tuple[object, ...]) -> State:
    """Call `advance`, which changes the state in place, until it tells that it has ended."""
    if advance(state):  # most such work is short, and is spared the bookkeeping
        return state
    steps, has_ended = in_steps(lambda _: (advance(state), state), itertools.count(), key), False
    while not has_ended:
        has_ended, state = next(steps)
    return state


def _saved_results(folder: str) -> Iterator[bytes]:
    """Each stop adds a file, which is named after its first step."""
    step = 0
    while folder and (body := cache.load(f"{folder}/{step}")):
        saved_by, results = pickle.loads(body)
        if saved_by != edition():
            return
        yield from results
        step += len(results)


def _folder(key: tuple[object, ...]) -> str:
    digest = hashlib.sha256(np.__version__.encode())
    for part in key:
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).data)
        else:
            digest.update(f"{part!r},".encode())
    return f"{FOLDER}/{digest.hexdigest()[:32]}"
