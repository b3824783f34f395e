"""Origins decided slowly, straight from their definition, and a literal list of all classes."""

import cmath
import collections
import functools
import itertools
import math

import numpy as np

from golaysets.core.sequences.primes import prime_factors


def turn(member):
    return -np.flip(member)


def plain_origin(sequences, q):
    """Return the origin, with `paraunitary` for the sets of the construction too."""
    sequences = np.array(sequences, np.int64)
    size, length = sequences.shape
    shapes = set(itertools.permutations(prime_factors(length)))
    free = set().union(*(_lengths(sequences.reshape(size, *s), q, True) for s in shapes))
    if 1 in free:
        for variant, shape in itertools.product(_turnings(sequences), shapes):
            if 1 in _lengths(np.reshape(variant, (size, *shape)), q, False):
                return "paraunitary"
        return "turned"
    return "seeded" if min(free) < length or _is_join(sequences, q) else "primitive"


def _turnings(members):
    return itertools.product(*((member, turn(member)) for member in members))


def _frozen(member, q):
    return member.shape, tuple(((member - member.flat[0]) % q).ravel().tolist())


def _lengths(members, q, turns):
    return _reached(tuple(sorted(_frozen(member, q) for member in members)), q, turns)


@functools.lru_cache(maxsize=2**16)
def _reached(state, q, turns):
    """Return every length that all members can come to with the same digits."""
    shapes = {shape for shape, _ in state}
    found = {len(state[0][1])} if len(shapes) == 1 else set()
    for shape in shapes:
        alike = [i for i, member in enumerate(state) if member[0] == shape]
        digits = [axis for axis, radix in enumerate(shape) if radix > 1]
        for count in range(1, len(digits) + 1):
            for axes in itertools.combinations(digits, count):
                for group in itertools.combinations(alike, math.prod(shape[a] for a in axes)):
                    rest = [member for i, member in enumerate(state) if i not in group]
                    for slices in _undone(tuple(state[i] for i in group), axes, q, turns):
                        found |= _reached(tuple(sorted([*rest, *slices])), q, turns)
    return found


@functools.lru_cache(maxsize=2**16)
def _undone(group, axes, q, turns):
    members = [np.reshape(entries, shape) for shape, entries in group]
    shorter = [1 if axis in axes else radix for axis, radix in enumerate(members[0].shape)]
    results = set()
    for variant in _turnings(members) if turns else [members]:
        parts = np.moveaxis(np.array(variant), [a + 1 for a in axes], range(1, len(axes) + 1))
        parts = parts.reshape(len(group), len(group), -1)  # [j, u, x]
        differences = (parts - parts[0]) % q
        if (differences == differences[:, :, :1]).all():
            matrix = np.exp(2j * np.pi * differences[:, :, 0] / q)
            if abs(matrix @ matrix.conj().T - len(group) * np.eye(len(group))).max() < 1e-9:
                results.add(tuple(_frozen(part.reshape(shorter), q) for part in parts[0]))
    return results


def _is_join(sequences, q):
    length = sequences.shape[1]
    for variant, cut in itertools.product(_turnings(sequences), range(1, length * (q % 2 == 0))):
        jump = (np.arange(length) >= cut) * (q // 2)
        if sorted(_frozen(f, q) for f in variant) == sorted(_frozen(f + jump, q) for f in variant):
            return True
    return False


@functools.cache
def literal_classes(q, size, length):
    """Return one set of each class, found by matching the autocorrelations of two halves."""

    def least(member):
        return min(_frozen(member, q)[1], _frozen(turn(member), q)[1])

    def summed(half):
        totals = map(sum, zip(*(correlations[member] for member in half), strict=True))
        return tuple(complex(round(z.real, 6), round(z.imag, 6)) for z in totals)

    roots = [cmath.exp(2j * cmath.pi * k / q) for k in range(q)]
    members = {least(np.array((0, *f))) for f in itertools.product(range(q), repeat=length - 1)}
    correlations = {
        f: [sum(roots[a - b] for a, b in zip(f[s:], f, strict=False)) for s in range(1, length)]
        for f in members
    }
    moves = [
        {f: least(sign * np.array(f) + c * np.arange(length)) for f in members}
        for sign, c in itertools.product((1, -1), range(q))
    ]
    halves = collections.defaultdict(list)
    for half in itertools.combinations_with_replacement(sorted(members), size // 2):
        halves[tuple(-z for z in summed(half))].append(half)
    classes = {
        min(tuple(sorted(move[f] for f in first + second)) for move in moves)
        for first in itertools.combinations_with_replacement(sorted(members), size - size // 2)
        for second in halves.get(summed(first), ())
        if first[-1] <= second[0]
    }
    return np.array(sorted(classes), np.int16).reshape(-1, size, length)
