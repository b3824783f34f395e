"""Numbers in sentences."""


def counted(number: int, noun: str) -> str:
    """Return a number with its noun.

    >>> counted(1, "set"), counted(2, "class"), counted(1000, "family")
    ('1 set', '2 classes', '1,000 families')
    """
    if number != 1:
        noun = noun[:-1] + "ies" if noun.endswith("y") else noun + "e" * noun.endswith("s") + "s"
    return f"{number:,} {noun}"
