"""What a campaign will do, in order: each task with its share of the slices, and its cost."""

import logging
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from golaysets.catalog.store import opening as storage
from golaysets.catalog.store.ledger import done_numbers
from golaysets.catalog.store.tallies import read_tallies
from golaysets.core.support.errors import TooLargeError
from golaysets.search.estimate import Estimate, estimate, refuse_unless_it_fits
from golaysets.search.plans.base import Plan, Share
from golaysets.search.plans.choosing import plan_for, with_needs
from golaysets.search.tasks import Campaign, Task

Item: TypeAlias = tuple[Task, Share, Estimate]

_log = logging.getLogger("golaysets")


def agenda_rounds(
    campaign: Campaign, path: Path, jobs: int, share: Share, estimates: list[Estimate]
) -> Iterator[list[Item]]:
    """Yield the tasks in groups that fit the disk together, and add their costs to `estimates`.

    A campaign is one group, and is refused whole, unless it is open-ended.
    """
    for tasks in [(task,) for task in campaign.tasks] if campaign.open_ended else [campaign.tasks]:
        try:
            # Every shard needs the whole of what its slices build on.
            shares = {
                task: (1, 1) if needed else share for task, needed in with_needs(tasks).items()
            }
            costs = _announce(shares, path, jobs)
        except TooLargeError as error:
            if not campaign.open_ended:
                raise
            _log.warning("Passed over: %s.", error)
            continue
        estimates += costs
        yield [(task, shares[task], cost) for task, cost in zip(shares, costs, strict=True)]


def _announce(shares: dict[Task, Share], path: Path, jobs: int) -> list[Estimate]:
    """Say what each task costs, and refuse before anything is written if they cannot fit."""
    found = {}
    if storage.exists(path):
        with storage.opened(path) as connection:
            found = {tally.census: tally for tally in read_tallies(connection)}
    costs: list[tuple[Plan, Estimate]] = []
    needed = 0.0
    for task, (_, shards) in shares.items():
        plan = plan_for(task)
        costs.append((plan, cost := estimate(plan, jobs, shards)))
        stored = 0.0
        if (tally := found.get(task.census)) and not task.restrictions():
            part = tally.sets / cost.sets if cost.sets else tally.entries / max(cost.entries, 1)
            stored = 1 if tally.complete else part * shards
        needed += cost.disk_bytes * max(0, 1 - stored)
        refuse_unless_it_fits(*max(costs, key=lambda pair: pair[1].disk_bytes), int(needed), path)
    for _, cost in costs:
        _log.info("%s", cost)
    return [cost for _, cost in costs]


def is_done(items: Iterable[Item], path: Path) -> bool:
    """Tell whether nothing is left to do, so that the catalog need not be opened for writing."""
    if not storage.exists(path):
        return False
    with storage.opened(path) as connection:
        complete = {tally.census for tally in read_tallies(connection) if tally.complete}
        for task, (shard, shards), _ in items:
            if task.census not in complete:
                if not task.restrictions():
                    return False
                plan = plan_for(task)
                if not done_numbers(connection, plan.id).issuperset(
                    range(shard - 1, plan.slices, shards)
                ):
                    return False
    return True
