"""Steps upon steps, breadth first, with states that are images of each other merged."""

import collections
from collections.abc import Callable, Iterator

from golaysets.core.growth.arrays.canonical import canonical_forms, set_keys, sets_of_keys
from golaysets.core.growth.arrays.grids import Radices
from golaysets.core.growth.growing.steps import stepped
from golaysets.core.sequences.primes import prime_factors
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

MOST_BYTES = 2**29
_ENTRIES_AT_ONCE = 2**20
# With fewer states to a share, the shares come out uneven and miss too many merges.
_LEAST_STATES_TO_A_SHARE = 256


def check_room(count: int, size: int, length: int) -> None:
    """Refuse to hold so many sets at once."""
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
) -> Iterator[Exponents]:
    """Yield at least one set of each family that steps make of the states, which lack digits.

    Share (i, n) does its part of that. All shares start alike, and part ways by one prime factor
    of n at a time, as soon as there are states enough. So n is best a power of 2.
    Shares miss each other's merges: together they do about √n times the work of the whole.
    `tally` hears of every portion of states that steps make.
    """
    index, shares = share
    if not 0 <= index < shares:
        raise GolaysetsError(f"there is no share {index} of {shares}")
    _, size, length = states.shape
    pools: dict[int, set[bytes]] = collections.defaultdict(set)  # by the digits lacking in all
    if len(states):
        start = size * int(states[0, 0, 0]).bit_count()
        pools[start].update(set_keys(canonical_forms(states, radices, q).sets).tolist())
    step, finished = max(1, _ENTRIES_AT_ONCE // (size * length)), 0
    while pools:
        for factor in prime_factors(shares):
            if len(pools[max(pools)]) >= factor * _LEAST_STATES_TO_A_SHARE:
                for level, keys in pools.items():
                    pools[level] = set(sorted(keys)[index % factor :: factor])
                index, shares = index // factor, shares // factor
        frontier = sorted(pools.pop(max(pools)))
        for at in range(0, len(frontier), step):
            parents = sets_of_keys(frontier[at : at + step], size, length)
            for level, children in stepped(parents, radices, q, may_rest):
                tally(len(children))
                if level:
                    forms = canonical_forms(children, radices, q).sets
                    pools[level].update(set_keys(forms).tolist())
                    check_room(len(frontier) + sum(map(len, pools.values())), size, length)
                else:  # the shares that have not parted yet deal these out among them
                    yield children[(index - finished) % shares :: shares]
                    finished += len(children)
