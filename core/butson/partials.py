"""The classes of partial Butson matrices, grown one row at a time.

A *partial* matrix has k orthogonal rows of length N, and is dephased. One of each class is kept
and extended in every way. The members of each class are then counted twice: from the
extensions that led to it, and from its automorphisms by the orbit-stabiliser theorem.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from golaysets.core.butson.balanced_rows import balanced_rows
from golaysets.core.butson.least import LeastForm, least_form
from golaysets.core.sequences.roots import orthogonal, root_coordinates
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers
from golaysets.core.support.compiler import kernel


@dataclass
class Partial:
    """A class of partial matrices, held by the first member that was met."""

    matrix: Exponents  # its columns are in order, so equal ones are neighbours
    form: LeastForm
    pool: Exponents  # the balanced rows that may still stand below it
    members: int  # how many of the class the extensions account for


def partial_classes(q: int, size: int, height: int) -> list[Partial]:
    """Return the classes with `height` rows, but for some that cannot be completed."""
    top = np.zeros((1, size), np.int16)
    partials = [Partial(top, least_form(top, q), balanced_rows(q, size), members=1)]
    for _ in range(height - 1):
        partials = _add_row(partials, q)
        for partial in partials:
            _check_members(partial, q)
    return partials


def _add_row(parents: list[Partial], q: int) -> list[Partial]:
    roots = root_coordinates(q)
    children: dict[bytes, Partial] = {}
    for parent in parents:
        height, size = parent.matrix.shape
        missing = size - height - 1
        for row, arrangements in _extensions(parent):
            matrix = np.vstack([parent.matrix, row])
            form = least_form(matrix, q)
            key = form.matrix.tobytes()
            if key not in children:
                pool = parent.pool[_narrow_pool(parent.pool, row, missing, roots)]
                children[key] = Partial(matrix, form, pool, members=0)
            children[key].members += parent.members * arrangements
    return [child for child in children.values() if len(child.pool) >= missing]


def _extensions(parent: Partial) -> Iterator[tuple[Exponents, int]]:
    """Yield the pool's rows up to swaps of equal columns, each with how many it stands for."""
    repeats = _repeated_columns(parent.matrix)
    steps = np.diff(parent.pool[:, 1:], axis=1)
    in_order = (steps[:, repeats] >= 0).all(axis=1)
    swaps = _swap_count(repeats)
    for row, step in zip(parent.pool[in_order], steps[in_order], strict=True):
        yield row, swaps // _swap_count(repeats & (step == 0))


def _check_members(partial: Partial, q: int) -> None:
    """Hold the count from the extensions against the count from the automorphisms."""
    height, size = partial.matrix.shape
    stabiliser = partial.form.paths * _swap_count(_repeated_columns(partial.matrix))
    if partial.members * stabiliser != math.factorial(height) * math.factorial(size):
        raise RuntimeError(
            f"the classification of Butson matrices with q = {q} and size {size} failed its "
            f"check: two counts of the class of {partial.form.matrix.tolist()} disagree"
        )


def _repeated_columns(matrix: Array) -> Flags:
    """Return which columns from the third on equal the one before. The first never moves."""
    return (matrix[:, 2:] == matrix[:, 1:-1]).all(axis=0)


def _swap_count(repeats: Flags) -> int:
    """Return the number of ways to permute columns within runs of equal ones."""
    count, run = 1, 1
    for repeated in repeats.tolist():
        run = run + 1 if repeated else 1
        count *= run
    return count


@kernel
def _narrow_pool(pool: Exponents, added: Exponents, missing: int, roots: Integers) -> Integers:
    """Return which rows of a pool may be among the `missing` ones once a row is added.

    They are the largest set of rows orthogonal to it in which each is orthogonal to
    `missing` − 1 others. That set depends on the partial matrix alone, not on the order in
    which it was built, so a class is either dropped or counted in full.
    """
    kept = np.empty(len(pool), np.int64)
    count = 0
    for index in range(len(pool)):
        if orthogonal(pool[index], added, roots):
            kept[count] = index
            count += 1
    place, passed = 0, 0
    while passed < count and count >= missing:
        place %= count
        partners = 0
        for other in range(count):
            if partners >= missing - 1:
                break
            partners += orthogonal(pool[kept[place]], pool[kept[other]], roots)
        if partners >= missing - 1:
            place, passed = place + 1, passed + 1
        else:
            count, passed = count - 1, 0
            kept[place] = kept[count]
    return kept[:count]
