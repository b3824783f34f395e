"""MATLAB's console, which prints a wide matrix in pieces under "Columns 1 through 12"."""

import re

from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.model import Block, Row, quoted
from golaysets.files.reading.sets.layout import joined
from golaysets.files.reading.text.lines import Line

_HEADING = re.compile(
    r"(?:Columns?|列) \d{1,9}(?: (?:through|and|to|至) \d{1,9})?:?|\d{1,9}(?: 至 \d{1,9})? 列"
)


def with_columns_joined(lines: list[Line]) -> list[Line]:
    """Return the lines with one line in place of all the pieces of a matrix."""
    result: list[Line] = []
    pieces: list[tuple[Line, list[Row]]] = []
    for line in lines:
        is_heading = _HEADING.fullmatch(line.text)
        if pieces and line.rows and not is_heading and not line.label:
            pieces[-1][1].extend(line.rows)
            continue
        if pieces and not (is_heading and _span(line)[0] > 1):
            result.append(_matrix(pieces))
            pieces = []
        if is_heading:
            pieces.append((line, []))
        else:
            result.append(line)
    return [*result, _matrix(pieces)] if pieces else result


def _span(heading: Line) -> tuple[int, int]:
    numbers = re.findall(r"\d+", heading.text)
    return int(numbers[0]), int(numbers[-1])


def _matrix(pieces: list[tuple[Line, list[Row]]]) -> Line:
    done, height = 0, len(pieces[0][1])
    for heading, rows in pieces:
        first, last = _span(heading)
        widths = {len(row.entries) for row in rows}
        if (first, len(rows), widths) != (done + 1, height, {last - done}):
            with Located(line=heading.number):
                raise GolaysetsError(f"entries are missing at {quoted(heading.text)}")
        done = last
    whole = [joined(list(parts)) for parts in zip(*(rows for _, rows in pieces), strict=True)]
    return Line(whole[0].line, "matrix", blocks=[Block(whole, closed=True)])
