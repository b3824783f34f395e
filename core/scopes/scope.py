"""What a source of sets must tell the catalog. No other room asks which scope it holds."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias

from golaysets.core.scopes.kinds import Kind
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers

if TYPE_CHECKING:
    from golaysets.core.scopes.batch import Batch
    from golaysets.core.scopes.census import Census

Level: TypeAlias = Literal["classes", "families"]
Tail: TypeAlias = int | bytes


class Sets(Protocol):
    """Many sets of one space, in whatever shape suits their scope."""

    @property
    def space(self) -> Space: ...

    def sequences(self) -> Exponents: ...


class Codec(ABC):
    """How the labels of one census are stored: as a block's *prefix*, and a row's *tail*."""

    tail_digits = 0  # of an integer tail, for the SQL views
    tail_as_text: str  # SQL for one tail in the text that `parsed` reads, with {} for its column
    # If so, the tail alone gives a label's place in the order, and blocks are merged to read.
    interleaved: bool

    @abstractmethod
    def key(self, label: str) -> tuple[str | None, Tail]:
        """Return a label's prefix and tail. A prefix of None stands for any block."""

    @abstractmethod
    def labels(self, batch: Batch) -> Array:
        """Return the labels as rows of ASCII codes."""

    @abstractmethod
    def sets(self, batch: Batch) -> Sets: ...

    @abstractmethod
    def values(self, tails: Array) -> list[Any]:
        """Return a batch's tails as the database takes them."""

    @abstractmethod
    def tails(self, values: Sequence[Any]) -> Array:
        """Undo `values`."""

    @abstractmethod
    def among(self, tails: Array, values: Sequence[Any]) -> Flags:
        """Tell which tails are among some that the database gave."""

    @abstractmethod
    def parsed(self, text: str) -> Array:
        """Return the tails in a text, which parts them with commas."""

    @abstractmethod
    def words(self, tails: Array) -> Array:
        """Return 64 bits for each tail, for checksums."""


class Scope(ABC):
    """A query must start quickly, so the methods that do mathematics import it themselves."""

    name: str
    holds: str  # its sets in a class, in words
    grounds: str  # what "complete" rests on
    meaning_of_new: str  # what makes a class assessed
    columns: tuple[str, ...] = ()  # the fields that its rows have after all others

    @abstractmethod
    def check(self, census: Census) -> None:
        """Refuse a census that has no meaning here."""

    @abstractmethod
    def lengths(self, size: int, most: int) -> Sequence[int]:
        """Return the lengths from 2 up to `most` at which it may have sets."""

    @abstractmethod
    def codec(self, census: Census) -> Codec: ...

    @abstractmethod
    def origin(self, kind: Kind) -> str | None: ...

    @abstractmethod
    def origins(self, space: Space) -> tuple[str, ...]:
        """Return the origins that its classes may have."""

    def total_sets(self, space: Space) -> int | None:
        """Return how many sets the space holds, if a formula says."""
        return None

    def ordered_sets(self, space: Space, counts: Iterable[tuple[Kind, int]]) -> int | None:
        """Count sets with every order and all constants, where the literature does."""
        return None

    def why_empty(self, space: Space) -> str | None:
        """Say why a space holds none of its sets, if that needs no search."""
        return None

    def stages(self, space: Space) -> int | None:
        """Return how many matrix classes an entry has, or None if entries have no recipe."""
        return None

    def recipes(self, sets: Sets) -> tuple[Exponents, Exponents] | None:
        """Return each set's permutation and matrices."""
        return None

    @abstractmethod
    def labels_of(self, census: Census, sets: Exponents) -> Sequence[str | None]:
        """Return the label that each Golay set would have in a census, or None."""

    @abstractmethod
    def batch_of(self, census: Census, sets: Exponents) -> Batch:
        """Return the entries that some Golay sets fall in, leaving out those beyond the scope."""

    @abstractmethod
    def reassessed(self, batch: Batch) -> Batch:
        """Return the same rows with the verdicts of today's baselines, and of no lists."""

    @abstractmethod
    def expanded(self, batch: Batch) -> Iterator[tuple[Integers, Sets]]:
        """Yield all its sets in some classes, each with the index of its class."""

    @abstractmethod
    def family_batches(
        self, space: Space, member: Exponents, sample: int | None, seed: int
    ) -> Iterator[Batch]:
        """Yield its classes in the family of one set: all, or a sample."""

    @abstractmethod
    def family_radix(self, space: Space) -> int | None:
        """Return the radix of the digits that family moves act on, if there are families."""

    def outside_sets(
        self, census: Census, seed: int, prefixes: Collection[str]
    ) -> Iterator[tuple[str, Exponents]]:
        """Yield sets that a complete census must hold, with how they were made.

        `prefixes` are those of its blocks. A scope with a formula needs no such test.
        """
        yield from ()
