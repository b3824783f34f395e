"""The compiled search for the least matrix of a class.

That matrix is dephased and has its columns in order, so a *path* fixes it: the top row (step 0),
the left column (step 1), then the other rows one by one. Columns that agree on the rows so far
form a *cell* and can still be permuted, so a row is *worth* its entries sorted within cells, and
only rows of least worth are followed. Two paths to one matrix differ by an automorphism, which
spares the search every branch that it maps onto one already searched.

Automorphisms permute *points*: row i is point i, and column j is point height + j.
"""

from typing import NamedTuple

import numpy as np

from golaysets.core.support.arrays import Exponents, Flags, Integers
from golaysets.core.support.compiler import kernel

# Places in `Search.state`.
STEP, IMPROVED, GENERATORS = range(3)


class Search(NamedTuple):
    """A search that can be paused. Once it is over, the first three fields are its results."""

    least: Exponents  # a row that is not known yet starts with 1, so that any row is less
    least_path: Integers  # the points of a path to it, then its columns' points
    orbits: Integers  # for each step, the choices that follow `least_path` so far and lead there
    matrix: Exponents
    dephased: Exponents
    worth: Exponents
    path: Integers
    choices: Integers  # for each step, in increasing order, and tried from the last
    untried: Integers
    columns: Integers  # for each step, cell by cell
    opens_cell: Flags
    generators: Integers
    orbit: Integers
    reached: Flags
    state: Integers


def new_search(height: int, width: int) -> Search:
    """Return room to search matrices of one shape."""
    steps, points = height + 1, height + width
    return Search(
        least=np.empty((height, width), np.int16),
        least_path=np.empty(steps + width, np.int64),
        orbits=np.empty(steps, np.int64),
        matrix=np.empty((height, width), np.int16),
        dephased=np.empty((height, width), np.int16),
        worth=np.empty(width, np.int16),
        path=np.empty(steps + width, np.int64),
        choices=np.empty((steps, points), np.int64),
        untried=np.empty(steps, np.int64),
        columns=np.empty((steps, width), np.int64),
        opens_cell=np.empty((steps, width + 1), np.bool_),
        # At most `points` outlive an improvement. Each one found since then enlarges the group
        # that those before it generate, and a chain of groups on n points is shorter than 2n.
        generators=np.empty((3 * points, points), np.int64),
        orbit=np.empty(points, np.int64),
        reached=np.zeros(points, np.bool_),
        state=np.empty(3, np.int64),
    )


@kernel
def begin(search: Search, matrix: Exponents) -> None:
    """Set the search to the start, for a new matrix."""
    height, width = matrix.shape
    for i in range(height):
        search.choices[0, i] = i
        for j in range(width):
            search.matrix[i, j], search.least[i, j] = matrix[i, j], min(i, 1)
    for j in range(width):
        search.choices[1, j] = height + j
    search.untried[0] = height
    search.state[STEP], search.state[IMPROVED], search.state[GENERATORS] = 0, 1, 0


@kernel
def advance(search: Search, q: int, budget: int) -> bool:
    """Try at most `budget` choices, and tell whether the search is over."""
    height, width = search.matrix.shape
    path, untried, step = search.path, search.untried, search.state[STEP]
    while step >= 0 and budget > 0:
        if untried[step] == 0:
            step -= 1
            continue
        budget -= 1
        untried[step] -= 1
        path[step] = search.choices[step, untried[step]]
        if _orbit(search, path, step)[1] > path[step]:
            continue
        if step == 0:
            step, untried[1] = 1, width
            continue
        if step == 1:
            _dephase(search, q)
        else:
            _split_cells(search, step)
        if step < height:
            _list_least_rows(search, step)
            step += 1
        else:
            step = _end_path(search)
    search.state[STEP] = step
    if step < 0:
        for each in range(height + 1):
            search.orbits[each] = _orbit(search, search.least_path, each)[0]
    return step < 0


@kernel
def _orbit(search: Search, path: Integers, step: int) -> tuple[int, int]:
    """Return the size and last point of the orbit of `path[step]`, with the steps before fixed."""
    generators, orbit, reached = search.generators, search.orbit, search.reached
    orbit[0], reached[path[step]] = path[step], True
    size, done, last = 1, 0, 0
    while done < size:
        for g in range(search.state[GENERATORS]):
            image, fixed = generators[g, orbit[done]], 0
            if not reached[image]:
                while fixed < step and generators[g, path[fixed]] == path[fixed]:
                    fixed += 1
                if fixed == step:
                    orbit[size], reached[image] = image, True
                    size += 1
        done += 1
    for i in range(size):
        reached[orbit[i]], last = False, max(last, orbit[i])
    return size, last


@kernel
def _dephase(search: Search, q: int) -> None:
    """Make the top row and left column zero, and put that column first, in a cell of its own."""
    matrix, columns, opens_cell = search.matrix, search.columns, search.opens_cell
    height, width = matrix.shape
    top, left = search.path[0], search.path[1] - height
    for i in range(height):
        phase = matrix[i, left] - matrix[top, left]
        for j in range(width):
            search.dephased[i, j] = (matrix[i, j] - matrix[top, j] - phase) % q
    for j in range(width):
        columns[1, j], opens_cell[1, j] = j, j < 2
    columns[1, 0], columns[1, left], opens_cell[1, width] = left, 0, True


@kernel
def _split_cells(search: Search, step: int) -> None:
    """Sort each cell of the step before by the row just chosen, and part it where that differs."""
    row, columns, opens_cell = search.dephased[search.path[step]], search.columns, search.opens_cell
    for j in range(len(row)):
        column, place = columns[step - 1, j], j
        while not opens_cell[step - 1, place] and row[columns[step, place - 1]] > row[column]:
            columns[step, place] = columns[step, place - 1]
            place -= 1
        columns[step, place] = column
    for j in range(len(row) + 1):
        opens_cell[step, j] = (
            opens_cell[step - 1, j] or row[columns[step, j]] != row[columns[step, j - 1]]
        )


@kernel
def _list_least_rows(search: Search, step: int) -> None:
    """List the unused rows worth `least[step]` as the next choices; lower it if one is less."""
    least, worth, dephased, used = search.least, search.worth, search.dephased, search.reached
    columns, opens_cell = search.columns[step], search.opens_cell[step]
    height, width = least.shape
    for earlier in range(step + 1):
        used[search.path[earlier]] = True
    count = 0
    for row in range(height):
        if used[row]:
            continue
        excess, compared = 0, 0
        for j in range(width):
            entry, place = dephased[row, columns[j]], j
            while not opens_cell[place] and worth[place - 1] > entry:
                worth[place] = worth[place - 1]
                place -= 1
            worth[place] = entry
            while opens_cell[j + 1] and excess == 0 and compared <= j:
                excess = worth[compared] - least[step, compared]
                compared += 1
            if excess > 0:
                break
        if excess < 0:
            count, search.state[IMPROVED] = 0, 1
            for j in range(width):
                least[step, j] = worth[j]
            for later in range(step + 1, height):
                least[later, 0] = 1
        if excess <= 0:
            search.choices[step + 1, count] = row
            count += 1
    search.untried[step + 1] = count
    for earlier in range(step + 1):
        used[search.path[earlier]] = False


@kernel
def _end_path(search: Search) -> int:
    """Note a new least matrix or a new automorphism, and return the step to go on from."""
    path, least_path, state = search.path, search.least_path, search.state
    height, width = search.matrix.shape
    for j in range(width):
        path[height + 1 + j] = height + search.columns[height, j]
    if state[IMPROVED]:
        state[IMPROVED], state[GENERATORS] = 0, min(state[GENERATORS], height + width)
        for i in range(len(path)):
            least_path[i] = path[i]
        return height
    for i in range(len(path)):
        search.generators[state[GENERATORS], least_path[i]] = path[i]
    state[GENERATORS] += 1
    fork = 0
    while path[fork] == least_path[fork]:
        fork += 1
    return fork
