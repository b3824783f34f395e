"""Running pieces of work in joblib workers, on this machine or on a Dask cluster."""

import contextlib
import itertools
import logging
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from typing import Any, TypeVar

from golaysets.core.sequences.space import checked_integer
from golaysets.core.support.errors import GolaysetsError

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_WAVE_PER_WORKER = 24
_MOST_FRUITLESS_TRIES = 4
_log = logging.getLogger("golaysets")


class Workers:
    def __init__(self, jobs: int | None, scheduler: str | None, check: Callable[[], None]) -> None:
        """`check` raises if the work should stop, so that a worker's death is not retried then."""
        import joblib

        self.jobs = joblib.cpu_count() if jobs is None else checked_integer("jobs", jobs, 1, 1024)
        self._scheduler, self._check = scheduler, check
        self._client: Any = None

    @contextlib.contextmanager
    def connected(self) -> Iterator[None]:
        if self._scheduler is None:
            yield
            return
        try:
            from distributed import Client
        except ImportError:
            raise GolaysetsError(
                '--scheduler needs the dask extra: pip install ".[dask]"'
            ) from None
        try:
            self._client = Client(self._scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise GolaysetsError(
                f"no Dask scheduler answers at {self._scheduler}: {error}"
            ) from None
        with self._client:
            if not self._client.nthreads():
                _log.info("Waiting for a worker to join %s.", self._scheduler)
                self._client.wait_for_workers(1)
            yield

    def map(
        self, work: Callable[[Piece], Result], pieces: Iterable[Piece], *, small: bool = False
    ) -> Iterator[tuple[Piece, Result]]:
        """Yield each piece with its result, in any order. A `small` job starts no processes."""
        waiting = iter(pieces)
        # The first piece runs here, so that the kernels compile once and not in every worker.
        alone = self._client is None and (small or self.jobs == 1)
        for piece in waiting if alone else itertools.islice(waiting, int(self._client is None)):
            yield piece, work(piece)
        # joblib piles up results that nobody has taken, so it gets a bounded wave at a time.
        while wave := dict(enumerate(itertools.islice(waiting, self._width() * _WAVE_PER_WORKER))):
            fruitless = 0
            while wave:
                try:
                    with contextlib.closing(self._start(work, wave)) as results:
                        for index, result in results:
                            fruitless = 0
                            yield wave.pop(index), result
                except self._losses() as error:
                    self._check()
                    fruitless += 1
                    if fruitless == _MOST_FRUITLESS_TRIES or self._is_cut_off():
                        raise GolaysetsError(
                            "the workers keep dying or cannot be reached; is memory short? "
                            "What was recorded is sound, and the same command goes on from there"
                        ) from error
                    _log.warning("A worker died; its work is tried again.")

    def _width(self) -> int:
        if self._client is None:
            return self.jobs
        try:
            return max(1, sum(self._client.nthreads().values()))
        except (OSError, RuntimeError):
            raise GolaysetsError(f"lost the Dask scheduler at {self._scheduler}") from None

    def _is_cut_off(self) -> bool:
        return self._client is not None and self._client.status != "running"

    def _losses(self) -> tuple[type[BaseException], ...]:
        if self._client is None:
            return (BrokenExecutor,)
        from distributed import KilledWorker

        return (KilledWorker, CancelledError, OSError)

    def _start(self, work: Callable[[Piece], Result], wave: dict[int, Piece]) -> Any:
        import joblib

        backend: dict[str, Any] = {"backend": "dask", "n_jobs": max(2, self._width())}
        if self._client is None:
            backend = {"backend": "loky", "n_jobs": self.jobs, "inner_max_num_threads": 1}
            backend |= {"initializer": _serve, "initargs": (os.getpid(),)}
        calls = [joblib.delayed(_numbered)(work, index, piece) for index, piece in wave.items()]
        with joblib.parallel_config(**backend), _quiet_stops(), contextlib.ExitStack() as stack:
            run = joblib.Parallel(return_as="generator_unordered", batch_size=1, max_nbytes=None)
            with _ctrl_c_blocked() if self._client is None else contextlib.nullcontext():
                results = stack.enter_context(contextlib.closing(run(calls)))
            yield from results


@contextlib.contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Workers inherit the mask, which shields them while they import, before `_serve` runs."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # its own start would lift the mask
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual)


@contextlib.contextmanager
def _quiet_stops() -> Iterator[None]:
    """Stopped early, joblib warns, and its manager thread may trip over the cancelled work."""

    def report(failure: threading.ExceptHookArgs) -> None:
        thread = failure.thread.name if failure.thread else ""
        if (thread, failure.exc_type) != ("ExecutorManagerThread", KeyError):
            usual(failure)

    usual, threading.excepthook = threading.excepthook, report
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")
            yield
    finally:
        threading.excepthook = usual


def _numbered(work: Callable[[Piece], Result], index: int, piece: Piece) -> tuple[int, Result]:
    return index, work(piece)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""

    def watch() -> None:
        import psutil

        with contextlib.suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.25)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
