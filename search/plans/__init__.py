"""A plan cuts a task into numbered slices, the same on every machine, and works any one."""

import functools

from golaysets.core.butson import can_classify
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.peaks import measured
from golaysets.search.plans.base import Plan
from golaysets.search.plans.construction.families import FamilyPlan
from golaysets.search.plans.construction.recipes import RecipePlan
from golaysets.search.plans.construction.sample import SamplePlan
from golaysets.search.plans.construction.sweep import SweepPlan
from golaysets.search.tasks import Task

# A set costs about this many times more when it is built from a recipe than when it is swept.
_RECIPE_PENALTY = 20
# Searches of up to so many entries in all their sets measure the PMEPR as they go.
_MEASURED_ENTRIES = 2**25


@functools.lru_cache(maxsize=2)
def plan_for(task: Task) -> Plan:
    """Return the plan. It makes its long lists only when a slice is first asked for."""
    space = task.space
    if task.sample and space.n:
        return SamplePlan(task)
    if task.families and not task.stages:  # every family meets every path
        return FamilyPlan(task)
    recipes = RecipePlan(task)
    if task.families or space.n == 0 or any(stage.as_given for stage in task.stages[1:]):
        return recipes
    if not can_classify(space.q, space.size):
        return recipes
    sweep = SweepPlan(task)
    return sweep if sweep.visited <= recipes.recipes * _RECIPE_PENALTY else recipes


def run_slice(task: Task, number: int) -> Batch:
    """What a worker does."""
    plan, space = plan_for(task), task.space
    is_small = not task.families and plan.sets * space.size * space.length <= _MEASURED_ENTRIES
    return measured(plan.run(number)) if is_small else plan.run(number)
