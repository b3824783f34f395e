"""The least matrix of a class, and the size of the class."""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.butson.least_search import Search, advance, begin, new_search
from golaysets.core.support.arrays import Array, Exponents, Integers, exponents
from golaysets.core.support.compiler import interpreted, kernel
from golaysets.core.support.on_disk.waypoints import run_to_end

# Kernel calls are kept short, so that Ctrl-C is heard.
_CHOICES_PER_CALL = 100_000
_MATRICES_PER_CALL = 200
# Up to this many small matrices, plain Python is done before numba is imported.
_FEW_MATRICES = 64


@dataclass(frozen=True, eq=False)
class LeastForm:
    """`matrix` is the given one with its `rows` and `columns` in this order, dephased."""

    matrix: Exponents
    rows: Integers
    columns: Integers
    paths: int  # how many paths lead to it

    @property
    def dephased_count(self) -> int:
        """Each of the N!² orders of rows and columns dephases to one, and each equally often."""
        return math.factorial(len(self.matrix)) ** 2 // self.paths


def least_form(matrix: Array, q: int) -> LeastForm:
    """Return the least D1·P1·H·P2·D2 of a matrix H, which need not be square."""
    matrix = exponents(matrix, q)
    height, width = matrix.shape
    search = new_search(height, width)
    with interpreted(is_tiny(width)):
        begin(search, matrix)
        key = "least form", q, matrix
        search = run_to_end(lambda state: advance(state, q, _CHOICES_PER_CALL), search, key)
    top, _, *rows = search.least_path[: height + 1].tolist()
    columns = search.least_path[height + 1 :] - height
    return LeastForm(
        search.least, np.array([top, *rows]), columns, math.prod(search.orbits.tolist())
    )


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
    least, search = np.empty_like(matrices), new_search(height, width)
    with interpreted(is_tiny(width) and count <= _FEW_MATRICES):
        for start in range(0, count, _MATRICES_PER_CALL):
            batch = slice(start, start + _MATRICES_PER_CALL)
            _search_each(search, matrices[batch], q, _CHOICES_PER_CALL, least[batch])
    return least


def automorphism_count(matrix: Array, q: int) -> int:
    """Return how many pairs (X, Y) of monomial matrices have X·H·Y = H, for a Butson matrix H.

    A path fixes the pair up to one of the q scalars.

    >>> automorphism_count(np.array([[0, 0], [0, 1]]), q=2)
    8
    """
    return q * least_form(matrix, q).paths


def dephased_count(matrix: Array, q: int) -> int:
    """Return how many dephased matrices are equivalent to a Butson matrix."""
    return least_form(matrix, q).dephased_count


def is_tiny(size: int) -> bool:
    """Tell whether one matrix of this size is too little work to load the compiler for."""
    return size <= 4


@kernel
def _search_each(
    search: Search, matrices: Exponents, q: int, budget: int, least: Exponents
) -> None:
    count, height, width = matrices.shape
    for k in range(count):
        begin(search, matrices[k])
        while not advance(search, q, budget):
            pass
        for i in range(height):
            for j in range(width):
                least[k, i, j] = search.least[i, j]
