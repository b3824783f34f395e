"""The baselines that are formulas in the bits of the position."""

from dataclasses import dataclass

import numpy as np

from golaysets.core.baselines.names import BIT
from golaysets.core.baselines.paths import PATH_BASELINES, SCHMIDT, PathFindings, find_paths
from golaysets.core.baselines.sylvester import (
    ALWAYS_SYLVESTER,
    are_binary_but_for_an_affine_function,
    sylvester_groupings,
)
from golaysets.core.sequences.anf import anf_coefficients
from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import Exponents, Integers


def has_formulas(q: int, size: int, length: int) -> bool:
    """Tell whether the baselines other than `reducible` and `butson` speak of this shape."""
    return q % 2 == 0 and all(x > 1 and exact_log(x, 2) is not None for x in (size, length))


@dataclass(frozen=True)
class FormulaFindings:
    known: Integers  # [set]: a mask of BASELINES, without `reducible` and `butson`
    paths: PathFindings
    sylvester_bits: Exponents  # [set, bit]: for `parker-tellambura`, the bits of u_0, u_1, …


def match_formulas(
    sets: Exponents, q: int, *, as_families: bool = False, from_recipes: bool = False
) -> FormulaFindings:
    """Decide these baselines. A common affine offset or an order of the variables changes nothing.

    Sets that come `from_recipes` are spared the search for one, and get no `sylvester_bits`.
    """
    size, anfs = sets.shape[1], anf_coefficients(sets, q)
    paths = find_paths(sets, anfs, q, as_families)
    bits = np.array([BIT[name] for name in PATH_BASELINES])
    bits[SCHMIDT] += BIT["davis-jedwab"] * (size == 2)
    binary = are_binary_but_for_an_affine_function(anfs, q)
    is_settled = from_recipes and size <= ALWAYS_SYLVESTER
    sylvester_bits = sylvester_groupings(sets, q, np.flatnonzero(binary & (not is_settled)))
    on_sylvester = binary if is_settled else sylvester_bits[:, 0] >= 0
    known = (paths.turned >= 0) @ bits + on_sylvester * BIT["parker-tellambura"]
    return FormulaFindings(known, paths, sylvester_bits)
