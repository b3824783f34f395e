"""From forms to a batch: sort, drop repeats, verify what is left, and assess it."""

import numpy as np

from golaysets.core.construction.families.labelling import find_families
from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import Spelling
from golaysets.core.construction.packed import first_failure
from golaysets.core.scopes.batch import Batch, Census
from golaysets.core.scopes.construction.assessment import assess, assess_families
from golaysets.core.scopes.kinds import Kind
from golaysets.core.support.arrays import Integers, distinct_tuples
from golaysets.core.support.errors import GolaysetsError


def class_batch(least: Forms, multiplicities: Integers) -> Batch:
    """Return the classes that have these least forms."""
    census = Census(least.space)
    if not len(least):
        return Batch.empty(census)
    prefixes, prefix_of, tails, order = _in_order(census, least)
    return _narrow(
        census, prefixes, prefix_of, tails, *assess(least.take(order), multiplicities[order])
    )


def family_batch(forms: Forms) -> Batch:
    """Return the families of any sets of the construction."""
    census = Census(forms.space, "families")
    if not len(forms):
        return Batch.empty(census)
    found = find_families(forms.space, forms.sequences())
    prefixes, prefix_of, tails, order = _in_order(census, found.least)
    kinds = assess_families(found.least.take(order), np.array(found.sets, object)[order].tolist())
    return _narrow(census, prefixes, prefix_of, tails, *kinds)


def _in_order(
    census: Census, forms: Forms
) -> tuple[list[str], Integers, Integers, Integers | slice]:
    prefixes, prefix_of, tails = census.spelling().split(forms)
    rises = np.diff(prefix_of)
    order: Integers | slice = slice(None)
    if not ((rises > 0) | ((rises == 0) & (np.diff(tails) > 0))).all():
        order = distinct_tuples(prefix_of, np.unique(tails, return_inverse=True)[1])[0]
    _verify(forms.take(order))
    return prefixes, prefix_of[order], tails[order], order


def _verify(forms: Forms) -> None:
    failure = first_failure(forms)
    if failure is not None:
        (label,) = Spelling(forms.space).labels(forms.take(np.array([failure])))
        raise GolaysetsError(
            f"the set {label} failed verification, so the search stopped and did not store it. "
            "This is a fault in golaysets or in the machine: please report it"
        )


def _narrow(
    census: Census,
    prefixes: list[str],
    prefix_of: Integers,
    tails: Integers,
    kinds: list[Kind],
    kind_of: Integers,
) -> Batch:
    """The parent must read a batch from a pipe, on a core that a worker could use."""
    prefix_of = prefix_of.astype(np.min_scalar_type(-len(prefixes)))
    return Batch(
        census, prefixes, prefix_of, tails, kinds, kind_of.astype(np.min_scalar_type(-len(kinds)))
    )
