"""Each scope's planner, and the order in which a campaign's plans are run."""

from collections.abc import Callable, Iterable

from golaysets.search.plans.base import Plan
from golaysets.search.plans.construction.choosing import construction_plan
from golaysets.search.plans.wider.exhaustive import all_sets_plan
from golaysets.search.plans.wider.grown import grown_plan
from golaysets.search.tasks import Task

_PLANNERS: dict[str, Callable[[Task], Plan]] = {
    "construction": construction_plan,
    "grown": grown_plan,
    "all": all_sets_plan,
}


def plan_for(task: Task) -> Plan:
    """Return the plan, or refuse a task that cannot fit."""
    return _PLANNERS[task.scope](task)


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
