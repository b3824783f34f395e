"""The definitions, written as plainly as can be. Every fast path is held against these.

Nothing here imports golaysets.
"""

import cmath
import functools
import itertools
from collections import Counter


def is_zero_sum(exponents, q):
    """Floats are enough here: short sums of small roots that are not zero are far from it."""
    return abs(sum(root(q, e % q) for e in exponents)) < 1e-9


@functools.cache
def root(q, exponent):
    return cmath.exp(2j * cmath.pi * exponent / q)


def is_complementary(members, q):
    return all(
        is_zero_sum((f[i + shift] - f[i] for f in members for i in range(len(f) - shift)), q)
        for shift in range(1, max(map(len, members)))
    )


@functools.cache
def dephased_matrices(q, size):
    rows = [(0, *rest) for rest in itertools.product(range(q), repeat=size - 1)]
    rows = [row for row in rows if is_zero_sum(row, q)]
    matrices = [((0,) * size,)]
    for _ in range(size - 1):
        matrices = [
            (*matrix, row)
            for matrix in matrices
            for row in rows
            if all(is_zero_sum(map(int.__sub__, row, other), q) for other in matrix[1:])
        ]
    return matrices


def polynomial_product(q, path, matrices):
    """M(z) = H0 · D(z)^(N^π(0)) · H1 ⋯ Hn, each entry a dict from a power of z to a number."""
    size = len(matrices[0])
    product = [[{0: root(q, entry)} for entry in row] for row in matrices[0]]
    for weight, matrix in zip(path, matrices[1:], strict=True):
        result = [[Counter() for _ in range(size)] for _ in range(size)]
        for r, k, s in itertools.product(range(size), repeat=3):
            for power, value in product[r][k].items():
                result[r][s][power + k * size**weight] += value * root(q, matrix[k][s])
        product = result
    return product


def from_zero(f, q):
    return tuple((value - f[0]) % q for value in f)


def as_set(members, q):
    return tuple(sorted(from_zero([int(value) for value in f], q) for f in members))


def row_of(q, path, first_row, matrices):
    size = len(first_row)
    members = [[] for _ in range(size)]
    for position in range(size ** len(path)):
        u = [position // size**weight % size for weight in path]
        value = first_row[u[0]] + sum(matrices[t][u[t]][u[t + 1]] for t in range(len(u) - 1))
        for s in range(size):
            members[s].append(value + matrices[-1][u[-1]][s])
    return as_set(members, q)


@functools.cache
def stage_matrices(q, size):
    """Every Butson matrix with row 0 zero: any other's D2 can move on to the next stage."""
    offsets = [(0, *rest) for rest in itertools.product(range(q), repeat=size - 1)]
    return [
        tuple(tuple((entry + phase) % q for entry in row) for row, phase in zip(m, o, strict=True))
        for m in dephased_matrices(q, size)
        for o in offsets
    ]


@functools.cache
def all_sets(q, size, n):
    stages = stage_matrices(q, size)
    last = [m for m in stages if sorted(zip(*m, strict=True)) == list(zip(*m, strict=True))]
    return {
        row_of(q, path, [0] * size, matrices)
        for path in itertools.permutations(range(n))
        for matrices in itertools.product(*[stages] * (n - 1), last)
    }


def turned(f, q):
    return from_zero([-value for value in reversed(f)], q)


def class_key(members, q):
    """The same for two sets just when moves lead from one to the other."""
    images = []
    for sign, phase in itertools.product((1, -1), range(q)):
        moved = [
            from_zero([sign * int(v) + phase * i for i, v in enumerate(f)], q) for f in members
        ]
        images.append(tuple(sorted(min(f, turned(f, q)) for f in moved)))
    return min(images)


@functools.cache
def census(q, size, n):
    """Return the sets of each class, by its key."""
    classes = {}
    for members in all_sets(q, size, n):
        classes.setdefault(class_key(members, q), set()).add(members)
    return classes


def degree(f, q):
    def coefficient(monomial):
        below = (i for i in range(len(f)) if i & monomial == i)
        return sum((-1) ** (monomial - i).bit_count() * int(f[i]) for i in below) % q

    return max((k.bit_count() for k in range(len(f)) if coefficient(k)), default=0)


def is_reducible(members, q):
    parts = (p for k in range(1, len(members)) for p in itertools.combinations(members, k))
    return any(is_complementary(part, q) for part in parts)


def path_value(path, x):
    return sum(x[a] * x[b] for a, b in itertools.pairwise(path))


def points(m):
    """The values of x0 … x(m−1) at each position, x0 being the most significant bit."""
    return list(itertools.product((0, 1), repeat=m))


def spanned(f, generators, q):
    """f + (q/2)·(any sum of the generators)."""
    return [
        [
            v + q // 2 * sum(g[i] for g in itertools.compress(generators, chosen))
            for i, v in enumerate(f)
        ]
        for chosen in itertools.product((0, 1), repeat=len(generators))
    ]


def schmidt_set(q, m, fixed, restrictions):
    """`restrictions` maps each value of the fixed variables to (path, slopes, constant)."""
    f, end = [], []
    for x in points(m):
        path, slopes, constant = restrictions[tuple(x[j] for j in fixed)]
        affine = constant + sum(slope * x[j] for j, slope in zip(sorted(path), slopes, strict=True))
        f.append(q // 2 * path_value(path, x) + affine)
        end.append(x[path[0]])
    return as_set(spanned(f, [end, *([x[j] for x in points(m)] for j in fixed)], q), q)


def schmidt_sets(q, m, k):
    """Yield each set with whether it is also Paterson's."""
    for fixed in itertools.combinations(range(m), k):
        free = [j for j in range(m) if j not in fixed]
        slopes = itertools.product(range(q), repeat=len(free))
        options = list(itertools.product(itertools.permutations(free), slopes, range(q)))
        for chosen in itertools.product(options, repeat=2**k):
            if chosen[0][2] == 0:
                members = schmidt_set(q, m, fixed, dict(zip(points(k), chosen, strict=True)))
                one_path = len({path for path, _, _ in chosen}) == 1
                yield members, one_path and degree(members[0], q) <= 2


def isolated_vertex_set(q, m, fixed, restrictions):
    """As `schmidt_set`, but a path may leave out a variable: the slopes are of all free ones.

    Return None unless some path does, and the slopes of each variable that is left out cancel.
    """
    free = [j for j in range(m) if j not in fixed]
    isolated = {}
    for path, slopes, _ in restrictions.values():
        for j in set(free) - set(path):
            isolated.setdefault(j, []).append(slopes[free.index(j)])
    if not isolated or not all(is_zero_sum(slopes, q) for slopes in isolated.values()):
        return None
    f, end = [], []
    for x in points(m):
        path, slopes, constant = restrictions[tuple(x[j] for j in fixed)]
        affine = constant + sum(slope * x[j] for j, slope in zip(free, slopes, strict=True))
        f.append(q // 2 * path_value(path, x) + affine)
        end.append(x[path[0]])
    return as_set(spanned(f, [end, *([x[j] for x in points(m)] for j in fixed)], q), q)


def isolated_vertex_sets(q, m, k):
    for fixed in itertools.combinations(range(m), k) if m - k >= 2 else ():
        free = [j for j in range(m) if j not in fixed]
        paths = [*itertools.permutations(free), *itertools.permutations(free, len(free) - 1)]
        slopes = itertools.product(range(q), repeat=len(free))
        options = list(itertools.product(paths, slopes, range(q)))
        without_constant = [option for option in options if option[2] == 0]
        for chosen in itertools.product(without_constant, *[options] * (2**k - 1)):
            restrictions = dict(zip(points(k), chosen, strict=True))
            if members := isolated_vertex_set(q, m, fixed, restrictions):
                yield members


def is_butson(members, q):
    """Tell whether some choice of turns makes the members the rows of a Butson matrix."""
    return len(members) == len(members[0]) and any(
        all(is_zero_sum(map(int.__sub__, *pair), q) for pair in itertools.combinations(rows, 2))
        for rows in itertools.product(*[{from_zero(f, q), turned(f, q)} for f in members])
    )


def chen_wang_chao_set(q, m, paths, slopes):
    f = [
        q // 2 * sum(path_value(path, x) for path in paths) + sum(map(int.__mul__, slopes, x))
        for x in points(m)
    ]
    return as_set(spanned(f, [[x[path[0]] for x in points(m)] for path in paths], q), q)


def chen_wang_chao_sets(q, m, k):
    for order in itertools.permutations(range(m)):
        for cuts in itertools.combinations(range(1, m), k - 1):
            paths = [order[a:b] for a, b in itertools.pairwise((0, *cuts, m))]
            if paths == sorted(paths):
                for slopes in itertools.product(range(q), repeat=m):
                    yield chen_wang_chao_set(q, m, paths, slopes)


@functools.cache
def path_baselines(q, size, m):
    """Return every set of each baseline, generated from its formula."""
    rank = size.bit_length() - 1
    schmidt = list(schmidt_sets(q, m, rank - 1))
    return {
        "schmidt": {members for members, _ in schmidt},
        "paterson": {members for members, is_paterson in schmidt if is_paterson},
        "chen-wang-chao": set(chen_wang_chao_sets(q, m, rank)),
        "isolated-vertex": set(isolated_vertex_sets(q, m, rank - 1)),
    }


def is_on_path(members, q, path):
    """Tell whether a set is the construction's: read matrices off it, and build it again."""
    size, f = len(members), members[0]
    place = [[u * size**weight for u in range(size)] for weight in path]
    matrices = [
        [[f[a + b] - f[b] for b in later] for a in here]
        for here, later in itertools.pairwise(place)
    ]
    matrices.append([[g[a] for g in members] for a in place[-1]])
    pairs = (pair for matrix in matrices for pair in itertools.combinations(matrix, 2))
    is_hadamard = all(is_zero_sum(map(int.__sub__, *pair), q) for pair in pairs)
    return is_hadamard and row_of(q, path, [0] * size, matrices) == members


def family_neighbours(members, q):
    """Yield where each generator of the family moves leads. Atoms are bits, or else digits."""
    size, length = len(members), len(members[0])
    radix = 2 if size.bit_count() == 1 else size
    count = next(k for k in itertools.count() if radix**k == length)
    positions = list(itertools.product(range(radix), repeat=count))
    index = {x: i for i, x in enumerate(positions)}
    swap, rotate = (lambda x: x[:2][::-1] + x[2:]), (lambda x: x[1:] + x[:1])
    for move in (swap, rotate, lambda x: (radix - 1 - x[0], *x[1:])):
        yield as_set([[f[index[move(x)]] for x in positions] for f in members], q)
    yield as_set([[v + x[0] for v, x in zip(f, positions, strict=True)] for f in members], q)
    yield as_set([[-v for v in f] for f in members], q)
    for k in range(size):
        yield as_set([turned(f, q) if j == k else f for j, f in enumerate(members)], q)


def splits_as_arrays(members, q):
    """Spread the bits of the position out in base 3, so that no two shifts of the array meet."""
    places = [int(f"{i:b}", 3) for i in range(len(members[0]))]

    def cancels(part):
        sums = Counter()
        for f, (i, j) in itertools.product(part, itertools.combinations(range(len(places)), 2)):
            sums[places[j] - places[i]] += root(q, (f[j] - f[i]) % q)
        return all(abs(total) < 1e-9 for total in sums.values())

    return any(
        cancels(p) for k in range(1, len(members)) for p in itertools.combinations(members, k)
    )
