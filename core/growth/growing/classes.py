"""The families that steps grow from seeds, at any length."""

from golaysets.core.growth.arrays.canonical import sets_of_keys
from golaysets.core.growth.arrays.grids import Radices
from golaysets.core.growth.growing.frontier import full_grown
from golaysets.core.growth.growing.steps import starting_states
from golaysets.core.sequences.affine import from_zero
from golaysets.core.sequences.primes import prime_factors
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

MOST_DIGITS = 11


def seeded_radices(space: Space, seed_length: int) -> Radices | None:
    """Return the seed's digit, unless its length is 1, and the new ones. None if no steps fit."""
    new = prime_factors(space.length // seed_length)
    if space.length % seed_length or any(space.size % prime for prime in new):
        return None
    radices = (seed_length,) * (seed_length > 1) + new
    if len(radices) > MOST_DIGITS:
        raise TooLargeError(
            f"length {space.length} has {len(radices)} digits; sets grow to {MOST_DIGITS} at most"
        )
    return radices


def seeded_families(
    space: Space, seeds: Exponents, share: tuple[int, int] = (0, 1)
) -> tuple[Exponents, Radices]:
    """Return a set of each family that one or more steps grow from the seeds, and its digits."""
    q, size, length = space.q, space.size, space.length
    if seeds.shape[1] != size:
        raise GolaysetsError(f"sets of size {seeds.shape[1]} are no seeds for {space}")
    radices = seeded_radices(space, seeds.shape[2])
    if radices is None or seeds.shape[2] == length:
        return sets_of_keys([], size, length), (length,)
    states = starting_states(from_zero(seeds, q), radices, known=int(seeds.shape[2] > 1))
    found = full_grown(states, radices, q, share, may_rest=True)
    return sets_of_keys(sorted(found), size, length), radices
