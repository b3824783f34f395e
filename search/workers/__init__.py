"""Running pieces of work in parallel, on this machine or on a Dask cluster."""

import contextlib
import itertools
import logging
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeVar

from golaysets.core.sequences.space import checked_integer
from golaysets.search.stopping import TimeIsUp
from golaysets.search.workers.cluster import Cluster, connect
from golaysets.search.workers.local import map_locally

Piece = TypeVar("Piece")
Result = TypeVar("Result")


class Workers:
    def __init__(self, jobs: int | None, scheduler: str | None, check: Callable[[], None]) -> None:
        """`check` raises if the work should stop, so that a worker's death is not retried then."""
        import joblib

        self.jobs = joblib.cpu_count() if jobs is None else checked_integer("jobs", jobs, 1, 1024)
        self._scheduler, self._check = scheduler, check
        self._cluster: Cluster | None = None
        self._has_results = False

    @contextlib.contextmanager
    def connected(self) -> Iterator[None]:
        if self._scheduler is None:
            yield
            return
        with connect(self._scheduler, self._check) as self._cluster:
            yield

    def map(
        self, work: Callable[[Piece], Result], pieces: Iterable[Piece], *, small: bool = False
    ) -> Iterator[tuple[Piece, Result]]:
        """Yield each piece with its result, in any order. A `small` job starts no processes."""
        try:
            with contextlib.closing(self._results(work, iter(pieces), small)) as results:
                for finished in results:
                    self._has_results = True
                    yield finished
        except TimeIsUp:
            if not self._has_results:
                logging.getLogger("golaysets").warning(
                    "No slice was finished in that time. If this repeats, allow more time."
                )
            raise

    def _results(
        self, work: Callable[[Piece], Result], waiting: Iterator[Piece], small: bool
    ) -> Generator[tuple[Piece, Result], None, None]:
        if self._cluster is not None:
            yield from self._cluster.map(work, waiting)
            return
        # The first piece runs here, so that it is this process that compiles, and says so.
        for piece in waiting if small or self.jobs == 1 else itertools.islice(waiting, 1):
            yield piece, work(piece)
        yield from map_locally(work, waiting, self.jobs, self._check)
