"""The plan for a campaign's own matrices: build each recipe's set, and find its class."""

import math
from functools import cached_property

import numpy as np

from golaysets.core.construction.choices import nth_offsets
from golaysets.core.construction.forms import Forms, any_matrix, lone_form, normal_forms
from golaysets.core.support.arrays import Exponents
from golaysets.search.plans.base import ceiling
from golaysets.search.plans.construction.base import (
    ConstructionPlan,
    all_dephased,
    all_shapes,
    building_nanoseconds,
    recipe_nanoseconds,
    set_nanoseconds,
)
from golaysets.search.plans.construction.one_by_one import OneByOnePlan
from golaysets.search.tasks import Task


class RecipePlan(OneByOnePlan):
    """A recipe is numbered by its path, its choice at each stage, and its free offsets.

    An offset is free where the stage on either side is expanded, since D1 and D2 then are.
    """

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        space = self.space
        given = [task.stage(t).as_given for t in range(space.n + 1)]
        self._free = [t for t in range(space.n) if not (given[t] and given[t + 1])]
        choices = [
            len(task.stage(0).matrices) * space.size if given[0] and 0 not in self._free else 1
        ]
        choices += [task.stage(t).count(space) for t in range(1, space.n + 1)]
        if space.n and not given[-1]:
            choices[-1] //= math.factorial(space.size - 1)  # the members' order is no matter
        offsets = [space.q ** (space.size - 1)] * len(self._free)
        self._radices = [task.path_count, *choices, *offsets] if space.n else [1]
        if space.n == 0:
            any_matrix(space)

    @property
    def sets(self) -> int:
        """With Hn expanded each set comes N times, once for each choice of the zero column."""
        is_expanded = self.space.n and not self.task.stage(self.space.n).as_given
        return ceiling(self.recipes, self.space.size if is_expanded else 1)

    @property
    def recipes(self) -> int:
        return math.prod(self._radices)

    def expected_nanoseconds(self) -> int:
        return self.recipes * recipe_nanoseconds(self.space)

    @property
    def longest_list(self) -> int:
        return max(self._radices[1 : self.space.n + 2], default=0)

    @property
    def slices(self) -> int:
        return ceiling(self.recipes, sets_per_slice(self))

    def count(self, number: int) -> int:
        return min(sets_per_slice(self), self.recipes - number * sets_per_slice(self))

    def forms(self, number: int) -> Forms:
        space, step = self.space, sets_per_slice(self)
        if space.n == 0:
            return lone_form(space)
        ranks = np.arange(number * step, min((number + 1) * step, self.recipes))
        path_ranks, first_rows, *chosen = np.unravel_index(ranks, self._radices)
        picks, offsets = chosen[: space.n], chosen[space.n :]
        matrices = np.stack([o[p] for o, p in zip(self._options[1:], picks, strict=True)], axis=1)
        for t, offset in zip(self._free, offsets, strict=True):
            matrices[:, t] += nth_offsets(offset, space.q, space.size, 1).swapaxes(1, 2)
        return normal_forms(space, self.paths(path_ranks), self._options[0][first_rows], matrices)

    @cached_property
    def _options(self) -> list[Exponents]:
        """The rows of H0, then the matrices of each later stage."""
        space, options = self.space, []
        for t in range(space.n + 1):
            stage = self.task.stage(t)
            if stage.as_given:
                options.append(np.array(stage.matrices, np.int16))
            elif t == 0:
                options.append(np.zeros(space.size, np.int16))
            else:
                expand = all_shapes if t == space.n else all_dephased
                options.append(expand(stage.representatives(space), space.q))
        return [options[0].reshape(-1, space.size), *options[1:]]


def sets_per_slice(plan: ConstructionPlan) -> int:
    """For plans that treat each set on its own."""
    each = set_nanoseconds(plan.space) + 16 * building_nanoseconds(plan.space)
    return max(1, min(2**14, 500_000_000 // each))
