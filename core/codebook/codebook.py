"""A codebook: its figures, and bits to codewords and back."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaysets.core.codebook.distances import table_distances
from golaysets.core.codebook.figures import (
    bits_and_rate,
    code_figures,
    joined_figures,
    standard_figures,
)
from golaysets.core.codebook.old_sequences import are_old
from golaysets.core.codebook.whole_codes import whole_code
from golaysets.core.sequences.pmepr import TOLERANCE, checked_cap, peak_ratios
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers, exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError
from golaysets.core.support.progress import progress_meter

_MOST_TABLE_ENTRIES, _ENTRIES_AT_ONCE = 2**27, 2**20


class Codebook:
    """All members of a space's sets, or those whose PMEPR is at most `max_pmepr`.

    Each OFDM symbol carries `bits` bits, which choose among the first 2^bits sequences.
    `scope` says which sets: those of the "construction", or all that are "grown".

    >>> book = Codebook(q=4, size=4, length=16)
    >>> book.sequences, book.bits
    (393216, 18)
    >>> book.decode(book.encode([[1, 0] * 9])).tolist() == [[1, 0] * 9]
    True
    """

    def __init__(
        self,
        q: int,
        size: int,
        length: int,
        max_pmepr: float | None = None,
        *,
        scope: str = "construction",
        progress: bool = False,
    ) -> None:
        self._space, self._progress, self.scope = Space(q, size, length), progress, scope
        self.max_pmepr = None if max_pmepr is None else checked_cap(max_pmepr)
        cap = self.max_pmepr if (self.max_pmepr or size) < size else None
        if cap and scope == "grown" and (joined := joined_figures(self._space)):
            self._check_listable(joined["sequences"])  # a part of the code, and counted at once
        self._whole = whole_code(self._space, scope, progress)
        self._numbering = self._whole.numbering
        # With a cap: the numbers of the sequences that pass, less their last field, the constant.
        self._table = self._passing(cap) if cap else None
        self.sequences: int = self._numbering.count if self._table is None else len(self._table) * q
        self.bits, self.rate = bits_and_rate(self._space, self.sequences)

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
        words = complex_values(self._numbering.nth(numbers), self._space.q)
        return words.reshape(*rows.shape[:-1], self._space.length)

    def decode(self, codewords: ArrayLike, *, mark_bad: bool = False) -> Array:
        """Return the bits of each codeword. Symbols are rounded to the nearest root, no more.

        A word that is no codeword is an error, or with `mark_bad` gets −1 for every bit.

        >>> Codebook(q=2, size=2, length=4).decode([[1, 1, 1, -1], [1, 1, 1, 1]], mark_bad=True)
        array([[ 0,  0,  0],
               [-1, -1, -1]], dtype=int8)
        """
        numbers, is_codeword = self._numbers(codewords, finite=not mark_bad)
        if not mark_bad and not is_codeword.all():
            raise GolaysetsError(
                f"word {np.argmin(is_codeword)} is no codeword; "
                "`contains` tells which are, and `mark_bad=True` decodes the others"
            )
        bits = (numbers[:, None] // self._weights % 2).astype(np.int8 if mark_bad else np.uint8)
        if mark_bad:
            bits[~is_codeword.ravel()] = -1
        return bits.reshape(*is_codeword.shape, self.bits)

    def contains(self, codewords: ArrayLike) -> Flags:
        """Tell which words `encode` can give, once their symbols are rounded."""
        return self._numbers(codewords)[1]

    def figures(self) -> dict[str, Any]:
        """Return what `golaysets codebook --json` prints."""
        distances = self._whole.distances()
        if self._table is not None:
            distances = table_distances(self._space.q, self._tabled, distances)
        return {
            **vars(self._space),
            "max_pmepr": self.max_pmepr,
            **code_figures(self._space, self.sequences, distances),
            "old": self._count_old(),
            "davis_jedwab": standard_figures(self._space),
            "scope": self.scope,
            "joined": joined_figures(self._space),
        }

    def _count_old(self) -> int | None:
        space = self._space
        if not space.assessed or space.length < space.size:
            return None
        if space.size == 2 or not self.sequences:
            return self.sequences
        if self._table is None:
            return self._whole.count_old()
        return int(are_old(space, self._tabled).sum()) * space.q

    @cached_property
    def _tabled(self) -> Exponents:
        assert self._table is not None
        return self._numbering.nth(self._table * self._space.q)

    @cached_property
    def _weights(self) -> Array:
        kind = np.int64 if self._numbering.count < 2**63 else object
        return np.array([1 << place for place in reversed(range(self.bits))], kind)

    def _check_listable(self, sequences: int) -> None:
        if sequences // self._space.q * self._space.length > _MOST_TABLE_ENTRIES:
            raise TooLargeError(
                f"a cap needs a table, and {self._space} has too many sequences for one. "
                f"With no cap, every PMEPR is at most {self._space.size}"
            )

    def _passing(self, cap: float) -> Integers:
        q, length = self._space.q, self._space.length
        count, step = self._numbering.count // q, max(1, _ENTRIES_AT_ONCE // length)
        self._check_listable(self._numbering.count)
        passing = []
        with progress_meter("PMEPR", count * q, "sequences", shown=self._progress) as advance:
            for start in range(0, count, step):
                part = np.arange(start, min(start + step, count))
                ratios = peak_ratios(self._numbering.nth(part * q), q)
                passing.append(part[ratios <= cap + TOLERANCE])
                advance(len(part) * q)
        return np.concatenate(passing)

    def _checked(self, values: ArrayLike, width: int, what: str, finite: bool = True) -> Array:
        if not self.sequences:
            raise GolaysetsError(f"no sequence has a PMEPR of at most {self.max_pmepr}")
        try:
            rows = np.asarray(values)
        except ValueError:
            raise GolaysetsError(f"give rows of {width} {what}, all of one length") from None
        if (
            rows.dtype.kind not in "biufc"
            or rows.shape[-1:] != (width,)
            or (finite and not np.isfinite(rows).all())
        ):
            raise GolaysetsError(f"give rows of {width} {what}, not an array of shape {rows.shape}")
        return rows

    def _numbers(self, codewords: ArrayLike, finite: bool = True) -> tuple[Array, Flags]:
        q, length = self._space.q, self._space.length
        words = self._checked(codewords, length, "symbols", finite)
        if not finite:
            words = np.where(np.isfinite(words), words, 0)
        sequences = exponents(np.rint(np.angle(words) * q / math.tau).astype(np.int64), q).reshape(
            -1, length
        )
        numbers = self._numbering.numbers(self._numbering.read(sequences))
        is_codeword = (self._numbering.nth(numbers) == sequences).all(axis=1)
        is_codeword &= words.reshape(-1, length).all(axis=1)  # 0 is near no root
        if self._table is not None:
            places = np.searchsorted(self._table, numbers // q) % len(self._table)
            is_codeword &= self._table[places] == numbers // q
            numbers = places * q + numbers % q
        return numbers, (is_codeword & (numbers <= 2**self.bits - 1)).reshape(words.shape[:-1])
