"""The plan that grows classes from seeds: a user's, or else the one set of length 1."""

import functools

import numpy as np

from golaysets.core.exhaustive.searchers import searcher_for
from golaysets.core.growth.growing.classes import grown_classes
from golaysets.core.growth.growing.costs import seed_cost
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.wider.batching import Shelving, plain_batch
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import TooLargeError
from golaysets.search.plans.base import SHARDING, Share, Work
from golaysets.search.plans.wider.base import WiderPlan
from golaysets.search.plans.wider.cuts import Cuts
from golaysets.search.tasks import Task


class SeededPlan(WiderPlan):
    """A slice grows a range of seeds, or a share of one seed's descendants."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        space = task.space
        self._seeds = (
            task.seeds.by_length if task.seeds else (np.zeros((1, space.size, 1), np.int16),)
        )
        self._costs = [seed_cost(space, seeds) for seeds in self._seeds]
        each = (time + classes * self.recording_nanoseconds() for classes, time in self._costs)
        self._cuts = Cuts(zip(self._seeds, each, strict=True))

    @property
    def advice(self) -> str:
        return "give fewer seeds, or " * bool(self.task.seeds) + SHARDING

    @property
    def id(self) -> str:
        return self._cuts.name(self.task)

    @property
    def slices(self) -> int:
        return len(self._cuts)

    def _total(self, which: int) -> int:
        return int(
            sum(
                len(seeds) * cost[which]
                for seeds, cost in zip(self._seeds, self._costs, strict=True)
            )
        )

    def expected_entries(self) -> int:
        return self._total(0)

    def expected_nanoseconds(self) -> int:
        return self._total(1) + self._total(0) * self.recording_nanoseconds()

    def work(self, number: int) -> Work:
        return self.finished(functools.partial(_grow, self.task.census, *self._cuts[number]))


def _grow(census: Census, seeds: Exponents, share: Share) -> Batch:
    space = census.space
    is_full_grown = seeds.shape[2] == space.length
    found = [seeds] if is_full_grown else list(grown_classes(space, seeds, share))
    if not found:
        return Batch.empty(census)
    return plain_batch(census, np.concatenate(found), _shelving(census))


def _shelving(census: Census) -> Shelving | None:
    """A class must stand where the exhaustive search would put it, or it could be stored twice."""
    try:
        return searcher_for(census.space).slice_of if census.scope == "all" else None
    except TooLargeError:
        return None
