"""Which class is a user's set in, and who knows it? No catalog and no enumeration."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from golaysets.core.anf import set_degrees
from golaysets.core.arrays import Exponents, Integers, distinct_rows, exponents
from golaysets.core.butson import butson_classes, can_classify
from golaysets.core.classes import least_forms
from golaysets.core.errors import TooLargeError
from golaysets.core.factoring import PRESENTED, REASONS, present
from golaysets.core.families.labelling import family_labels
from golaysets.core.families.moves import family_moves
from golaysets.core.forms import Forms, lone_form
from golaysets.core.given import GivenSet
from golaysets.core.kinds import novelty
from golaysets.core.labels import Spelling, spelt_form
from golaysets.core.moves import Move
from golaysets.core.recipe import Recipe, trusted_recipe
from golaysets.core.space import MAX_LENGTH, MAX_Q, MAX_SIZE, Space, exact_log
from golaysets.core.verification import Verdict, alike_sets, smaller_set, verdicts_for
from golaysets.core.witnesses import find_witnesses, splitting_witness


@dataclass(frozen=True)
class Identification:
    verdict: Verdict
    label: str | None = None  # None when no set of the class comes from the construction
    reason: str | None = None  # why there is no label
    recipe: Recipe | None = None  # the class's least; row 0 of its M is in the set's class
    multiplicity: int | None = None
    degree: int | None = None
    witnesses: dict[str, str] = field(default_factory=dict)  # for each baseline that knows it
    family: str | None = None  # a set outside the construction may still be in a family of it
    family_moves: list[Move] | None = None  # for such a set: to the family's least set

    @property
    def known(self) -> tuple[str, ...]:
        return tuple(self.witnesses)

    @property
    def new(self) -> bool | None:
        """Only a class of the construction, in an assessed space, is ever called new."""
        if self.recipe is None:
            return False if self.known else None
        return novelty(self.recipe.space, self.known)

    def as_dict(self) -> dict[str, Any]:
        """Return all of it as JSON holds it."""
        of_verdict = ("place", "complementary", "q", "size", "length")
        own = ("label", "reason", "multiplicity", "degree", "known", "new", "witnesses", "family")
        return {
            **{name: getattr(self.verdict, name) for name in of_verdict},
            **{name: getattr(self, name) for name in own},
            "recipe": self.recipe and self.recipe.as_dict(),
            "family_moves": self.family_moves and [str(move) for move in self.family_moves],
        }


def identify_sets(sets: Sequence[GivenSet]) -> list[Identification]:
    for given in sets:
        if (
            len(given.members) > MAX_SIZE
            or len(given.members[0]) > MAX_LENGTH
            or (given.q or 0) > MAX_Q
        ):
            raise TooLargeError(
                f"{given.place}: past the limits for this, which are size {MAX_SIZE}, "
                f"length {MAX_LENGTH:,} and q = {MAX_Q}; `golaysets verify` goes further"
            )
    verdicts, results = verdicts_for(sets), {}
    for indices in alike_sets(sets):
        first = verdicts[indices[0]]
        if first.q is None or first.length is None:
            results.update({index: _irregular(sets[index], verdicts[index]) for index in indices})
            continue
        members = np.array([sets[index].members for index in indices], np.int16)
        found = _regular(members, first.q, [verdicts[index] for index in indices])
        results.update(zip(indices, found, strict=True))
    return [results[index] for index in range(len(sets))]


def locate(space: Space, sets: Exponents) -> tuple[Forms, Integers, Integers]:
    """Return the least forms and multiplicities of the sets that have one, and all progress."""
    if space.n == 0:
        count = len(sets)
        return (
            lone_form(space).take(np.zeros(count, int)),
            np.ones(count, int),
            np.full(count, PRESENTED),
        )
    found = present(space, sets, radix=space.size)
    # With whole digits for atoms, a presentation's list of atoms is its path.
    forms = replace(found.forms, paths=found.atoms).take(
        np.unique(found.owners, return_index=True)[1]
    )
    return (*least_forms(forms), found.progress)


def space_or_reason(q: int, size: int, length: int) -> Space | str:
    if size < 2 or exact_log(length, size) is None:
        return f"its length {length} is no power of its size {size}"
    if length == 1 and not (can_classify(q, size) and butson_classes(q, size)):
        return f"golaysets has no Butson matrix with q = {q} and size {size}"
    return Space(q, size, length)


def _irregular(given: GivenSet, verdict: Verdict) -> Identification:
    if not verdict.complementary:
        return Identification(verdict, reason="it is not complementary")
    part = smaller_set(given) if verdict.size >= 4 else 0
    return Identification(
        verdict,
        reason="its members differ in length" if verdict.q else "its entries are no roots of unity",
        witnesses={"reducible": splitting_witness(part, verdict.size)} if part else {},
    )


def _regular(members: Exponents, q: int, verdicts: list[Verdict]) -> Iterator[Identification]:
    _, size, length = members.shape
    has_degree = exact_log(length, 2) is not None
    degrees = set_degrees(members, q).tolist() if has_degree else [None] * len(members)
    golay = exponents(members[[verdict.complementary for verdict in verdicts]], q)
    witnesses, places = (
        iter(find_witnesses(golay, q)),
        _places(golay, space_or_reason(q, size, length)),
    )
    for verdict, degree in zip(verdicts, degrees, strict=True):
        if verdict.complementary:
            yield Identification(verdict, degree=degree, witnesses=next(witnesses), **next(places))
        else:
            yield Identification(verdict, degree=degree, reason="it is not complementary")


def _places(sets: Exponents, space: Space | str) -> Iterator[dict[str, Any]]:
    """Yield for each Golay set the fields that say where in the construction it lies."""
    if isinstance(space, str):
        yield from ({"reason": space} for _ in sets)
        return
    forms, multiplicities, progress = locate(space, sets)
    recipes = (
        trusted_recipe(space.q, *each)
        for each in zip(forms.parts()[0], forms.matrices(), strict=True)
    )
    classes = zip(Spelling(space).labels(forms), recipes, multiplicities.tolist(), strict=True)
    # One set stands for each class of the construction, as a file often repeats them.
    inside = progress == PRESENTED
    first, class_of = distinct_rows(*forms.parts())
    of_classes = np.array(family_labels(space, forms.take(first).sequences()), object)
    families = np.empty(len(sets), object)
    families[inside], families[~inside] = of_classes[class_of], family_labels(space, sets[~inside])
    for members, reached, family in zip(sets, progress.tolist(), families, strict=True):
        if reached == PRESENTED:
            fields = dict(zip(("label", "recipe", "multiplicity"), next(classes), strict=True))
        else:
            fields = {
                "reason": f"whichever members are conjugated and reversed, {REASONS[reached]}"
            }
            if family:
                fields["family_moves"] = family_moves(
                    space, members, spelt_form(family).sequences()[0]
                )
        yield fields | {"family": family}
