"""Consoles that print a wide matrix in pieces: under "Columns 1 through 12", or as R does."""

import re

from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.model import Block, Row, quoted
from golaysets.files.reading.sets.layout import joined
from golaysets.files.reading.text.line import Line

COLUMNS = re.compile(
    r"(?:Columns?|列) \d{1,9}(?: (?:through|and|to|至) \d{1,9})?:?|\d{1,9}(?: 至 \d{1,9})? 列"
    r"|(?:\[,\d{1,9}\] *+)++"
)


def with_columns_joined(lines: list[Line]) -> list[Line]:
    """Return the lines with one line in place of all the pieces of a matrix."""
    result: list[Line] = []
    pieces: list[tuple[Line, list[Row]]] = []
    for line in lines:
        if line.label.startswith("[1") and result and re.fullmatch(r"\[\[\d+]]", result[-1].text):
            result[-1].pass_over()  # R's number for an item of a list
        is_heading = COLUMNS.fullmatch(line.text)
        if pieces and line.rows and not is_heading and (not line.label or ",]" in line.label):
            pieces[-1][1].extend(line.rows)
            continue
        if line.label[:1] == "[" and result and _goes_on(result[-1], line):
            result[-1].rows = [joined(result[-1].all_rows() + line.all_rows())]
            result[-1].further = line.number - result[-1].number
            continue
        if pieces and not (is_heading and _span(line)[0] > 1):
            result.append(_matrix(pieces))
            pieces = []
        if is_heading:
            pieces.append((line, []))
        else:
            result.append(line)
    return [*result, _matrix(pieces)] if pieces else result


def _goes_on(before: Line, line: Line) -> bool:
    """R begins each line of a vector with the index of its first entry."""
    count = sum(len(row.entries) for row in before.all_rows())
    return before.label == "[1]" and count > 0 and line.label == f"[{count + 1}]"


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
