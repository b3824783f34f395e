"""The rows that may still stand below a partial Butson matrix."""

import numpy as np

from golaysets.core.sequences.roots import orthogonal, root_coordinates
from golaysets.core.support.arrays import Exponents, Integers
from golaysets.core.support.compiler import kernel
from golaysets.core.support.on_disk.waypoints import run_to_end

_PAIRS_TO_A_CALL = 2**22


def narrow_pool(pool: Exponents, matrix: Exponents, q: int) -> Exponents:
    """Return what is left of a pool, now that the matrix has got its last row.

    That is the largest set of rows orthogonal to it in which each is orthogonal to as many others
    as a whole matrix needs. The set depends on the partial matrix alone, not on the order in
    which it was built, so a class is either dropped or counted in full.
    """
    roots, missing = root_coordinates(q), matrix.shape[1] - len(matrix)
    rows = pool[_orthogonal_rows(pool, matrix[-1], roots)]
    rows, (count, _, _) = run_to_end(
        lambda state: _drop_lonely_rows(*state, missing, roots),
        (rows, np.array([len(rows), 0, 0])),
        ("pool", q, matrix),
    )
    return rows[:count].copy()


@kernel
def _orthogonal_rows(pool: Exponents, added: Exponents, roots: Integers) -> Integers:
    kept = np.empty(len(pool), np.int64)
    count = 0
    for index in range(len(pool)):
        if orthogonal(pool[index], added, roots):
            kept[count] = index
            count += 1
    return kept[:count]


@kernel
def _drop_lonely_rows(rows: Exponents, state: Integers, missing: int, roots: Integers) -> bool:
    """Go round the rows for a short while. Tell whether all that are left have partners enough."""
    count, place, passed, pairs = state[0], state[1], state[2], 0
    while passed < count and count >= missing and pairs < _PAIRS_TO_A_CALL:
        place %= count
        partners = 0
        for other in range(count):
            if partners >= missing - 1:
                break
            partners += orthogonal(rows[place], rows[other], roots)
            pairs += 1
        if partners >= missing - 1:
            place, passed = place + 1, passed + 1
        else:
            count, passed = count - 1, 0
            for column in range(rows.shape[1]):
                rows[place, column] = rows[count, column]
    state[0], state[1], state[2] = count, place, passed
    return passed >= count or count < missing
