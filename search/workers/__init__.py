"""Running pieces of work in parallel, on this machine or on a Dask cluster."""

import contextlib
import hashlib
import itertools
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeAlias, TypeVar

from golaysets.core.sequences.space import checked_integer
from golaysets.core.support.on_disk import cache, waypoints
from golaysets.search.stopping import Stopper, TimeIsUp
from golaysets.search.workers.cluster import Cluster, connect
from golaysets.search.workers.local import map_locally

Piece = TypeVar("Piece")
Result = TypeVar("Result")
Results: TypeAlias = Generator[tuple[Piece, Result], None, None]


class Workers:
    """A stop loses the workers' unfinished pieces, but not this process's: see `waypoints`."""

    def __init__(self, jobs: int | None, scheduler: str | None, stopper: Stopper) -> None:
        import joblib

        self.jobs = joblib.cpu_count() if jobs is None else checked_integer("jobs", jobs, 1, 1024)
        self._scheduler, self._stopper = scheduler, stopper
        self._cluster: Cluster | None = None

    @contextlib.contextmanager
    def connected(self) -> Iterator[None]:
        if self._scheduler is None:
            yield
            return
        with connect(self._scheduler, self._stopper.check) as self._cluster:
            yield

    def map(
        self, work: Callable[[Piece], Result], pieces: Iterable[Piece], *, small: bool = False
    ) -> Iterator[tuple[Piece, Result]]:
        """Yield each piece with its result, in any order. A `small` job starts no processes."""
        if self._cluster is None:
            results = self._on_this_machine(work, iter(pieces), small)
        else:
            results = self._on_cluster(self._cluster, work, iter(pieces))
        with contextlib.closing(results):
            for finished in results:
                self._stopper.has_results = True
                yield finished

    def _on_this_machine(
        self, work: Callable[[Piece], Result], waiting: Iterator[Piece], small: bool
    ) -> Results[Piece, Result]:
        # The first piece runs here, so that it is this process that compiles, and says so.
        started = time.monotonic()
        yield from _here(work, itertools.islice(waiting, 1))
        # Workers must start, and set up as this process did. With less time they would be in vain.
        is_late = self._stopper.seconds_left < 1 + 2 * (time.monotonic() - started)
        if small or is_late or self.jobs == 1:
            yield from _here(work, waiting)
        yield from map_locally(work, waiting, self.jobs, self._stopper.check)

    def _on_cluster(
        self, cluster: Cluster, work: Callable[[Piece], Result], waiting: Iterator[Piece]
    ) -> Results[Piece, Result]:
        """If the cluster finished nothing within the last run's time limit, begin here."""
        address = hashlib.sha256(str(self._scheduler).encode()).hexdigest()[:32]
        folder, has_results = f"{waypoints.FOLDER}/{address}", False
        if cache.load(f"{folder}/too-slow") is not None:
            yield from _here(work, itertools.islice(waiting, 1))
        try:
            with contextlib.closing(cluster.map(work, waiting)) as results:
                yield from itertools.islice(results, 1)
                has_results = True
                cache.remove(folder)
                yield from results
        except TimeIsUp:
            if not has_results:
                cache.save(f"{folder}/too-slow", b"")
            raise


def _here(work: Callable[[Piece], Result], pieces: Iterator[Piece]) -> Results[Piece, Result]:
    for piece in pieces:
        with waypoints.superseded():
            result = work(piece)
        yield piece, result
