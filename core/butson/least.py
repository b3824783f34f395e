"""The least matrix of a class, and the automorphisms that the search for it meets.

The least matrix is dephased and has its columns in order, so it is fixed by a *path*: a top
row, a left column, and then the other rows one by one. Columns that agree on the rows chosen so
far form a *cell* and can still be permuted, so a row is worth its entries sorted within cells.
Only rows of least worth are followed. Two paths to one matrix differ by an automorphism.
"""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Array, Exponents, Flags, Integers, exponents
from golaysets.core.compiler import interpreted, kernel

# A batch is cut into kernel calls of about this many entries, so that Ctrl-C is heard.
_ENTRIES_PER_CALL = 2**15
# Up to this many small matrices, plain Python is done before numba is imported.
_FEW_MATRICES = 64


@dataclass(frozen=True, eq=False)
class LeastForm:
    """`matrix` is the given one with its `rows` and `columns` in this order, dephased."""

    matrix: Exponents
    rows: Integers
    columns: Integers
    paths: int  # how many paths lead to it


def least_form(matrix: Array, q: int) -> LeastForm:
    """Return the least D1·P1·H·P2·D2 of a matrix H, which need not be square."""
    matrix = exponents(matrix, q)
    height, width = matrix.shape
    least = np.full_like(matrix, q)
    path, orbits = np.zeros((2, height + 1), np.int64)
    columns = np.zeros(width, np.int64)
    with interpreted(is_tiny(width)):
        for top in range(height):
            _search_under(top, matrix, q, least, path, columns, orbits)
    return LeastForm(least, np.delete(path, 1), columns, math.prod(orbits.tolist()))


def least_matrix(matrix: Array, q: int) -> Exponents:
    """Return the matrix of the class that comes first when read row by row.

    >>> least_matrix(np.array([[1, 2], [3, 2]]), q=4).tolist()
    [[0, 0], [0, 2]]
    """
    return least_form(matrix, q).matrix


def least_matrices(matrices: Array, q: int) -> Exponents:
    """Return the `least_matrix` of each matrix in a stack."""
    matrices = exponents(matrices, q)
    count, height, width = matrices.shape
    least = np.full_like(matrices, q)
    step = max(1, _ENTRIES_PER_CALL // (height * width))
    with interpreted(is_tiny(width) and count <= _FEW_MATRICES):
        for start in range(0, count, step):
            _search_each(matrices[start : start + step], q, least[start : start + step])
    return least


def automorphism_count(matrix: Array, q: int) -> int:
    """Return how many pairs (X, Y) of monomial matrices have X·H·Y = H, for a Butson matrix H.

    A path fixes the pair up to one of the q scalars.

    >>> automorphism_count(np.array([[0, 0], [0, 1]]), q=2)
    8
    """
    return q * least_form(matrix, q).paths


def dephased_count(matrix: Array, q: int) -> int:
    """Return how many dephased matrices are equivalent to a Butson matrix.

    Each of the N!² orders of rows and columns dephases to one, and each is met equally often.
    """
    return math.factorial(len(matrix)) ** 2 // least_form(matrix, q).paths


def is_tiny(size: int) -> bool:
    """Tell whether one matrix of this size is too little work to load the compiler for."""
    return size <= 4


@kernel
def _search_each(matrices: Exponents, q: int, least: Exponents) -> None:
    count, height, width = matrices.shape
    path, orbits = np.empty(height + 1, np.int64), np.empty(height + 1, np.int64)
    columns = np.empty(width, np.int64)
    for i in range(count):
        for top in range(height):
            _search_under(top, matrices[i], q, least[i], path, columns, orbits)


@kernel
def _search_under(
    top: int,
    matrix: Exponents,
    q: int,
    least: Exponents,
    least_path: Integers,
    least_columns: Integers,
    orbits: Integers,
) -> None:
    """Follow the paths from one top row, and update the last four arguments.

    Step 0 of a path is the top row, step 1 the left column, and step s > 1 gives row s − 1.
    `least` holds q where nothing is known. `orbits[s]` counts the choices at step s that
    follow `least_path` so far and also lead to `least`: their product counts all such paths.
    """
    height, width = matrix.shape
    dephased = np.empty((height, width), np.int16)
    worth = np.empty(width, np.int16)
    path = np.empty(height + 1, np.int64)
    choices = np.empty((height + 1, max(height, width)), np.int64)
    untried = np.empty(height + 1, np.int64)
    columns = np.empty((height + 1, width), np.int64)
    opens_cell = np.empty((height + 1, width + 1), np.bool_)
    improved = least[0, 0] == q
    for j in range(width):
        least[0, j] = 0
        choices[1, j] = j
    path[0], untried[1], step = top, width, 1

    while step > 0:
        if untried[step] == 0:
            step -= 1
            continue
        untried[step] -= 1
        path[step] = choices[step, untried[step]]
        if step == 1:
            _start(matrix, q, top, path[1], dephased, columns[1], opens_cell[1])
        else:
            _split_cells(dephased[path[step]], step, columns, opens_cell)

        if step < height:
            untried[step + 1] = 0
            for row in range(height):
                used = row == top
                for earlier in range(2, step + 1):
                    used |= path[earlier] == row
                if used:
                    continue
                sign = _compare(dephased, row, step, columns, opens_cell, least, worth)
                if sign < 0:
                    improved, untried[step + 1] = True, 0
                    for j in range(width):
                        least[step, j] = worth[j]
                    for later in range(step + 1, height):
                        least[later, 0] = q
                if sign <= 0:
                    choices[step + 1, untried[step + 1]] = row
                    untried[step + 1] += 1
            step += 1
        elif improved:
            improved = False
            for s in range(height + 1):
                least_path[s], orbits[s] = path[s], 1
            for j in range(width):
                least_columns[j] = columns[step, j]
        else:
            # Below the fork this branch is an image of one already searched, so leave it.
            step = 0
            while path[step] == least_path[step]:
                step += 1
            orbits[step] += 1


@kernel
def _start(
    matrix: Exponents,
    q: int,
    top: int,
    left: int,
    dephased: Exponents,
    columns: Integers,
    opens_cell: Flags,
) -> None:
    """Make one row and one column zero, and put that column first, in a cell of its own."""
    height, width = matrix.shape
    for i in range(height):
        for j in range(width):
            dephased[i, j] = (
                matrix[i, j] - matrix[i, left] - matrix[top, j] + matrix[top, left]
            ) % q
    for j in range(width):
        columns[j], opens_cell[j] = j, j < 2
    columns[0], columns[left], opens_cell[width] = left, 0, True


@kernel
def _split_cells(row: Exponents, step: int, columns: Integers, opens_cell: Flags) -> None:
    """Sort each cell of the step before by the entries of `row`, and part it where they differ."""
    width = len(row)
    for j in range(width):
        column, place = columns[step - 1, j], j
        while not opens_cell[step - 1, place] and row[columns[step, place - 1]] > row[column]:
            columns[step, place] = columns[step, place - 1]
            place -= 1
        columns[step, place] = column
    for j in range(width + 1):
        opens_cell[step, j] = (
            opens_cell[step - 1, j] or row[columns[step, j]] != row[columns[step, j - 1]]
        )


@kernel
def _compare(
    dephased: Exponents,
    row: int,
    step: int,
    columns: Integers,
    opens_cell: Flags,
    least: Exponents,
    worth: Exponents,
) -> int:
    """Return the sign of a row's worth against `least[step]`. Unless positive, fill in `worth`."""
    sign, compared = 0, 0
    for j in range(len(worth)):
        entry, place = dephased[row, columns[step, j]], j
        while not opens_cell[step, place] and worth[place - 1] > entry:
            worth[place] = worth[place - 1]
            place -= 1
        worth[place] = entry
        while opens_cell[step, j + 1] and sign == 0 and compared <= j:
            if worth[compared] > least[step, compared]:
                return 1
            if worth[compared] < least[step, compared]:
                sign = -1
            compared += 1
    return sign
