"""Are long members complementary, as sequences or as arrays? Their spectra tell, exactly.

A correlation that is not zero has a Galois conjugate of modulus 1 or more. On a grid so fine that
no two shifts meet, the summed power of that conjugate then leaves its mean by 1 or more somewhere,
which is far above the rounding error.
"""

import numpy as np

from golaysets.core.sequences.affine import from_zero, linear_part
from golaysets.core.sequences.correlation import conjugate_powers
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import Exponents, Integers, digits, exponents

_LONGEST_SPREAD = 2**13


def spread_places(length: int, radix: int | None) -> Integers:
    """Lay an array's positions out on a line, with gaps so wide that no two of its shifts meet."""
    if not radix:
        return np.arange(length)
    atoms = exact_log(length, radix) or 0
    return digits(np.arange(length), radix, atoms) @ (2 * radix - 1) ** np.arange(atoms)[::-1]


def has_flat_power(members: Exponents, q: int, radix: int | None) -> bool:
    members, q = _in_least_alphabet(members, q, radix or members.shape[1])
    size, length = members.shape
    # An FFT takes the low atoms, at one point of the grid of the high atoms after another.
    low = length
    while radix and low > radix and spread_places(low, radix)[-1] > _LONGEST_SPREAD // 2:
        low //= radix
    low_places, high_places = spread_places(low, radix), spread_places(length // low, radix)
    line = np.zeros((size, 1 << int(2 * low_places[-1]).bit_length()), np.complex128)
    points = 2 * int(high_places[-1]) + 1
    for power in conjugate_powers(q):
        values = complex_values(np.arange(q) * power % q, q)[members].reshape(size, -1, low)
        for point in range(points):
            wave = np.exp(2j * np.pi * (high_places * point % points) / points)
            line[:, low_places] = np.einsum("h,mhl->ml", wave, values)
            spectra = np.fft.fft(line)
            powers = (spectra.real**2 + spectra.imag**2).sum(axis=0)
            if np.abs(powers - size * length).max() > 0.5:
                return False
    return True


def _in_least_alphabet(members: Exponents, q: int, radix: int) -> tuple[Exponents, int]:
    """Take off constants and a common linear phase. What is left may have fewer conjugates."""
    bare = from_zero(members, q)
    bare = exponents(bare - linear_part(bare[:1], radix), q)
    unit = int(np.gcd.reduce(np.flatnonzero(np.bincount(bare.ravel())), initial=q))
    return bare // unit, q // unit
