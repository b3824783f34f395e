"""The classes of partial Butson matrices, grown one row at a time.

A *partial* matrix has k orthogonal rows of length N, and is dephased. One of each class is kept
and extended in every way. The members of each class are then counted twice: from the
extensions that led to it, and from its automorphisms by the orbit-stabiliser theorem.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from golaysets.core.butson.balanced_rows import balanced_rows
from golaysets.core.butson.least import LeastForm, least_form
from golaysets.core.butson.pools import narrow_pool
from golaysets.core.support.arrays import Array, Exponents, Flags, runs_of
from golaysets.core.support.on_disk.waypoints import in_steps

_ROWS_TO_A_STEP = 128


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
    for rows in range(1, height):
        partials = _add_row(partials, q, size, rows)
        for partial in partials:
            _check_members(partial, q)
    return partials


def _add_row(parents: list[Partial], q: int, size: int, height: int) -> list[Partial]:
    """Return the classes that have one row more than `height`."""
    children: dict[bytes, Partial] = {}

    def classify(piece: "_Extensions") -> tuple[dict[bytes, Partial], Counter[bytes]]:
        """Return the classes that are met first here, and the members that each class gains."""
        parent, fresh, gains = piece.parent, {}, Counter[bytes]()
        for row, arrangements in piece:
            matrix = np.vstack([parent.matrix, row])
            form = least_form(matrix, q)
            key = form.matrix.tobytes()
            if key not in children and key not in fresh:
                fresh[key] = Partial(matrix, form, parent.pool[:0], members=0)
            gains[key] += parent.members * arrangements
        return fresh, gains

    pieces, pools = [piece for parent in parents for piece in _extensions(parent)], []
    title, missing = f"Classifying the matrices' first {height + 1} rows", size - height - 1
    classified = in_steps(classify, pieces, ("partials", q, size, height), title=title)
    for piece, (fresh, gains) in zip(pieces, classified, strict=True):
        children |= fresh
        pools += [(piece.parent.pool, child.matrix) for child in fresh.values()]
        for key, gain in gains.items():
            children[key].members += gain
    narrowed = in_steps(
        lambda job: narrow_pool(*job, q), pools, ("pools", q, size, height), title=title
    )
    for child, pool in zip(children.values(), narrowed, strict=True):
        child.pool = pool
    return [child for child in children.values() if len(child.pool) >= missing]


@dataclass(frozen=True)
class _Extensions:
    """Some rows of a pool, each in order under the parent's equal columns."""

    parent: Partial
    rows: Exponents

    def __iter__(self) -> Iterator[tuple[Exponents, int]]:
        """Yield each row, with how many it stands for."""
        repeats = _repeated_columns(self.parent.matrix)
        swaps = _swap_count(repeats)
        for row, ties in zip(self.rows, self.rows[:, 2:] == self.rows[:, 1:-1], strict=True):
            yield row, swaps // _swap_count(repeats & ties)


def _extensions(parent: Partial) -> list[_Extensions]:
    """Return the pool's rows up to swaps of equal columns, in portions."""
    steps = np.diff(parent.pool[:, 1:], axis=1)
    rows = parent.pool[(steps[:, _repeated_columns(parent.matrix)] >= 0).all(axis=1)]
    return [_Extensions(parent, rows[run]) for run in runs_of(len(rows), _ROWS_TO_A_STEP)]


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
