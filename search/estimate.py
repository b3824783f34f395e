"""What a search will cost, and the refusal of one that cannot fit."""

import math
import shutil
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from golaysets.core.butson.limits import is_ruled_out
from golaysets.core.construction.choices import count_sets
from golaysets.core.support.errors import TooLargeError
from golaysets.search.plans import plan_for
from golaysets.search.plans.construction.families import FamilyPlan
from golaysets.search.plans.construction.sweep import SweepPlan
from golaysets.search.tasks import Task

_MOST_SETS, _LONGEST_LIST = 10**15, 1_000_000
_ROW_BYTES, _WRITE_NANOSECONDS = 18, 400
_INSTEAD = (
    "Instead, count its --families, draw from it with --sample K, restrict it in a campaign, "
    "or share it among machines with --shard I/K"
)


@dataclass(frozen=True)
class Estimate:
    """The size of one space's search. Disk and time are rough."""

    q: int
    size: int
    length: int
    sets: int  # that the search covers, in all shards
    disk_bytes: int  # for this shard
    seconds: float  # for this shard

    def __str__(self) -> str:
        return (
            f"q = {self.q}, size {self.size}, length {self.length}: "
            f"{_many(self.sets)} set{'s' * (self.sets != 1)}, "
            f"about {_bytes(self.disk_bytes)} of disk and {_duration(self.seconds)}"
        )


def estimate(task: Task, jobs: int, shards: int) -> Estimate:
    space = task.space
    if (
        not (task.restrictions() or task.families)
        and space.n > 1
        and not is_ruled_out(space.q, space.size)
    ):
        # Any one Butson matrix has (N−1)! dephased forms, so this needs no classification.
        _refuse_absurd(task, count_sets(space, math.factorial(space.size - 1)), "at least ")
    plan = plan_for(task)
    if not isinstance(plan, FamilyPlan):
        _refuse_absurd(task, plan.sets)
    if plan.longest_list > _LONGEST_LIST:
        raise TooLargeError(
            f"{space} has {_many(plan.sets)} sets, and too many choices of matrices to list. "
            "Instead, draw from it with --sample K, or give a campaign its own matrices"
        )
    entries = plan.expected_entries() // shards + 1
    # A lone entry pays for its block: the prefix twice, in the table and in its index.
    prefix_bytes = 40 + (space.n * space.size**2 * (space.q - 1).bit_length()) // 2
    each = _ROW_BYTES + (0 if isinstance(plan, SweepPlan) else prefix_bytes)
    nanoseconds = plan.expected_nanoseconds() / shards
    writing = entries * _WRITE_NANOSECONDS
    seconds = max(writing, (nanoseconds + writing) / jobs) / 1e9
    return Estimate(**vars(space), sets=plan.sets, disk_bytes=entries * each, seconds=seconds)


def _refuse_absurd(task: Task, sets: int, qualifier: str = "") -> None:
    if sets > _MOST_SETS:
        raise TooLargeError(
            f"{task.space} has {qualifier}{_many(sets)} sets, too many for any disk. "
            "Instead, try --families, draw from it with --sample K, or restrict it in a campaign"
        )


def refuse_unless_it_fits(estimates: list[Estimate], needed: int, catalog: Path) -> None:
    folder = catalog.resolve().parent
    if folder.is_dir() and needed > (free := shutil.disk_usage(folder).free):
        largest = max(estimates, key=lambda each: each.disk_bytes)
        raise TooLargeError(f"{largest}; but {folder} has only {_bytes(free)} free. {_INSTEAD}")


def _many(count: int) -> str:
    return f"{count:,}" if count <= _MOST_SETS else f"{Decimal(count):.1e}".replace("+", "")


def _bytes(count: int) -> str:
    power = min(max(len(str(count)) - 1, 3) // 3, 5)
    return f"{max(count / 1000**power, 1):.3g} {'kMGTP'[power - 1]}B"


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{math.ceil(seconds)} s"
