"""The members of the grown sets, as orbits of single sequences under the family moves.

Let the length be a power of the prime p. A member's last step lays p members of a shorter set end
to end, each perhaps turned and with any constant, and any p members will do. A step on p² or more
members gives no other sequences, for steps on p at a time can lay them out in the same way. So the
families of length L/p show every orbit of length L.

A *coset* is a sequence plus all the affine functions of the position's digits.
"""

import functools
import hashlib
import io
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from golaysets.core import growth
from golaysets.core.codebook.grown.limits import check_countable, join_count
from golaysets.core.growth.arrays.canonical import set_keys, sets_of_keys
from golaysets.core.growth.arrays.families import canonical_arrays
from golaysets.core.growth.arrays.grids import Radices
from golaysets.core.growth.growing.families import grown_families, parent_lengths
from golaysets.core.sequences.primes import prime_factors
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents, Integers, digits, exponents
from golaysets.core.support.on_disk import cache
from golaysets.core.support.progress import progress_meter

_PARENTS_AT_ONCE, _ENTRIES_AT_ONCE = 256, 2**19
_ENTRIES_WORTH_SAVING = 2**15


@dataclass(frozen=True)
class Orbits:
    space: Space
    sequences: Exponents  # the canonical one of each orbit
    cosets: Integers  # how many each orbit holds

    @property
    def radices(self) -> Radices:
        return prime_factors(self.space.length)

    @property
    def coset_size(self) -> int:
        return self.space.q ** (len(self.radices) + 1)


def grown_orbits(space: Space, progress: bool = False) -> Orbits:
    """Return the orbits, from the cache if this very code left them there.

    >>> orbits = grown_orbits(Space(q=4, size=4, length=8))
    >>> len(orbits.sequences), int(orbits.cosets.sum()) * orbits.coset_size
    (8, 14080)
    """
    check_countable(space)
    name = f"codes/q{space.q}-size{space.size}-length{space.length}.orbits"
    if (saved := cache.load(name)) and saved.startswith(_source_digest()):
        stream = io.BytesIO(saved.removeprefix(_source_digest()))
        return Orbits(space, np.load(stream), np.load(stream))
    orbits = _find_orbits(space, progress)
    if orbits.sequences.size >= _ENTRIES_WORTH_SAVING:
        stream = io.BytesIO()
        np.save(stream, orbits.sequences)
        np.save(stream, orbits.cosets)
        cache.save(name, _source_digest() + stream.getvalue())
    return orbits


def orbit_keys(sequences: Exponents, q: int) -> tuple[list[bytes], list[int]]:
    """Return a name for each sequence's orbit, and how many of the orbit start with 0."""
    canonical, sizes = canonical_arrays(sequences[:, None], q)
    return set_keys(canonical).tolist(), sizes


def _find_orbits(space: Space, progress: bool) -> Orbits:
    radices = prime_factors(space.length)
    if not radices:
        return Orbits(space, np.zeros((1, 1), np.int16), np.ones(1, np.int64))
    parents = _families(Space(space.q, space.size, space.length // radices[0]), progress)
    total = len(parents) * join_count(space.q, space.size, radices[0])
    found: dict[bytes, int] = {}
    with progress_meter(f"length {space.length}", total, "members", shown=progress) as advance:
        for members in _joins(parents, space.q, radices[0]):
            found.update(zip(*orbit_keys(members, space.q), strict=True))
            advance(len(members))
    slopes = space.q ** len(radices)
    cosets = np.array([size // slopes for size in found.values()], np.int64)
    return Orbits(space, sets_of_keys(list(found), 1, space.length)[:, 0], cosets)


def _families(space: Space, progress: bool) -> Exponents:
    """Return one set of each grown family, by way of all the shorter lengths."""
    families = {1: np.zeros((1, space.size, 1), np.int16)}
    for length in itertools.accumulate(prime_factors(space.length), lambda a, b: a * b):
        here = Space(space.q, space.size, length)
        parents = [families[shorter] for shorter in parent_lengths(here)]
        total, keys = sum(map(len, parents)), set()
        with progress_meter(f"length {length}", total, "parents", shown=progress) as advance:
            for sets in reversed(parents):
                for part in np.array_split(sets, math.ceil(len(sets) / _PARENTS_AT_ONCE)):
                    keys.update(set_keys(grown_families(here, part)[0]).tolist())
                    advance(len(part))
        families[length] = sets_of_keys(sorted(keys), space.size, length)
    return families[space.length]


def _joins(sets: Exponents, q: int, count: int) -> Iterator[Exponents]:
    """Yield `count` members of a set end to end, in every way but for some family moves.

    Those can reverse the order, turn all the members, and clear the first two constants.
    """
    _, size, length = sets.shape
    views = np.stack([sets, -sets[..., ::-1]], axis=2)
    orders = np.array([o for o in itertools.permutations(range(size), count) if o[0] < o[-1]])
    choices = len(sets), len(orders), 2 ** (count - 1), q ** (count - 2)
    total, step = math.prod(choices), max(1, _ENTRIES_AT_ONCE // (count * length))
    for start in range(0, total, step):
        numbers = np.arange(start, min(start + step, total))
        parent, order, turns, constants = np.unravel_index(numbers, choices)
        pieces = views[parent[:, None], orders[order], digits(turns, 2, count)]
        yield exponents(pieces + digits(constants, q, count)[..., None], q).reshape(len(pieces), -1)


@functools.cache
def _source_digest() -> bytes:
    """Any change to the code that grows sets, or picks canonical ones, retires what it saved."""
    files = [Path(__file__), *sorted(Path(growth.__file__).parent.rglob("*.py"))]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()
