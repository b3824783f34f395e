"""The two scopes whose entries have plain labels."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from golaysets.core.equivalence.invariants import class_sets
from golaysets.core.equivalence.plain_labels import plain_labels
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.kinds import Kind
from golaysets.core.scopes.scope import Scope, Sets
from golaysets.core.scopes.wider.codec import PlainCodec, PlainSets
from golaysets.core.sequences.origin_names import ORIGINS
from golaysets.core.sequences.primes import prime_radix
from golaysets.core.sequences.space import Space, exact_log
from golaysets.core.support.arrays import Exponents, Integers
from golaysets.core.support.errors import GolaysetsError, TooLargeError

_MOST_EXPANDED_ENTRIES = 2**27


class _Wider(Scope):
    holds = "the sets"
    meaning_of_new = (
        "q is even, the size is a power of 2, the origin is construction (or else paraunitary or "
        "turned, with a size from 4 and a greater length that is a power of 2)"
    )
    columns = ("scope", "origin")
    widest_origin: str

    def codec(self, census: Census) -> PlainCodec:
        return PlainCodec(census)

    def origin(self, kind: Kind) -> str | None:
        return kind.origin

    def origins(self, space: Space) -> tuple[str, ...]:
        first = 1 if exact_log(space.length, space.size) is None else 0
        return ORIGINS[first : ORIGINS.index(self.widest_origin) + 1]

    def labels_of(self, census: Census, sets: Exponents) -> Sequence[str | None]:
        from golaysets.core.scopes.wider.families import plain_families

        labelling = plain_families if census.level == "families" else plain_labels
        return labelling(sets, census.space.q)

    def batch_of(self, census: Census, sets: Exponents) -> Batch:
        from golaysets.core.scopes.wider.batching import plain_batch

        return self._inside(plain_batch(census, sets, shelving=0))

    def _inside(self, batch: Batch) -> Batch:
        beyond = ORIGINS[ORIGINS.index(self.widest_origin) + 1 :]
        inside = np.array([kind.origin not in beyond for kind in batch.kinds], np.bool_)
        return batch.take(inside[batch.kind_of])

    def reassessed(self, batch: Batch) -> Batch:
        from golaysets.core.scopes.wider.batching import reassessed_rows

        return reassessed_rows(batch)

    def expanded(self, batch: Batch) -> Iterator[tuple[Integers, Sets]]:
        space = batch.census.space
        each = 2 * space.q * 2**space.size * space.size * space.length
        if each > _MOST_EXPANDED_ENTRIES:
            raise TooLargeError(f"{space}: a class has too many sets to list them all")
        step = max(1, 2**21 // each)
        for start in range(0, len(batch), step):
            least = batch.take(slice(start, start + step)).sets().sequences()
            members, owners = class_sets(least, space.q)
            yield start + owners, PlainSets(space, members)

    def family_batches(
        self, space: Space, member: Exponents, sample: int | None, seed: int
    ) -> Iterator[Batch]:
        from golaysets.core.scopes.wider.families import classes_in_family

        for batch in classes_in_family(Census(space, "classes", self.name), member, sample, seed):
            if not len(inside := self._inside(batch)):
                return  # a family lies in the scope whole, or not at all
            yield inside

    def family_radix(self, space: Space) -> int | None:
        return prime_radix(space.length)


class Grown(_Wider):
    name = "grown"
    widest_origin = "turned"
    grounds = "every step was tried on all shorter grown sets; no formula gives the total"

    def lengths(self, size: int, most: int) -> Sequence[int]:
        """Each prime digit is added by steps that share out the members, so it divides the size."""
        return [n for n in range(2, most + 1) if pow(size, n.bit_length(), n) == 0]

    def check(self, census: Census) -> None:
        if census.level == "families" and not prime_radix(census.space.length):
            raise GolaysetsError(
                f"{census.space}: only a length that is a power of a prime has families"
            )

    def outside_sets(
        self, census: Census, seed: int, prefixes: Collection[str]
    ) -> Iterator[tuple[str, Exponents]]:
        from golaysets.core.scopes.wider.outside import grown_outside

        return grown_outside(census.space, seed)


class AllSets(_Wider):
    name = "all"
    widest_origin = "primitive"
    grounds = "every slice of the exhaustive search is done; no formula gives the total"

    def check(self, census: Census) -> None:
        if census.level == "families":
            raise GolaysetsError(
                "the scope `all` has no families, as most Golay sets are not complementary as "
                "arrays; the scope `grown` has"
            )

    def lengths(self, size: int, most: int) -> Sequence[int]:
        return range(2, most + 1)

    def ordered_sets(self, space: Space, counts: Iterable[tuple[Kind, int]]) -> int:
        return space.q**space.size * sum((kind.orderings or 0) * count for kind, count in counts)

    def outside_sets(
        self, census: Census, seed: int, prefixes: Collection[str]
    ) -> Iterator[tuple[str, Exponents]]:
        from golaysets.core.scopes.wider.outside import any_outside

        return any_outside(census.space, seed, prefixes)
