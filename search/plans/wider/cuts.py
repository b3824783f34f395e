"""Cutting lists of sets to grow from into slices of about a second."""

import bisect
import hashlib
from collections.abc import Iterable

import numpy as np

from golaysets.core.equivalence.plain_labels import PackedSets
from golaysets.core.support.arrays import Exponents
from golaysets.search.plans.base import Share, ceiling
from golaysets.search.plans.wider.base import WiderPlan
from golaysets.search.tasks import Task

_SLICE_NANOSECONDS = 1_000_000_000


def shares_for(nanoseconds: float, longest: float = _SLICE_NANOSECONDS) -> int:
    """Return the least power of 2 that cuts some work into shares shorter than `longest`."""
    return 1 << int(nanoseconds / longest).bit_length()


class Cuts:
    """A slice is a range of one list or, where one set takes too long, a share of its work."""

    def __init__(
        self,
        lists: Iterable[tuple[Exponents | PackedSets, float]],
        longest: float = _SLICE_NANOSECONDS,
    ) -> None:
        """Each list comes with the nanoseconds that one of its sets takes. Past `longest`
        a set is shared out.
        """
        self._lists: list[tuple[Exponents | PackedSets, int, int]] = []
        self._starts = [0]
        for sets, nanoseconds in lists:
            step = max(1, int(_SLICE_NANOSECONDS / max(nanoseconds, 1)))
            shares = shares_for(nanoseconds, longest)
            self._lists.append((sets, step, shares))
            self._starts.append(self._starts[-1] + ceiling(len(sets), step) * shares)

    def name(self, task: Task, *details: object) -> str:
        """Name the task as it is cut. If a model of cost changes, no old done mark then applies."""
        cuts = [(len(sets), step, shares) for sets, step, shares in self._lists]
        return hashlib.sha256(f"{task.plan_id} {cuts} {details}".encode()).hexdigest()[:32]

    def __len__(self) -> int:
        """With nothing to grow from there is one empty slice, so that the search is recorded."""
        return max(1, self._starts[-1])

    def __getitem__(self, number: int) -> tuple[Exponents, Share]:
        if not self._starts[-1]:
            return np.zeros((0, 0, 0), np.int16), (0, 1)
        which = bisect.bisect(self._starts, number) - 1
        sets, step, shares = self._lists[which]
        part, share = divmod(number - self._starts[which], shares)
        return sets[part * step : (part + 1) * step], (share, shares)


class CutPlan(WiderPlan):
    cuts: Cuts

    @property
    def id(self) -> str:
        return self.cuts.name(self.task)

    @property
    def slices(self) -> int:
        return len(self.cuts)
