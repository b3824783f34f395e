"""A codebook: its figures, and bits to codewords and back."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaysets.core.codebook.distances import table_distances, whole_distances
from golaysets.core.codebook.numbering import Numbering
from golaysets.core.codebook.old_sequences import are_old, count_old
from golaysets.core.sequences.pmepr import TOLERANCE, checked_cap, peak_ratios
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import Space, exact_log
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers, exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

_MOST_TABLE_ENTRIES, _ENTRIES_AT_ONCE = 2**27, 2**20


class Codebook:
    """All members of a space's sets, or those whose PMEPR is at most `max_pmepr`.

    Each OFDM symbol carries `bits` bits, which choose among the first 2^bits sequences.

    >>> book = Codebook(q=4, size=4, length=16)
    >>> book.sequences, book.bits
    (393216, 18)
    >>> book.decode(book.encode([[1, 0] * 9])).tolist() == [[1, 0] * 9]
    True
    """

    def __init__(self, q: int, size: int, length: int, max_pmepr: float | None = None) -> None:
        self._space = Space(q, size, length)
        self._numbering = Numbering(self._space)
        self.max_pmepr = None if max_pmepr is None else checked_cap(max_pmepr)
        # With a cap: the numbers of the sequences that pass, less their last field, the constant.
        self._table = (
            None if (self.max_pmepr or size) >= size else self._passing(self.max_pmepr or 0)
        )
        self.sequences: int = self._numbering.count if self._table is None else len(self._table) * q
        self.bits: int = max(self.sequences.bit_length() - 1, 0)
        self.rate: float = self.bits / (length * math.log2(q))

    def encode(self, bits: ArrayLike) -> Array:
        """Return the complex codeword [..., length] for each row of bits [..., bits]."""
        rows = self._checked(bits, self.bits, "bits")
        if not np.isin(rows, (0, 1)).all():
            raise GolaysetsError("bits must be 0 or 1")
        numbers = (
            rows.reshape(-1, self.bits).astype(np.int64).astype(self._weights.dtype) @ self._weights
        )
        if self._table is not None:
            numbers = (
                self._table[numbers // self._space.q] * self._space.q + numbers % self._space.q
            )
        words = complex_values(self._sequences(numbers), self._space.q)
        return words.reshape(*rows.shape[:-1], self._space.length)

    def decode(self, codewords: ArrayLike) -> Array:
        """Return the bits of each codeword. Symbols are rounded to the nearest root, no more."""
        numbers, is_codeword = self._numbers(codewords)
        if not is_codeword.all():
            raise GolaysetsError(
                f"word {np.argmin(is_codeword)} is no codeword; `contains` tells which are"
            )
        bits = (numbers[:, None] // self._weights % 2).astype(np.uint8)
        return bits.reshape(*is_codeword.shape, self.bits)

    def contains(self, codewords: ArrayLike) -> Flags:
        """Tell which words `encode` can give, once their symbols are rounded."""
        return self._numbers(codewords)[1]

    def figures(self) -> dict[str, Any]:
        """Return what `golaysets codebook --json` prints."""
        q, length = self._space.q, self._space.length
        has_standard = q % 2 == 0 and length > 1 and exact_log(length, 2) is not None
        return {
            **vars(self._space),
            "max_pmepr": self.max_pmepr,
            **self._code_figures(),
            "old": self._count_old(),
            "davis_jedwab": Codebook(q, 2, length)._code_figures() if has_standard else None,
        }

    def _code_figures(self) -> dict[str, Any]:
        distances: tuple[int | None, int | None] = whole_distances(self._space)
        exact = True
        if self._table is not None:
            distances, exact = (
                table_distances(self._space, self._tabled)
                if self.sequences
                else ((None, None), True)
            )
        figures = {"sequences": self.sequences, "bits": self.bits, "rate": self.rate}
        bounds = [] if exact else ["hamming", "lee"]
        return figures | {"hamming": distances[0], "lee": distances[1], "lower_bounds": bounds}

    def _count_old(self) -> int | None:
        space = self._space
        if not space.assessed:
            return None
        if space.size == 2 or not self.sequences:
            return self.sequences
        if self._table is None:
            return count_old(space, self._numbering.dephased)
        return int(are_old(space, self._tabled).sum()) * space.q

    @cached_property
    def _tabled(self) -> Exponents:
        assert self._table is not None
        return self._sequences(self._table * self._space.q)

    @cached_property
    def _weights(self) -> Array:
        kind = np.int64 if self._numbering.count < 2**63 else object
        return np.array([1 << place for place in reversed(range(self.bits))], kind)

    def _passing(self, cap: float) -> Integers:
        q, length = self._space.q, self._space.length
        count, step = self._numbering.count // q, max(1, _ENTRIES_AT_ONCE // length)
        if count * length > _MOST_TABLE_ENTRIES:
            raise TooLargeError(
                f"a cap needs a table, and {self._space} has too many sequences for one. "
                f"With no cap, every PMEPR is at most {self._space.size}"
            )
        parts = (np.arange(start, min(start + step, count)) for start in range(0, count, step))
        return np.concatenate(
            [p[peak_ratios(self._sequences(p * q), q) <= cap + TOLERANCE] for p in parts]
        )

    def _sequences(self, numbers: Array) -> Exponents:
        parts = np.array_split(numbers, len(numbers) * self._space.length // _ENTRIES_AT_ONCE + 1)
        return np.concatenate([self._numbering.sequences(self._numbering.fields(p)) for p in parts])

    def _checked(self, values: ArrayLike, width: int, what: str) -> Array:
        if not self.sequences:
            raise GolaysetsError(f"no sequence has a PMEPR of at most {self.max_pmepr}")
        try:
            rows = np.asarray(values)
        except ValueError:
            raise GolaysetsError(f"give rows of {width} {what}, all of one length") from None
        if (
            rows.dtype.kind not in "biufc"
            or rows.shape[-1:] != (width,)
            or not np.isfinite(rows).all()
        ):
            raise GolaysetsError(f"give rows of {width} {what}, not an array of shape {rows.shape}")
        return rows

    def _numbers(self, codewords: ArrayLike) -> tuple[Array, Flags]:
        q, length = self._space.q, self._space.length
        words = self._checked(codewords, length, "symbols")
        sequences = exponents(np.rint(np.angle(words) * q / math.tau).astype(np.int64), q).reshape(
            -1, length
        )
        numbers = self._numbering.numbers(self._numbering.read(sequences))
        is_codeword = (self._sequences(numbers) == sequences).all(axis=1)
        is_codeword &= words.reshape(-1, length).all(axis=1)  # 0 is near no root
        if self._table is not None:
            places = np.searchsorted(self._table, numbers // q) % len(self._table)
            is_codeword &= self._table[places] == numbers // q
            numbers = places * q + numbers % q
        return numbers, (is_codeword & (numbers <= 2**self.bits - 1)).reshape(words.shape[:-1])
