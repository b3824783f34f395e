"""Random sets of the baselines that are made of paths, written out by `reference`."""

import numpy as np

import reference


def random_schmidt_set(rng, q, k, path_length):
    order = rng.permutation(k + path_length).tolist()
    fixed, free = sorted(order[:k]), order[k:]
    restrictions = {
        value: (rng.permutation(free).tolist(), rng.integers(q, size=len(free)), rng.integers(q))
        for value in reference.points(k)
    }
    return reference.schmidt_set(q, len(order), fixed, restrictions)


def random_chen_wang_chao_set(rng, q, k, m):
    paths = np.split(rng.permutation(m), np.sort(rng.permutation(m - 1)[: k - 1] + 1))
    return reference.chen_wang_chao_set(q, m, paths, rng.integers(q, size=m).tolist())


def random_isolated_vertex_set(rng, q, k, free_count):
    """Groups of two or three restrictions leave out a variable, with evenly spaced slopes."""
    order = rng.permutation(k + free_count).tolist()
    fixed, free = sorted(order[:k]), sorted(order[k:])
    values, restrictions = rng.permutation(reference.points(k)).tolist(), {}
    while values:
        counts = [
            c for c in (1, 2, 3) if q % c == 0 and c <= len(values) and (c > 1 or restrictions)
        ]
        count, place, slope = rng.choice(counts), rng.integers(free_count), rng.integers(q)
        for step in range(count):
            path, slopes = rng.permutation(free).tolist(), rng.integers(q, size=free_count).tolist()
            if count > 1:
                path.remove(free[place])
                slopes[place] = slope + step * q // count
            restrictions[tuple(values.pop())] = (path, slopes, rng.integers(q))
    return reference.isolated_vertex_set(q, len(order), fixed, restrictions)
