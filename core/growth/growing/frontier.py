"""Steps upon steps, breadth first, with states that are images of each other merged."""

import collections
import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

from golaysets.core.growth.arrays.canonical import canonical_forms, set_keys, sets_of_keys
from golaysets.core.growth.arrays.grids import Radices
from golaysets.core.growth.growing.steps import Portion, stepped
from golaysets.core.sequences.primes import prime_factors
from golaysets.core.support.arrays import Exponents, runs_of
from golaysets.core.support.errors import GolaysetsError, TooLargeError
from golaysets.core.support.on_disk.waypoints import in_steps

# Canonical sets, as `set_keys` has them, each with its stabiliser and its variants.
Pool: TypeAlias = dict[bytes, tuple[int, int]]

MOST_BYTES = 2**29
_PARENT_ENTRIES_AT_ONCE, _CHILD_ENTRIES_AT_ONCE = 2**20, 2**19
# With fewer states to a share, the shares come out uneven and miss too many merges.
_LEAST_STATES_TO_A_SHARE = 256


def _check_room(count: int, size: int, length: int) -> None:
    if count * (2 * size * length + 100) > MOST_BYTES:
        raise TooLargeError(
            f"growing these sets to length {length} needs over {MOST_BYTES >> 20:,} MB at once; "
            "it must be cut into more shares"
        )


def full_grown(
    states: Exponents,
    radices: Radices,
    q: int,
    share: tuple[int, int],
    may_rest: bool,
    tally: Callable[[int], None] = lambda count: None,
) -> Pool:
    """Return the families that steps make of the states, which lack digits.

    Share (i, n) does its part of that. All shares start alike, and part ways by one prime factor
    of n at a time, as soon as there are states enough. So n is best a power of 2.
    Shares miss each other's merges: together they do about √n times the work of the whole.
    `tally` hears of every portion of states that steps make.
    """
    index, shares = share
    if not 0 <= index < shares:
        raise GolaysetsError(f"there is no share {index} of {shares}")
    _, size, length = states.shape
    pools: dict[int, Pool] = collections.defaultdict(dict)  # by the digits lacking in all
    if len(states):
        pools[size * int(states[0, 0, 0]).bit_count()] = pool_of(states, radices, q)
    finished, dealt = pools[0], 0

    def portions(frontier: list[bytes]) -> Iterator[Portion]:
        nonlocal dealt
        for portion in _children_of(frontier, size, radices, q, may_rest):
            tally(count := len(portion.ranks))
            if not portion.lacking:  # the shares that have not parted yet deal these out
                portion = portion._replace(ranks=portion.ranks[(index - dealt) % shares :: shares])
                dealt += count
            if portion.ranks:
                yield portion

    def unmet(portion: Portion) -> tuple[int, Pool]:
        found, met = pool_of(portion.make(portion.ranks), radices, q), pools[portion.lacking]
        return portion.lacking, {key: found[key] for key in found if key not in met}

    while top := max(pools):
        for factor in prime_factors(shares):
            if len(pools[top]) >= factor * _LEAST_STATES_TO_A_SHARE:
                for level in pools.keys() - {0}:
                    mine = sorted(pools[level])[index % factor :: factor]
                    pools[level] = {key: pools[level][key] for key in mine}
                index, shares = index // factor, shares // factor
        frontier = sorted(pools.pop(top))
        work = "growth", states, radices, q, share, may_rest, top
        for level, fresh in in_steps(unmet, portions(frontier), work):
            pools[level] |= fresh
            _check_room(len(frontier) + sum(map(len, pools.values())) - len(finished), size, length)
            _check_room(len(finished), size, length)
    return finished


def _children_of(
    frontier: list[bytes], size: int, radices: Radices, q: int, may_rest: bool
) -> Iterator[Portion]:
    length = math.prod(radices)
    for run in runs_of(len(frontier), max(1, _PARENT_ENTRIES_AT_ONCE // (size * length))):
        for portion in stepped(sets_of_keys(frontier[run], size, length), radices, q, may_rest):
            yield from portion.cut(max(1, _CHILD_ENTRIES_AT_ONCE // (size * length)))


def pool_of(states: Exponents, radices: Radices, q: int) -> Pool:
    found = canonical_forms(states, radices, q)
    return dict(zip(set_keys(found.sets).tolist(), found.symmetries(), strict=True))
