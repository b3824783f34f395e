"""Working out the kinds of many classes at once."""

from collections.abc import Sequence

import numpy as np

from golaysets.core.baselines.formulas import match_formulas
from golaysets.core.baselines.names import BUTSON, REDUCIBLE, baseline_names
from golaysets.core.baselines.screening import reducible_forms
from golaysets.core.baselines.splitting import smaller_sets
from golaysets.core.butson import class_numbers
from golaysets.core.construction.factoring import atom_radix
from golaysets.core.construction.forms import Forms, least_affine_images, split_stems
from golaysets.core.scopes.kinds import Kind
from golaysets.core.sequences.affine import linear_part
from golaysets.core.sequences.anf import set_degrees
from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import (
    Flags,
    Integers,
    distinct_rows,
    distinct_tuples,
    exponents,
)


def matrix_class_numbers(forms: Forms) -> tuple[Integers, Integers]:
    """Return the classes of the cores of each stem, and of Hn for each end."""
    space = forms.space
    cores, _ = split_stems(forms.stems)
    first, chain_of = distinct_rows(cores)
    of_cores = class_numbers(cores[first].reshape(-1, space.size, space.size), space.q)
    of_ends = class_numbers(forms.ends.transpose(0, 2, 1), space.q)
    return of_cores.reshape(len(first), space.n - 1)[chain_of], of_ends


def assess(
    forms: Forms, multiplicities: Integers, reducible: Flags | None = None
) -> tuple[list[Kind], Integers]:
    """Return the distinct kinds among classes, given by their least forms, and each one's kind."""
    return _assess(forms, multiplicities, reducible, as_families=False)


def _assess(
    forms: Forms, multiplicities: Integers, reducible: Flags | None, as_families: bool
) -> tuple[list[Kind], Integers]:
    space = forms.space
    if space.n == 0:
        return [Kind(1, 0, (), None, ())], np.zeros(len(forms), np.int64)
    verdicts, verdict_of = _judge_cosets(forms, as_families)
    reducible = reducible_forms(forms) if reducible is None else reducible
    of_cores, of_ends = matrix_class_numbers(forms)
    places, kind_of = distinct_tuples(
        multiplicities,
        verdict_of,
        reducible,
        distinct_tuples(np.zeros(len(of_cores), np.int64), *of_cores.T)[1][forms.stem_of],
        of_ends[forms.end_of],
    )
    butson = BUTSON if space.n == 1 else 0  # there a set is the columns of H1
    kinds = []
    for place in places.tolist():
        degree, known, old_members = verdicts[verdict_of[place]]
        names = baseline_names(known | butson | (REDUCIBLE if reducible[place] else 0))
        classes = (*of_cores[forms.stem_of[place]].tolist(), int(of_ends[forms.end_of[place]]))
        kinds.append(Kind(int(multiplicities[place]), degree, names, old_members, classes))
    return kinds, kind_of


def _judge_cosets(
    forms: Forms, as_families: bool
) -> tuple[list[tuple[int | None, int, int | None]], Integers]:
    """Work out degree, formulas and old members once for each coset of the affine offsets."""
    space = forms.space
    if exact_log(space.length, 2) is None:
        return [(None, 0, None)], np.zeros(len(forms), np.int64)
    cores, offsets = split_stems(forms.stems)
    stem_cosets = distinct_rows(cores, exponents(offsets - linear_part(offsets, 2), space.q))[1]
    end_cosets = distinct_rows(least_affine_images(forms.ends, space.q, radix=2))[1]
    # π only renames the variables, so it plays no part.
    places, coset_of = distinct_tuples(stem_cosets[forms.stem_of], end_cosets[forms.end_of])
    sets = forms.take(places).sequences()
    degrees = set_degrees(sets, space.q)
    if not space.assessed:
        return [(degree, 0, None) for degree in degrees.tolist()], coset_of
    found = match_formulas(sets, space.q, as_families=as_families, from_recipes=True)
    table = np.stack([degrees, found.known, found.paths.old_members], axis=1)
    distinct, verdict_of = np.unique(table, axis=0, return_inverse=True)
    return [tuple(row) for row in distinct.tolist()], verdict_of[coset_of]


def assess_families(least: Forms, sets: list[int]) -> tuple[list[Kind], Integers]:
    """Like `assess`. A family's multiplicity may pass 2^63, and it must split as arrays."""
    space = least.space
    sizes, size_of = np.unique(np.array(sets, object), return_inverse=True)
    reducible = smaller_sets(least.sequences(), space.q, atom_radix(space.size)) != 0
    kinds, kind_of = _assess(least, size_of, reducible, as_families=True)
    return [kind._replace(multiplicity=sizes[kind.multiplicity]) for kind in kinds], kind_of


def reassess(
    forms: Forms, kinds: Sequence[Kind], kind_of: Integers, as_families: bool
) -> tuple[list[Kind], Integers]:
    """Decide the baselines of stored entries again. `reducible` and all else are kept."""
    if forms.space.n == 0:
        return [kind.built_in() for kind in kinds], kind_of
    verdicts, verdict_of = _judge_cosets(forms, as_families)
    places, new_of = distinct_tuples(kind_of, verdict_of)
    found = []
    for place in places.tolist():
        old, (_, known, old_members) = kinds[kind_of[place]], verdicts[verdict_of[place]]
        known |= BUTSON * (forms.space.n == 1) | REDUCIBLE * ("reducible" in old.known)
        found.append(old._replace(known=baseline_names(known), old_members=old_members))
    return found, new_of
