"""Which lengths the rules reach, and how. Planning builds no set and runs no search."""

import functools
import itertools
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from golaysets.core.products.lengths import flagged
from golaysets.core.products.rules import Ingredient, Rule, rules
from golaysets.core.support.arrays import Flags

# Picks one of several options, which are listed in the order of preference.
Chooser: TypeAlias = Callable[[Sequence[Any]], Any]


@dataclass(frozen=True)
class Plan:
    q: int
    size: int  # may be 1, for one entry that a join takes
    length: int
    rule: Rule
    parts: tuple["Plan", ...]


def reached_lengths(q: int, size: int) -> Flags:
    """Return, for each length up to the limit, whether the rules give a set.

    >>> np.flatnonzero(reached_lengths(q=2, size=2))[:9].tolist()
    [1, 2, 4, 8, 10, 16, 20, 26, 32]
    """
    return _reach(q, size).lengths


def plan(q: int, size: int, length: int, choose: Chooser = operator.itemgetter(0)) -> Plan:
    """Return a way to a set of one of the `reached_lengths`."""
    reach = _reach(q, size)
    rule = choose([rule for rule, given in reach.by_rule if given[length]])
    operands = reach.operands(rule)
    # Operands are split off from the first on, so each needs what those after it can make.
    rests = list(itertools.accumulate(reversed(operands[1:]), rule.arithmetic.combined))
    lengths, remaining = [], length
    for operand, rest in zip(operands, reversed(rests), strict=False):
        own, others = rule.arithmetic.splits(remaining)
        split = choose(np.flatnonzero(operand[own] & rest[others]).tolist())
        lengths.append(int(own[split]))
        remaining = int(others[split])
    parts = tuple(
        plan(ingredient.q, ingredient.size, own_length, choose)
        for ingredient, own_length in zip(rule.ingredients, [*lengths, remaining], strict=False)
        if own_length
    )
    return Plan(q, size, length, rule, parts)


class _Reach:
    """The lengths of one q and size, and those of each rule."""

    def __init__(self, q: int, size: int) -> None:
        self.q, self.size, self.lengths = q, size, flagged([])
        given: dict[Rule, Flags] = {}
        # Some rules take a shorter set of this very size, and are applied until they add nothing.
        feeding_back = [r for r in rules(q, size) if any(map(self.is_own, r.ingredients))]
        pending, count = list(rules(q, size)), 0
        while pending:
            for rule in pending:
                given[rule] = functools.reduce(rule.arithmetic.combined, self.operands(rule))
                self.lengths |= given[rule]
            count, before = int(self.lengths.sum()), count
            pending = feeding_back if count > before else []
        self.by_rule = list(given.items())
        self.lengths.flags.writeable = False

    def is_own(self, ingredient: Ingredient) -> bool:
        return (ingredient.q, ingredient.size) == (self.q, self.size)

    def operands(self, rule: Rule) -> list[Flags]:
        """Return the lengths that each ingredient may have, and then the rule's own."""
        operands = []
        for each in rule.ingredients:
            flags = (self if self.is_own(each) else _reach(each.q, each.size)).lengths.copy()
            flags[0] = True
            flags[: each.least_length] = False
            operands.append(flags)
        return [*operands, flagged(rule.lengths)] if rule.lengths else operands


_reach = functools.lru_cache(maxsize=128)(_Reach)
