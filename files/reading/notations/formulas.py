"""One formula, such as `3x0 + 2x0x1 + 1`: its terms, its variables and its values."""

import re

import numpy as np

from golaysets.core.support.arrays import Array
from golaysets.core.support.errors import GolaysetsError
from golaysets.files.reading.limits import MAX_LENGTH, check_limit
from golaysets.files.reading.model import UndecidedError, quoted

_TERM = re.compile(r"([+-]?) *+(\d{1,9}+)? *+((?:x\d{1,9}+ *+)*+)")


def terms_of(formula: str) -> list[tuple[int, list[int]]]:
    """Return each term's coefficient and variables. A term may multiply one bracketed sum."""
    terms: list[tuple[int, list[int]]] = []
    formula, position = " ".join(formula.split()), 0
    while position < len(formula) or not terms:
        found = _TERM.match(formula, position)
        is_product = found is not None and formula.startswith("(", found.end())
        if not found or not (found[2] or found[3] or is_product) or (terms and not found[1]):
            rest = formula[position:]
            raise GolaysetsError(f"the function breaks off at {quoted(rest or '=')}")
        factor = int(found[1] + (found[2] or "1"))
        indices = [int(index) for index in found[3].split("x")[1:]]
        position = found.end()
        if is_product:
            inner, closer, rest = formula[position + 1 :].partition(")")
            if not closer or "(" in inner:
                raise GolaysetsError("a bracket is left open, or is within another")
            terms += [(factor * c, indices + more) for c, more in terms_of(inner)]
            position = len(formula) - len(rest.lstrip())
        else:
            terms.append((factor, indices))
    return terms


def variables_of(used: set[int], length: int | None) -> range:
    last = max(used, default=-1)
    check_limit(f"the length that x{last} needs", 2 ** min(last + (0 in used), 64), MAX_LENGTH)
    if length is None:
        if used and 0 not in used:
            raise UndecidedError(
                f"x0 does not occur, so the variables may start at x1 (--length {2**last}) or at "
                f"x0 (--length {2 ** (last + 1)})"
            )
        return range(last + 1)
    bits = length.bit_length() - 1
    if length != 2**bits:
        raise GolaysetsError(f"--length {length} is no power of 2")
    if last >= bits + (0 not in used):
        raise GolaysetsError(f"--length {length} is too short for x{last}")
    return range(1, bits + 1) if last == bits else range(bits)


def truth_table(terms: list[tuple[int, list[int]]], bit_of: dict[int, int], q: int) -> Array:
    table = np.zeros(2 ** len(bit_of), np.int64)
    for factor, indices in terms:
        if abs(factor) >= q:
            raise GolaysetsError(f"the coefficient {factor} is too large for --q {q}")
        table[sum(bit_of[index] for index in set(indices))] += factor
    for bit in bit_of.values():
        halves = table.reshape(-1, 2, bit)
        halves[:, 1] += halves[:, 0]
    return (table % q).astype(np.int16)
