"""A literal of exponents under its root: `exp(2j*pi*[0 1 2]/3)`, `(-1).^[0 1]`, `w.^[0 1 2]`."""

import cmath

import numpy as np

from golaysets.files.reading.model import Block, Writing
from golaysets.files.reading.syntax.scalars import scalar
from golaysets.files.reading.syntax.style import Style


def unit_in_exp(before: str, after: str, style: Style) -> float | None:
    """Return the angle that 1 stands for, if the argument of exp is i·angle·literal."""
    one, two, three = (scalar(f"{before}({k}){after}", style, as_entry=False) for k in (1, 2, 3))
    if not (one and two and three) or one.real:
        return None
    return one.imag if cmath.isclose(two, 2 * one) and cmath.isclose(three, 3 * one) else None


def unit_of_base(base: str, style: Style) -> float | None:
    """Return the angle of the root that is raised to a literal. In −1^x it is 1, not −1."""
    once, twice = (scalar(f"{base}^{k}", style, as_entry=False) for k in (1, 2))
    if not (once and twice and cmath.isclose(abs(once), 1) and cmath.isclose(twice, once**2)):
        return None
    return cmath.phase(once)


def as_values(blocks: list[Block], unit: float) -> bool:
    """Turn real exponents into the values that they stand for, and tell whether they were."""
    rows = [row for block in blocks for row in block.rows]
    if any(row.entries.imag.any() for row in rows):
        return False
    for row in rows:
        is_whole = not (row.entries.real % 1).any()
        row.entries = np.exp(1j * unit * row.entries.real.astype(np.float64))
        row.writing, row.rounding = Writing.VALUES, 0.0 if is_whole else row.rounding * abs(unit)
    return True
