"""The paper's sets as a scope."""

import itertools
from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np

from golaysets.core.construction.forms import Forms
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.construction.codec import FormCodec
from golaysets.core.scopes.kinds import Kind
from golaysets.core.scopes.scope import Scope, Sets
from golaysets.core.sequences.space import Space, exact_log
from golaysets.core.support.arrays import Exponents, Integers
from golaysets.core.support.errors import GolaysetsError


class Construction(Scope):
    name = "construction"
    holds = "the construction's sets"
    grounds = "the multiplicities add up to the closed formula"
    meaning_of_new = "q is even, the size is a power of 2"

    def check(self, census: Census) -> None:
        space = census.space
        try:
            n = space.n
        except GolaysetsError as error:
            raise GolaysetsError(f"{error}. The scope `all` has sets of any length") from None
        if census.level == "families" and not n:
            raise GolaysetsError(f"{space}: length 1 has no families")

    def lengths(self, size: int, most: int) -> Sequence[int]:
        return [size**n for n in range(1, most.bit_length()) if size**n <= most]

    def codec(self, census: Census) -> FormCodec:
        return FormCodec(census)

    def origin(self, kind: Kind) -> str:
        return self.name

    def origins(self, space: Space) -> tuple[str, ...]:
        return (self.name,)

    def total_sets(self, space: Space) -> int | None:
        from golaysets.core.butson import can_classify, dephased_total
        from golaysets.core.construction.choices import count_sets

        if space.n == 0:
            return 1
        if not can_classify(space.q, space.size):
            return None
        return count_sets(space, dephased_total(space.q, space.size))

    def why_empty(self, space: Space) -> str | None:
        from golaysets.core.butson.limits import is_ruled_out

        return "there is no such Butson matrix" if is_ruled_out(space.q, space.size) else None

    def stages(self, space: Space) -> int:
        return space.n

    def recipes(self, sets: Sets) -> tuple[Exponents, Exponents]:
        forms = cast(Forms, sets)
        return forms.paths[forms.stem_of], forms.matrices()

    def labels_of(self, census: Census, sets: Exponents) -> list[str | None]:
        from golaysets.core.construction.factoring import PRESENTED, locate
        from golaysets.core.construction.families.labelling import family_labels

        if census.level == "families":
            return family_labels(census.space, sets)
        forms, _, progress = locate(census.space, sets)
        labels = iter(self.codec(census).spelling.labels(forms))
        return [next(labels) if reached == PRESENTED else None for reached in progress.tolist()]

    def batch_of(self, census: Census, sets: Exponents) -> Batch:
        from golaysets.core.construction.factoring import locate
        from golaysets.core.scopes.construction.batching import class_batch, family_batch

        if census.level == "families":
            return family_batch(census.space, sets)
        return class_batch(*locate(census.space, sets)[:2])

    def reassessed(self, batch: Batch) -> Batch:
        from golaysets.core.scopes.construction.batching import reassessed_batch

        return reassessed_batch(batch)

    def expanded(self, batch: Batch) -> Iterator[tuple[Integers, Sets]]:
        from golaysets.core.construction.least_forms import class_members

        multiplicities = np.array([kind.multiplicity for kind in batch.kinds])[batch.kind_of]
        step = max(1, 2**16 // (int(multiplicities.max()) * batch.census.space.q))
        for start in range(0, len(batch), step):
            part = slice(start, start + step)
            forms = self.codec(batch.census).sets(batch.take(part))
            members, owners = class_members(forms, multiplicities[part])
            yield start + owners, members

    def family_batches(
        self, space: Space, member: Exponents, sample: int | None, seed: int
    ) -> Iterator[Batch]:
        from golaysets.core.construction.families.contents import family_classes, family_sample
        from golaysets.core.construction.families.labelling import find_families
        from golaysets.core.scopes.construction.batching import class_batch

        if exact_log(space.length, space.size):
            family = find_families(space, member[None])
            for sets in family.sets:  # one, or none outside the construction
                form = Forms.of(space, *family.least.parts())
                found = family_sample(form, sets, sample, seed) if sample else family_classes(form)
                yield from itertools.starmap(class_batch, found)

    def family_radix(self, space: Space) -> int | None:
        from golaysets.core.construction.factoring import atom_radix

        return atom_radix(space.size) if space.n else None
