"""Find every class of Butson matrices by adding one row at a time, and prove that none is lost.

A *partial* matrix has k orthogonal rows of length N, and is dephased. One of each class is kept
and extended in every way. The partial matrices of each class are then counted twice: from the
extensions that led to it, and from its automorphisms by the orbit-stabiliser theorem.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Array, Exponents, Flags, Integers
from golaysets.core.butson.least import LeastForm, is_tiny, least_form
from golaysets.core.butson.rows import balanced_rows
from golaysets.core.compiler import interpreted, kernel
from golaysets.core.roots import orthogonal, root_coordinates


@dataclass
class _Partial:
    """A class of partial matrices, held by the first member that was met."""

    matrix: Exponents  # its columns are in order, so equal ones are neighbours
    form: LeastForm
    pool: Integers  # the balanced rows that may still stand below it
    members: int  # how many of the class the extensions account for


def grow_classes(q: int, size: int) -> list[LeastForm]:
    """Return the least form of every class of Butson matrices, in lexicographic order."""
    rows = balanced_rows(q, size)
    top = np.zeros((1, size), np.int16)
    partials = [_Partial(top, least_form(top, q), np.arange(len(rows)), members=1)]
    with interpreted(is_tiny(size) and len(rows) < 50):
        for _ in range(size - 1):
            partials = _add_row(partials, rows, q)
            for partial in partials:
                _check_members(partial, q)
    return sorted((partial.form for partial in partials), key=lambda form: form.matrix.tolist())


def _add_row(parents: list[_Partial], rows: Exponents, q: int) -> list[_Partial]:
    """Return the classes one row taller, but for those whose pool cannot complete them."""
    roots = root_coordinates(q)
    children: dict[bytes, _Partial] = {}
    for parent in parents:
        height, size = parent.matrix.shape
        missing = size - height - 1
        for index, arrangements in _extensions(parent, rows):
            pool = _narrow_pool(rows, parent.pool, index, missing, roots)
            if len(pool) < missing:
                continue
            matrix = np.vstack([parent.matrix, rows[index]])
            form = least_form(matrix, q)
            child = children.setdefault(form.matrix.tobytes(), _Partial(matrix, form, pool, 0))
            child.members += parent.members * arrangements
    return list(children.values())


def _extensions(parent: _Partial, rows: Exponents) -> Iterator[tuple[int, int]]:
    """Yield the pool's rows up to swaps of equal columns, each with how many it stands for."""
    repeats = _repeated_columns(parent.matrix)
    pool_rows = rows[parent.pool]
    steps = np.diff(pool_rows[:, 1:], axis=1)
    in_order = (steps[:, repeats] >= 0).all(axis=1)
    swaps = _swap_count(repeats)
    for index, step in zip(parent.pool[in_order].tolist(), steps[in_order], strict=True):
        yield index, swaps // _swap_count(repeats & (step == 0))


def _check_members(partial: _Partial, q: int) -> None:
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
def _narrow_pool(
    rows: Exponents, pool: Integers, added: int, missing: int, roots: Integers
) -> Integers:
    """Return the rows of a pool that may be among the `missing` ones once row `added` is in.

    They are the largest set of rows orthogonal to it in which each is orthogonal to
    `missing` − 1 others. That set depends on the partial matrix alone, not on the order in
    which it was built, so a class is either dropped or counted in full.
    """
    kept = np.empty(len(pool), np.int64)
    count = 0
    for index in pool:
        if orthogonal(rows[index], rows[added], roots):
            kept[count] = index
            count += 1
    place, passed = 0, 0
    while passed < count and count >= missing:
        place %= count
        partners = 0
        for other in range(count):
            if partners >= missing - 1:
                break
            partners += orthogonal(rows[kept[place]], rows[kept[other]], roots)
        if partners >= missing - 1:
            place, passed = place + 1, passed + 1
        else:
            count, passed = count - 1, 0
            kept[place] = kept[count]
    return kept[:count].copy()
