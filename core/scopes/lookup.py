"""From a label to its class or family, with no catalog."""

import numpy as np

from golaysets.core.construction.families.labelling import find_families
from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import Spelling, spelt_form
from golaysets.core.construction.least_forms import least_forms
from golaysets.core.construction.recipe import Recipe
from golaysets.core.scopes.construction.assessment import assess, assess_families
from golaysets.core.scopes.entry import Entry, is_small, make_entries
from golaysets.core.support.compiler import interpreted
from golaysets.core.support.errors import GolaysetsError


def checked_form(label: str) -> Forms:
    """Return the form that a label spells, once it is seen to be a set of the construction."""
    form = spelt_form(label)
    if form.space.n:
        matrices = form.matrices()[0]
        try:
            if np.any(form.stems >= form.space.q) or np.any(form.ends >= form.space.q):
                raise GolaysetsError("an entry is not below q")
            Recipe(form.space.q, form.paths[0], matrices)
        except GolaysetsError:
            raise GolaysetsError(f"unknown label {label[:80]!r}: it spells no recipe") from None
    return form


def lookup(label: str) -> Entry:
    """Return the class or the family that a label names, worked out from the label alone."""
    form, is_family = checked_form(label), label[0] in "fF"
    space = form.space
    if is_family and not space.n:
        raise GolaysetsError(f"unknown label {label!r}: length 1 has no families")
    with interpreted(is_small(space)):
        if is_family:
            found = find_families(space, form.sequences())
            least, (kinds, _) = found.least, assess_families(found.least, found.sets)
        else:
            least, multiplicities = least_forms(form)
            kinds, _ = assess(least, multiplicities)
    (proper,) = Spelling(space, families=is_family).labels(least)
    if proper.lower() != label.lower():
        raise GolaysetsError(f"unknown label {label[:80]!r}: its set belongs to {proper}")
    return make_entries([proper], least, kinds, [(None, None)])[0]
