"""Every way to make a set of one size over Z_q, in the order of preference."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from golaysets.core.products import formulas
from golaysets.core.products.lengths import ADD, MULTIPLY, SHARE, Arithmetic
from golaysets.core.products.matrices import KnownMatrix, known_matrix
from golaysets.core.products.seeds import SEEDS, Seeds, seed
from golaysets.core.support.arrays import Exponents


@dataclass(frozen=True)
class Ingredient:
    """Any set of a size over Z_q that the rules give. One of length 0 is left out."""

    q: int
    size: int
    least_length: int = 1


@dataclass(frozen=True)
class Rule:
    wording: str  # with {} where the ingredients are named
    make: Callable[[list[Exponents], int], Exponents]  # from them, over Z_q, and the length
    ingredients: tuple[Ingredient, ...] = ()
    arithmetic: Arithmetic = MULTIPLY
    lengths: tuple[int, ...] = ()  # one more operand: a step's factor, or the lengths of seeds


@functools.cache
def rules(q: int, size: int) -> tuple[Rule, ...]:
    """Return the rules. Steps come first, so that the construction is used where it applies."""
    zeros = Rule("every entry is 0", lambda *_: np.zeros((size, 1), np.int16), lengths=(1,))
    divisors = [order for order in range(size, 1, -1) if size % order == 0]
    matrices = {order: matrix for order in divisors if (matrix := known_matrix(q, order))}
    # A join by a product of two orders reaches no more than one join after the other.
    unfactored = set(matrices) - {first * second for first in matrices for second in matrices}
    return (
        zeros,
        *(_step(q, size, order, matrix) for order, matrix in matrices.items()),
        *(_join(q, size, order, matrices[order]) for order in sorted(unfactored)),
        *_products(q, size),
        *(_seeds(q, seeds) for seeds in SEEDS if q % seeds.q == 0 and seeds.size == size),
        *(_union(q, part, size - part) for part in range(2, size // 2 + 1)),
    )


def _step(q: int, size: int, order: int, matrix: KnownMatrix) -> Rule:
    members = "all members" if order == size else f"each {order} members"
    return Rule(
        f"a step on {members} of {{}}, with {matrix.name}",
        lambda sets, _: formulas.step(sets[0], matrix.over(q), q),
        (Ingredient(q, size),),
        lengths=(order,),
    )


def _join(q: int, size: int, order: int, matrix: KnownMatrix) -> Rule:
    needed, optional = Ingredient(q, size // order), Ingredient(q, size // order, least_length=0)
    return Rule(
        "the join of {}" + ("" if order == 2 else f", with {matrix.name}"),
        lambda sets, _: formulas.join(sets, matrix.over(q), q),
        (needed, needed, *[optional] * (order - 2)),
        ADD,
    )


def _products(q: int, size: int) -> Iterator[Rule]:
    if q % 2 == 0 and size % 2 == 0:
        for twos in (d for d in range(1, size // 2 + 1) if size // 2 % d == 0):
            yield Rule(
                "Turyn's product of {}",
                lambda sets, _: formulas.turyn(sets[0], sets[1], q),
                (Ingredient(2, 2 * twos, 2), Ingredient(q, size // twos, 2)),
            )
        yield Rule(
            "the product of Craigen, Holzmann and Kharaghani of {}",
            lambda sets, _: formulas.craigen_holzmann_kharaghani(sets[0], sets[1], sets[2], q),
            (Ingredient(2, 2, 2), Ingredient(q, 2, 2), Ingredient(q, size, 2)),
        )
    for factor in (d for d in range(2, size) if size % d == 0 and d * d <= size):
        yield Rule(
            "the Kronecker product of {}",
            lambda sets, _: formulas.kronecker(sets[0], sets[1], q),
            (Ingredient(q, factor, 2), Ingredient(q, size // factor, 2)),
        )


def _seeds(q: int, seeds: Seeds) -> Rule:
    return Rule(
        f"a seed with q = {seeds.q}, {seeds.wording}",
        lambda _, length: seed(seeds, length) * (q // seeds.q),
        lengths=seeds.lengths,
    )


def _union(q: int, first: int, second: int) -> Rule:
    return Rule(
        "the members of {} together",
        lambda sets, _: np.vstack(sets),
        (Ingredient(q, first), Ingredient(q, second)),
        SHARE,
    )
