"""The size of a growth, from a run in which a few states of each level stand for all.

A sample misses some merges, so the answer tends to be high, by a small factor.
"""

import collections
import math
from typing import NamedTuple

import numpy as np

from golaysets.core.growth.arrays.canonical import sets_of_keys
from golaysets.core.growth.arrays.grids import Radices
from golaysets.core.growth.growing.frontier import pool_of
from golaysets.core.growth.growing.steps import stepped
from golaysets.core.support.arrays import Exponents

_ENTRIES_TO_A_LEVEL = 2**17


class Growth(NamedTuple):
    families: float
    weight: float  # the same, where a symmetric family counts less
    states: float  # that steps make on the way


def sampled_growth(states: Exponents, radices: Radices, q: int) -> Growth:
    """Judge what `full_grown` makes of some states, if they may rest."""
    _, size, length = states.shape
    most, made = max(16, _ENTRIES_TO_A_LEVEL // (size * length)), float(len(states))
    # By the digits lacking in all: how many states each one stands for.
    levels: dict[int, dict[bytes, float]] = collections.defaultdict(dict, {0: {}})
    levels[size * int(states[0, 0, 0]).bit_count()] = dict.fromkeys(pool_of(states, radices, q), 1)
    stabilizers = {}
    while top := max(levels):
        parents, each = _thinned(levels.pop(top), most)
        portions = list(stepped(sets_of_keys(parents, size, length), radices, q, may_rest=True))
        for level in {portion.lacking for portion in portions}:
            alike = [portion for portion in portions if portion.lacking == level]
            count, passed, children = sum(len(portion.ranks) for portion in alike), 0, []
            stride = math.ceil(count / most) | 1  # odd, as choices come in pairs
            for portion in alike:
                if ranks := portion.ranks[-passed % stride :: stride]:
                    children.append(portion.make(ranks))
                passed += len(portion.ranks)
            made += each * count
            for key, (stabilizer, _) in pool_of(np.concatenate(children), radices, q).items():
                levels[level].setdefault(key, each * stride)
                stabilizers[key] = stabilizer
    weight = sum(count / stabilizers[key] for key, count in levels[0].items())
    return Growth(sum(levels[0].values()), weight, made)


def _thinned(counts: dict[bytes, float], most: int) -> tuple[list[bytes], float]:
    """Return at most so many of the states, and the one number that each then stands for."""
    keys = sorted(counts)
    each = max(*counts.values(), sum(counts.values()) / most)
    reached = np.floor(np.cumsum([counts[key] for key in keys]) / each + 0.5)
    return [keys[k] for k in np.flatnonzero(np.diff(reached, prepend=0))], each
