"""A space (q, size, length), and the checks on the numbers that users give."""

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

MAX_Q = 64
MAX_SIZE = 32
MAX_LENGTH = 65_536


def exact_log(number: int, base: int) -> int | None:
    """Return n with base^n = number, or None.

    >>> exact_log(64, 4), exact_log(32, 4)
    (3, None)
    """
    power = round(math.log(number, base))
    return power if base**power == number else None


def checked_integer(name: str, value: object, least: int, most: int) -> int:
    """Return `value` as a Python integer from `least` to `most`, or say why it is none."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise GolaysetsError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise GolaysetsError(f"{name} must be at least {least}, not {value}")
    if int(value) > most:
        raise TooLargeError(f"{name} is past the limit of {most:,}")
    return int(value)


def checked_exponents(values: Any, q: int, axes: tuple[int, ...]) -> Exponents:
    """Return a user's array of exponents, which has one of these numbers of axes."""
    q = checked_integer("q", q, 2, 1024)
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaysetsError("the sequences differ in length") from None
    if array.ndim not in axes or not array.size:
        wanted = " or ".join({1: "one sequence", 2: "one set"}[count] for count in axes)
        raise GolaysetsError(f"give {wanted}, not an array of shape {array.shape}")
    if array.dtype.kind not in "iu" or array.min() < 0 or array.max() >= q:
        raise GolaysetsError(f"give exponents from 0 to {q - 1}, not values such as ±1")
    return array.astype(np.int16)


@dataclass(frozen=True, order=True)
class Space:
    """The sets of `size` sequences over Z_q of one length."""

    q: int
    size: int
    length: int

    def __post_init__(self) -> None:
        limits = {"q": (2, MAX_Q), "size": (2, MAX_SIZE), "length": (1, MAX_LENGTH)}
        for name, (least, most) in limits.items():
            object.__setattr__(self, name, checked_integer(name, getattr(self, name), least, most))

    def __str__(self) -> str:
        return f"q = {self.q}, size {self.size}, length {self.length}"

    @property
    def n(self) -> int:
        """The number of base-`size` digits in a position. Only the construction asks for it."""
        if (n := exact_log(self.length, self.size)) is None:
            below = self.size ** int(math.log(self.length, self.size))
            raise GolaysetsError(
                f"length {self.length} is no power of the size {self.size}; "
                f"the nearest are {below} and {below * self.size}"
            )
        return n

    @property
    def assessed(self) -> bool:
        """Whether the baselines cover the construction here, so that it can have new classes."""
        return self.q % 2 == 0 and exact_log(self.size, 2) is not None and self.length > 1


def space_options(space: Space) -> str:
    """Return the command-line options that name a space."""
    return f"--q {space.q} --size {space.size} --length {space.length}"
