"""What a search of all sets will find and cost, from a model and a small seeded sample."""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.exhaustive.chances import golay_chance, multisets, rough_classes
from golaysets.core.exhaustive.layout import Layout, colour_count, distinct_moves, part_sizes
from golaysets.core.exhaustive.powers import may_be_members, power_bytes

_SAMPLE = 4096
_BYTES_OF_A_PROCESS = 200e6


@dataclass(frozen=True)
class Estimate:
    classes: int
    nanoseconds: int
    listing_nanoseconds: int  # the share that each process spends before its first slice
    bytes: int


def estimate_for(layout: Layout) -> Estimate:
    space = layout.space
    q, size, length = space.q, space.size, space.length
    rng = np.random.default_rng(0)
    sample = rng.integers(q, size=(_SAMPLE, length))
    sample = sample[may_be_members(sample, space)]
    sequences, moves = q ** (length - 1), distinct_moves(q)
    # Where none of the sample passed: each of about 4·length peaks is too high by chance.
    passing = len(sample) / _SAMPLE or min(1 / _SAMPLE, (1 - math.exp(-size)) ** (4 * length))
    members = math.ceil(sequences / 2 * passing)
    powers = power_bytes(sample, space)

    def fitting(count: int) -> float:
        """The share of the multisets of so many members whose power is low enough."""
        if count < 2 or not len(powers):
            return 1.0
        summed = powers[rng.integers(len(powers), size=(count, _SAMPLE))].sum(axis=0)
        return max(1, int((summed.max(axis=1) <= 255).sum())) / _SAMPLE

    sides = part_sizes(size)
    parts = sum(multisets(members, count) * fitting(count) for count in {*sides[0], *sides[1]})
    tried = [multisets(members, sum(side)) / colour_count(space) for side in sides]
    kept = sum(count * fitting(sum(side)) for count, side in zip(tried, sides, strict=True))
    orbit = min(moves * (2 - size % 2), layout.buckets)
    classes = rough_classes(space)
    all_halves = math.prod(multisets((sequences + 1) // 2, sum(side)) for side in sides)
    matches = float(all_halves * golay_chance(space)) / orbit
    listing = 4 * sequences / moves + 500 * parts
    searching = (sum(tried) + 4 * kept) / orbit + 5 * matches + 150 * size * classes
    memory = _BYTES_OF_A_PROCESS + 100 * members + 120 * parts + 16 * kept / layout.buckets
    return Estimate(classes, int(listing + searching), int(listing), int(memory))
