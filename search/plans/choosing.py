"""Each scope's planner, and the order in which a campaign's plans are run."""

import pkgutil
from collections.abc import Iterable

from golaysets.search.plans.base import Plan
from golaysets.search.tasks import Task

# Each is imported on use, so that a small search does not load the other scopes' mathematics.
_PLANNERS = {
    "construction": "golaysets.search.plans.construction.choosing:construction_plan",
    "grown": "golaysets.search.plans.wider.grown:grown_plan",
    "all": "golaysets.search.plans.wider.exhaustive:all_sets_plan",
}


def plan_for(task: Task) -> Plan:
    """Return the plan, or refuse a task that cannot fit."""
    return pkgutil.resolve_name(_PLANNERS[task.scope])(task)


def with_needs(tasks: Iterable[Task]) -> dict[Task, bool]:
    """Put before each task those that it builds on. Return for each whether another needs it."""
    is_needed: dict[Task, bool] = {}

    def add(task: Task, needed: bool) -> None:
        if task not in is_needed:
            for need in plan_for(task).needs:
                add(need, True)
        is_needed[task] = needed or is_needed.get(task, False)

    for task in tasks:
        add(task, False)
    return is_needed
