"""The constant and the linear part of a sequence."""

import numpy as np

from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import Array, Exponents, Integers, digits, exponents


def from_zero(vectors: Array, q: int) -> Exponents:
    """Return each vector less its first entry."""
    return exponents(vectors - vectors[..., :1], q)


def linear_part(vectors: Exponents, radix: int) -> Integers:
    """Return the linear function of the position's digits that agrees with each vector on them.

    The vectors start with 0.
    """
    length = vectors.shape[-1]
    places = exact_log(length, radix) or 0
    slopes = vectors[..., radix ** np.arange(places)[::-1]].astype(np.int64)
    return slopes @ digits(np.arange(length), radix, places).T
