"""Numbers and names in sentences."""

import re
from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    """Return a number with its noun.

    >>> counted(1, "set"), counted(2, "class"), counted(1000, "family")
    ('1 set', '2 classes', '1,000 families')
    """
    if number != 1:
        noun = noun[:-1] + "ies" if noun.endswith("y") else noun + "e" * noun.endswith("s") + "s"
    return f"{many(number)} {noun}"


def legible(text: str) -> str:
    """Return text that any encoder takes. Bytes of a file name that are no UTF-8 read as Latin-1.

    >>> legible("caf\\udce9.txt")
    'café.txt'
    """
    return re.sub("[\udc80-\udcff]", lambda found: chr(ord(found[0]) - 0xDC00), text)


def many(count: int) -> str:
    """Return a count in full, or to two digits if it is huge."""
    if count <= 10**15:
        return f"{count:,}"
    from decimal import Decimal  # floats overflow, and `--help` should not load this

    return f"{Decimal(count):.1e}".replace("+", "")


def spelt_entries(entries: Iterable[int], q: int) -> str:
    """Return a sequence as digits, or past q = 10 as numbers with dots between."""
    return ("" if q <= 10 else ".").join(map(str, entries))
