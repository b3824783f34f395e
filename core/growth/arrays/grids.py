"""A position as a string of digits, the most significant first.

A *corner* is a position whose digits are all least or greatest, named by the mask of the greatest.
Bit d of any mask stands for digit d.
"""

import functools
import math
from typing import TypeAlias

import numpy as np

from golaysets.core.support.arrays import Integers

Radices: TypeAlias = tuple[int, ...]


def strides(radices: Radices) -> Integers:
    """Return the weight of each digit in a position."""
    return np.array([math.prod(radices[d + 1 :]) for d in range(len(radices))], np.int64)


def position_digits(radices: Radices) -> Integers:
    """Return the table [digit, position]."""
    positions = np.arange(math.prod(radices))
    return positions // strides(radices)[:, None] % np.array(radices, np.int64)[:, None]


@functools.cache
def corner_table(radices: Radices) -> Integers:
    """Return for each corner the position of its neighbour along each digit, and last its own.

    >>> corner_table((2, 3)).tolist()
    [[3, 1, 0], [0, 4, 3], [5, 1, 2], [2, 4, 5]]
    """
    is_high = np.arange(2 ** len(radices))[:, None] >> np.arange(len(radices)) & 1
    own = is_high @ (strides(radices) * (np.array(radices, np.int64) - 1))
    return np.column_stack([own[:, None] + (1 - 2 * is_high) * strides(radices), own])
