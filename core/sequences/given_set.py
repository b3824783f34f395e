"""A set that a user brings: of any size and lengths, q-ary or not, complementary or not."""

from collections.abc import Sequence
from dataclasses import dataclass

from golaysets.core.support.arrays import Array


@dataclass(frozen=True, eq=False)
class GivenSet:
    # Exponents (int16, from 0 to q−1), or complex numbers when q is None. One array
    # [member, position] if the lengths are equal, and else a tuple of arrays.
    members: Array | Sequence[Array]
    q: int | None
    place: str  # for messages, like "sets.txt, line 9"
    rounding: float = 0.0  # when q is None: how far printing may have moved an entry
