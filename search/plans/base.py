"""What all plans share: their interface, and a model of cost."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from golaysets.core.butson import dephased_matrices, shapes
from golaysets.core.construction.choices import nth_permutations
from golaysets.core.construction.forms import Forms
from golaysets.core.construction.least_forms import least_forms
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.construction.batching import class_batch, family_batch
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents, Integers, row_keys
from golaysets.search.tasks import Task


class Plan(ABC):
    def __init__(self, task: Task) -> None:
        self.task, self.space = task, task.space

    @property
    @abstractmethod
    def sets(self) -> int:
        """How many sets the task covers."""

    @property
    @abstractmethod
    def slices(self) -> int: ...

    @abstractmethod
    def run(self, number: int) -> Batch:
        """Return the verified entries of one slice."""

    @property
    def longest_list(self) -> int:
        """How many matrices, or choices of cores, it must hold in memory."""
        return 0

    def expected_entries(self) -> int:
        return self.sets

    def expected_nanoseconds(self) -> int:
        """Return the work for one core, roughly."""
        return self.sets * recipe_nanoseconds(self.space)

    def batch_of(self, forms: Forms) -> Batch:
        """Return the classes, or the families, of any sets."""
        return family_batch(forms) if self.task.families else class_batch(*least_forms(forms))

    def paths(self, ranks: Integers) -> Exponents:
        if self.task.permutations:
            return np.array(self.task.permutations, np.int16)[ranks]
        return nth_permutations(ranks, self.space.n)


def set_nanoseconds(space: Space) -> int:
    """Model the time to verify and record one set. Slices are cut by it, so it is frozen."""
    word_steps = (space.size * space.length // 128 + 1) * space.length
    return 500 + word_steps * (1 if space.q in (2, 4) else space.q**2 // 3)


def building_nanoseconds(space: Space) -> int:
    """Model the time to lay out one stem."""
    return 8 * space.size * (space.length + space.q * space.n * space.size)


def recipe_nanoseconds(space: Space) -> int:
    """Model the time to take one recipe, alone, to its class and record that."""
    classifying = 80 * space.size**4  # the matrix classes, and the baselines
    return set_nanoseconds(space) + 8 * building_nanoseconds(space) + classifying


def ceiling(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def all_dephased(representatives: Sequence[Exponents], q: int) -> Exponents:
    matrices = np.concatenate([dephased_matrices(matrix, q) for matrix in representatives])
    return matrices[np.argsort(row_keys(matrices))]


def all_shapes(representatives: Sequence[Exponents], q: int) -> Exponents:
    return np.concatenate([shapes(matrix, q) for matrix in representatives])
