"""Two numbers in brackets: a sequence of length 2, or a complex number as C++ prints it."""

import re

import numpy as np

from golaysets.files.reading.model import Row, Writing
from golaysets.files.reading.options import Options

_COUPLE = r"[(\[{] *+[-+.\deE]++[fF]? *+, *+[-+.\deE]++[fF]? *+[)\]}]"
_PRINTED = re.compile(rf"(?=\(){_COUPLE}[ \t]++{_COUPLE}[ \t]++{_COUPLE}")
_MOST_MEMBERS = 4  # of a set of length 2 that goes without a note


def are_complex_numbers(rows: list[Row], text: str, options: Options) -> bool:
    """Tell whether the rows of two entries are (re, im): by their modulus, or by their print."""
    couples = _couples(rows)
    if not couples or not re.search(_COUPLE, text):
        return False
    if options.notation not in (None, "values"):
        return False
    parts = np.array([row.entries.real for row in couples[:1000]], np.float64)
    if np.allclose(np.hypot(*parts.T), 1, atol=0.02):
        are_naturals = all(row.writing is Writing.NATURALS for row in couples)
        return not are_naturals or (len(couples) > 2 and couples[0].bracket == "(")
    return options.notation is None and bool(_PRINTED.search(text))


def hint_on_couples(rows: list[Row], options: Options) -> list[str]:
    couples = _couples(rows)
    is_odd = len(couples) > _MOST_MEMBERS or any(row.rounding for row in couples)
    is_odd = is_odd or (len(couples) > 2 and couples[0].bracket != "[")
    hint = "two numbers in brackets are a sequence; for (re, im) give --notation re-im"
    return [hint] * (is_odd and options.notation is None)


def _couples(rows: list[Row]) -> list[Row]:
    """Return the bracketed rows of two real entries, if most rows are such."""
    couples = [row for row in rows if row.bracket in ("(", "[", "{") and len(row.entries) == 2]
    if len(couples) < 2 or 2 * len(couples) <= len(rows):
        return []
    are_real = all(
        row.writing is not Writing.SIGNS and not row.entries.imag.any() for row in couples[:1000]
    )
    return couples if are_real else []
