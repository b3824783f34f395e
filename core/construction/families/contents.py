"""The classes of a family: all of them, or a sample."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from golaysets.core.construction.factoring import atom_radix
from golaysets.core.construction.families.labelling import find_families
from golaysets.core.construction.families.symmetries import digit_tables
from golaysets.core.construction.forms import (
    Forms,
    join_stems,
    least_affine_images,
    normal_forms,
    split_stems,
)
from golaysets.core.construction.labels import Spelling
from golaysets.core.construction.least_forms import class_members, least_forms, paths_per_class
from golaysets.core.construction.sweep import sweep
from golaysets.core.sequences.affine import linear_part
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import (
    Array,
    Exponents,
    Integers,
    digits,
    distinct_rows,
    exponents,
    row_keys,
    sort_rows,
)
from golaysets.core.support.drawing import Drawing
from golaysets.core.support.errors import TooLargeError

_MOST_NODE_ENTRIES, _SETS_AT_ONCE, _DRAWS_AT_ONCE = 2**25, 2**16, 256


def _seeds(form: Forms) -> tuple[Forms, list[int]]:
    """Return forms from which moves within digits reach the whole family, each with a weight."""
    orbits = find_families(form.space, form.sequences()).orbits
    orbits = orbits.take(distinct_rows(*orbits.least.parts())[0])
    members, owners = class_members(orbits.least, least_forms(orbits.least)[1])
    on_path = (members.parts()[0] == form.parts()[0]).all(axis=1)  # these include the variants
    owners, sets = owners[on_path], orbits.sets()
    counts = np.bincount(owners).tolist()
    return members.take(on_path), [
        sets[k] * math.lcm(*counts) // counts[k] for k in owners.tolist()
    ]


def _moved(forms: Forms, paths: Array, signs: Array, maps: Array, offsets: Array) -> Forms:
    """Apply to each form a sign, and for each digit a symmetry and an offset [K, n, N]."""
    matrices = forms.matrices()[:, 1:]
    columns = np.concatenate([maps[:, 1:], np.sort(maps[:, :1], axis=2)], axis=1)
    matrices = np.take_along_axis(matrices, maps[:, :, :, None], axis=2)
    matrices = np.take_along_axis(matrices, columns[:, :, None, :], axis=3)
    matrices = signs[:, None, None, None] * matrices + offsets[..., None]
    return normal_forms(forms.space, paths, np.zeros_like(maps[:, 0]), matrices)


def _linear_functions(space: Space, ranks: Integers) -> Exponents:
    atoms = digit_tables(space.size).atoms
    return exponents(digits(ranks, space.q, atoms.shape[1]) @ atoms.T, space.q)


def _as_nodes(forms: Forms) -> Forms:
    space, radix = forms.space, atom_radix(forms.space.size)
    paths, stems, ends = forms.parts()
    cores, offsets = split_stems(stems)
    stems = join_stems(cores, exponents(offsets - linear_part(offsets, radix), space.q))
    return Forms.of(space, paths, stems, least_affine_images(ends, space.q, radix))


def _all_nodes(form: Forms) -> Forms:
    """Return every node of a family, sorted. The moves on one digit after another make them all."""
    space, maps = form.space, digit_tables(form.space.size).maps
    nodes = _as_nodes(_seeds(form)[0])
    for digit in range(-1, space.n):
        parts: dict[bytes, tuple[Exponents, ...]] = {}
        for choice in range(2 if digit < 0 else len(maps)):
            chosen = np.tile(maps[0], (len(nodes), space.n, 1))
            if digit >= 0:
                chosen[:, digit] = maps[choice]
            signs = np.full(len(nodes), -1 if digit < 0 and choice else 1)
            moved = _as_nodes(_moved(nodes, nodes.parts()[0], signs, chosen, 0 * chosen)).parts()
            parts.update(zip(row_keys(*moved).tolist(), zip(*moved, strict=True), strict=True))
            if len(parts) * space.n * space.size**2 > _MOST_NODE_ENTRIES:
                raise TooLargeError(
                    "this family is too large to list; draw from it with --sample K"
                )
        ordered = (parts[key] for key in sorted(parts))
        nodes = Forms.of(space, *map(np.array, zip(*ordered, strict=True)))
    return nodes


def family_classes(form: Forms) -> Iterator[tuple[Forms, Integers]]:
    """Yield each class of a family once, by its least form, with its multiplicity."""
    space, nodes = form.space, _all_nodes(form)
    per_digit = space.q ** len(digit_tables(space.size).units)
    functions = _linear_functions(space, np.arange(per_digit))
    step, offsets = max(1, _SETS_AT_ONCE // per_digit), per_digit ** (space.n - 1)
    for path in itertools.permutations(range(space.n)):
        if paths_per_class(space) == 2 and path[0] > path[-1]:
            continue
        for stem, end in zip(nodes.stems, nodes.ends, strict=True):
            ends = sort_rows(exponents(end + functions[:, None], space.q))
            ends = ends[distinct_rows(ends)[0]]
            cores, bare = split_stems(stem[None])
            for start in range(0, offsets, step):
                ranks = start + np.arange(min(step, offsets - start))
                added = exponents(bare + functions[digits(ranks, per_digit, space.n - 1)], space.q)
                stems = join_stems(np.repeat(cores, len(ranks), axis=0), added)
                yield sweep(space, np.tile(np.array(path, np.int16), (len(ranks), 1)), stems, ends)


def family_sample(
    form: Forms, sets: int, count: int, seed: int
) -> Iterator[tuple[Forms, Integers]]:
    """Draw from a family of so many `sets` until `count` classes are met, or all of them."""
    space, source = form.space, Drawing(seed)
    seeds, weights = _seeds(form)
    tables, spelling = digit_tables(space.size), Spelling(space)
    met: dict[str, int] = {}
    sets_met = 0

    def draw(bound: int, *shape: int) -> Integers:
        numbers = [source.below(bound) for _ in range(_DRAWS_AT_ONCE * math.prod(shape))]
        return np.array(numbers).reshape(_DRAWS_AT_ONCE, *shape)

    while len(met) < count and sets_met < sets:
        shares = [weight / max(weights) for weight in weights]
        starts = seeds.take(np.array(source.weighted(shares, _DRAWS_AT_ONCE)))
        paths = np.array([source.shuffled(space.n) for _ in range(_DRAWS_AT_ONCE)])
        maps = tables.maps[draw(len(tables.maps), space.n)]
        offsets = _linear_functions(space, draw(space.q ** len(tables.units), space.n))
        least, multiplicities = least_forms(_moved(starts, paths, 1 - 2 * draw(2), maps, offsets))
        fresh = []
        for index, label in enumerate(spelling.labels(least)):
            if label not in met and len(met) < count:
                met[label] = int(multiplicities[index])
                sets_met += met[label]
                fresh.append(index)
        yield least.take(np.array(fresh, np.int64)), multiplicities[fresh]
