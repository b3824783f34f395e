"""Lines and columns that read as entries but are none: counters, rules and stated numbers."""

import re

import numpy as np

from golaysets.core.support.arrays import Array
from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.model import Row, Writing, quoted
from golaysets.files.reading.text.lines import Line

_COUNTERS = {"", "#", "id", "idx", "index", "k", "n", "no", "nr", "position", "row"}
_FACTS = {"set", "member", "q", "size", "length", "degree", "pmepr", "papr"}


def drop_false_entries(lines: list[Line], q: int | None) -> list[str]:
    """Turn lines that hold no sequence into words, and return notes on the columns dropped."""
    _drop_numbers_and_rules(lines)
    data = [line for line in lines if line.rows]
    if not data:
        return []
    if len(data) > 2 and _is_header(_row(data[0]), [_row(line) for line in data[1:101]], q):
        data.pop(0).rows = None
    if named := [line for line in data if line.flaw]:
        if len(data) > 1 and len({line.text_cells for line in data}) == 1:
            return ["a column of text is passed over"]
        with Located(line=named[0].number):
            raise GolaysetsError(str(named[0].flaw))
    above = next((line for line in lines if line.number == data[0].number - 1), None)
    rows = [_row(line) for line in data]
    if _has_counter(rows, _column_names(above, len(rows[0].entries))):
        for row in rows:
            row.entries = row.entries[1:]
        return ["the first column counts the rows"]
    return []


def _row(line: Line) -> Row:
    return (line.rows or [])[0]


def _drop_numbers_and_rules(lines: list[Line]) -> None:
    """`count = 74912` and `-----` are words, unless other sequences look like them."""
    data = [line for line in lines if line.rows]
    stated = [line for line in data if line.label and re.search(r"[=:] *[\d.]+$", line.text)]
    dashes = [line for line in data if len(line.text) >= 3 and not line.text.strip("-")]
    doubtful = {line.number for line in stated + dashes}
    if not doubtful:
        return
    rows = [row for line in lines if line.number not in doubtful for row in line.all_rows()]
    shapes = {(row.writing, len(row.entries)) for row in rows}
    for line in stated + dashes if rows else ():
        row = _row(line)
        if not any((row.writing, len(row.entries) + step) in shapes for step in (-1, 0, 1)):
            line.rows = None


def _counts(numbers: Array) -> bool:
    return bool(numbers[0] in (0, 1) and (np.diff(numbers) == 1).all())


def _is_header(first: Row, others: list[Row], q: int | None) -> bool:
    """Tell whether a row numbers the columns, with numbers that the rows below never reach."""
    if first.writing is not Writing.NATURALS or len(first.entries) < 2:
        return False
    if not _counts(first.entries):
        return False
    last = int(first.entries[-1])
    if all(len(row.entries) == len(first.entries) + 1 for row in others):
        return _counts(np.array([row.entries[0] for row in others]))
    if any(row.writing is Writing.VALUES for row in others):
        return all(np.allclose(np.abs(row.entries), 1, atol=0.1) for row in others)
    return last >= q if q else last > max(3, 2 * max(int(row.entries.real.max()) for row in others))


def _column_names(header: Line | None, width: int) -> list[str]:
    if header is None:
        return []
    cells = re.split(r" *[,;\t] *| +", header.text.replace('"', "").lower())
    names = [cell.strip(".") for cell in cells]
    if len(names) != width or header.is_comment:
        return []
    if len(cells) > len(header.text.split()) and (facts := _FACTS.intersection(names)):
        with Located(line=header.number):
            raise GolaysetsError(f"the column {quoted(min(facts))} holds no entries; remove it")
    return names


def _has_counter(rows: list[Row], names: list[str]) -> bool:
    if len(rows) < 2 or rows[0].writing in (Writing.SIGNS, Writing.DIGITS):
        return False
    if rows[1].entries[0] != rows[0].entries[0] + 1 or any(len(row.entries) < 2 for row in rows):
        return False
    if not _counts(np.array([row.entries[0] for row in rows])):
        return False
    if names and names[0] in _COUNTERS:
        return True
    has_values = any(row.writing is Writing.VALUES for row in rows)
    are_units = all(np.allclose(np.abs(row.entries[1:]), 1, atol=0.1) for row in rows[:100])
    return has_values and are_units and rows[-1].entries[0].real > 1
