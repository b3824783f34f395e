"""The powers of a set's members add up to size·length at every frequency, so none may pass it.

These tests use floats, and only ever to drop what fails by far more than any rounding.
"""

import functools

import numpy as np

from golaysets.core.sequences.roots import complex_values, root_coordinates
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, Flags
from golaysets.core.support.vectors import LANES

MARGIN = 1.001
_FINE_POINTS = 96
# For these q, the power at a q-th root of unity is a whole number.
LATTICES = (2, 3, 4, 6)


def spectra(members: Array, q: int, points: int, start: int = 0) -> Array:
    """Return the spectra of members, or of their parts from position `start`, at even steps."""
    # A binary member's power is symmetric, so half of the circle says all.
    turns = np.linspace(0, 0.5, points) if q == 2 else np.arange(points) / points
    return _evaluated(members, q, turns, start)


def power_bytes(members: Array, space: Space) -> Array:
    """Return each member's powers, rounded down on a scale where a whole set has 255."""
    scale = 255 / (space.size * space.length * MARGIN)
    powers = _squared(spectra(members, space.q, LANES))
    return np.minimum(powers * scale, 255).astype(np.uint8)


def may_be_members(members: Array, space: Space) -> Flags:
    """Tell which sequences pass the tests that every member of a Golay set passes."""
    q, total = space.q, space.size * space.length
    passed = _squared(spectra(members, q, _FINE_POINTS)).max(axis=1) <= total * MARGIN
    if q in LATTICES:
        exact = np.rint(_squared(_evaluated(members, q, np.arange(q) / q))).astype(np.int64)
        passed &= _completed_powers(space)[exact].all(axis=1)
    return passed


def powers_can_add_up(space: Space) -> bool:
    """Tell whether the powers at z = 1 allow a set, as far as whole numbers show."""
    if space.q not in LATTICES:
        return True
    possible = np.flatnonzero(power_counts(space.q, space.length))
    return bool(_completed_powers(space)[possible].any())


def power_counts(q: int, length: int) -> Array:
    """Return how many sequences have each power at z = 1, in floats, if those are whole."""
    side = 2 * length + 1
    steps = np.pad(root_coordinates(q), ((0, 0), (0, 1)))[:, :2]
    walks = np.zeros((side, side))
    walks[length, length] = 1
    for _ in range(length):
        walks = np.sum([np.roll(walks, step, axis=(0, 1)) for step in steps], axis=0)
    x, y = np.nonzero(walks)
    powers = _squared(x - length + (y - length) * np.exp(2j * np.pi / q))
    return np.bincount(np.rint(powers).astype(np.int64), walks[x, y])


@functools.lru_cache(maxsize=4)
def _completed_powers(space: Space) -> Flags:
    """Mark the powers at z = 1 that those of the other members can bring to the total."""
    total = space.size * space.length
    possible = power_counts(space.q, space.length) > 0
    others = np.arange(total + 1) == 0
    for _ in range(space.size - 1):
        others = np.convolve(others, possible)[: total + 1]
    return np.concatenate([others[::-1], np.zeros(len(possible), np.bool_)])


def _evaluated(members: Array, q: int, turns: Array, start: int = 0) -> Array:
    waves = np.exp(2j * np.pi * np.outer(start + np.arange(members.shape[1]), turns))
    roots = complex_values(np.arange(q), q).astype(np.complex64)
    return roots[members] @ waves.astype(np.complex64)


def _squared(values: Array) -> Array:
    return values.real**2 + values.imag**2
