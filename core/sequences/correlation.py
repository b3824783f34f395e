"""Correlations in NumPy, for any lengths. This route shares nothing with the kernels.

It is exact for q-ary sequences although it uses floats. A sum of q-th roots of unity is an
algebraic integer, so unless it is zero, one of its Galois conjugates has modulus at least 1.
The FFT's error is far below the 1/2 that separates the two cases.
"""

import math

import numpy as np

from golaysets.core.sequences.roots import complex_values
from golaysets.core.support.arrays import Array, Flags


def conjugate_powers(q: int) -> list[int]:
    """Return the k that give the Galois conjugates w → w^k, one of each complex-conjugate pair."""
    return [k for k in range(1, q // 2 + 1) if math.gcd(k, q) == 1] or [1]


def spectra(values: Array) -> Array:
    """Return the FFT along the last axis, padded so that no shift wraps around."""
    return np.fft.fft(values, 1 << (2 * values.shape[-1] - 1).bit_length())


def autocorrelations(values: Array) -> Array:
    """Return Σ_i a(i + τ)·conj a(i) for τ = 0 … L−1, along the last axis."""
    return np.fft.ifft(np.abs(spectra(values)) ** 2)[..., : values.shape[-1]]


def summed_autocorrelations(values: Array) -> Array:
    """Return the sum of the autocorrelations over the members, the axis before last."""
    spectrum = spectra(values)
    power = (spectrum.real**2 + spectrum.imag**2).sum(axis=-2)
    return np.fft.ifft(power)[..., : values.shape[-1]]


def bad_shifts(sets: Array, q: int) -> Flags:
    """Mark the shifts other than 0 at which a set [..., member, position] fails to cancel."""
    bad = np.zeros((*sets.shape[:-2], sets.shape[-1]), np.bool_)
    for power in conjugate_powers(q):
        roots = complex_values(np.arange(q) * power % q, q)
        bad |= np.abs(summed_autocorrelations(roots[sets])) > 0.5
    bad[..., 0] = False
    return bad
