"""Which known constructions hold a class. "New" means: none of these."""

from dataclasses import dataclass

import numpy as np

from golaysets.core.baselines.paths import (
    CHEN_WANG_CHAO,
    PATERSON,
    SCHMIDT,
    PathFindings,
    find_paths,
)
from golaysets.core.butson.matrix import dephase
from golaysets.core.construction.factoring import present
from golaysets.core.construction.forms import split_stems
from golaysets.core.construction.least_forms import class_members, least_forms
from golaysets.core.sequences.affine import from_zero, linear_part
from golaysets.core.sequences.space import Space, exact_log
from golaysets.core.support.arrays import Exponents, Flags, Integers, exponents

_ALWAYS_SYLVESTER = 8  # up to this size, binary Hadamard matrices form one class


def has_formulas(q: int, size: int, length: int) -> bool:
    """Tell whether the baselines other than `reducible` speak of sets of this shape."""
    return q % 2 == 0 and all(x > 1 and exact_log(x, 2) is not None for x in (size, length))


@dataclass(frozen=True)
class FormulaFindings:
    known: Integers  # [set]: a bit for each of BASELINES but `reducible`
    paths: PathFindings
    sylvester_bits: Exponents  # [set, bit]: for `parker-tellambura`, the bits of u_0, u_1, …


def match_formulas(sets: Exponents, q: int, *, from_recipes: bool = False) -> FormulaFindings:
    """Decide the baselines that a common affine offset cannot change: all but `reducible`.

    Sets that come `from_recipes` are spared the search for one, and get no `sylvester_bits`.
    """
    paths = find_paths(sets, q)
    known = paths.turned >= 0
    binary = _is_binary_but_for_an_affine_function(sets, q)
    is_settled = from_recipes and sets.shape[1] <= _ALWAYS_SYLVESTER
    sylvester_bits = _sylvester_groupings(sets, q, np.flatnonzero(binary & (not is_settled)))
    verdicts = (
        known[:, SCHMIDT] & (sets.shape[1] == 2),
        known[:, PATERSON],
        known[:, SCHMIDT],
        known[:, CHEN_WANG_CHAO],
        binary if is_settled else sylvester_bits[:, 0] >= 0,
    )
    masks = np.stack(verdicts, axis=1) @ (1 << np.arange(len(verdicts)))
    return FormulaFindings(masks, paths, sylvester_bits)


def _is_binary_but_for_an_affine_function(sets: Exponents, q: int) -> Flags:
    if q == 2:
        return np.ones(len(sets), np.bool_)
    members = from_zero(sets, q)
    doubled = exponents(2 * (members - linear_part(members[:, :1], 2)), q)
    return np.count_nonzero(doubled, axis=(1, 2)) == 0


def _sylvester_groupings(sets: Exponents, q: int, candidates: Integers) -> Exponents:
    """Return for each candidate a grouping of the bits into digits on Sylvester's matrix, or −1s.

    Any grouping counts, so that `parker-tellambura` holds for whole families.
    """
    count, size, length = sets.shape
    groupings = np.full((count, length.bit_length() - 1), -1, np.int16)
    if exact_log(length, size) is None or not len(candidates):
        return groupings
    found = present(Space(q, size, length), sets[candidates], radix=2)
    good = np.arange(len(found.forms))
    if size > _ALWAYS_SYLVESTER:
        forms, whose = class_members(*least_forms(found.forms))
        _, stems, ends = forms.parts()
        matrices = np.concatenate([split_stems(stems)[0], dephase(ends, q)[:, None]], axis=1)
        good = whose[_is_sylvester(matrices != 0).all(axis=1)]
    groupings[candidates[found.owners[good]]] = found.atoms[good]
    return groupings


def _is_sylvester(dephased: Flags) -> Flags:
    """A dephased binary matrix is equivalent to Sylvester's when its rows form a group."""
    rows = dephased @ (1 << np.arange(dephased.shape[-1]))
    sums = np.sort(rows[..., :, None] ^ rows[..., None, :], axis=-1)
    return (sums == sums[..., :1, :]).all(axis=(-1, -2))
