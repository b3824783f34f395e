"""What each line of a text holds: nothing, words, rows, or the start of a literal."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from golaysets.core.support.errors import GolaysetsError, Located, TooLargeError
from golaysets.files.reading.code.literals import OPENING, depth_change, read_literal
from golaysets.files.reading.model import Block, Row
from golaysets.files.reading.syntax.entries import Style, is_entry, read_rows
from golaysets.files.reading.syntax.titles import is_parameter, is_title, without_comment

_LABEL = re.compile(r"([^\W\d][^=:]{0,60}+)[=:]\s*+|(?:\(?\d{1,6}\)|\d{1,6}:)\s++")
_QUOTED_DECIMAL = re.compile(r'"([+-]?\d+),(\d+)"')


@dataclass(slots=True)
class Line:
    number: int
    text: str
    rows: list[Row] | None = None
    blocks: list[Block] | None = None  # of a literal with several rows
    label: str = ""  # as in `a = 1 1 -1`
    is_comment: bool = False
    # Why the line is no row as it stands, though it is one without its first or last cell.
    flaw: GolaysetsError | None = None
    text_cells: tuple[int, int] = (0, 0)

    def all_rows(self) -> list[Row]:
        return self.rows or [row for block in self.blocks or () for row in block.rows]


def scan(text: str, style: Style) -> Iterator[Line]:
    """Yield the lines that are not blank. One with neither rows nor blocks is words."""
    numbered = enumerate(text.split("\n"), 1)
    with Located() as at:
        for at.line, whole in numbered:
            content = without_comment(whole)
            if not content.strip(",;\"' \t\x1a"):
                if content != whole.strip():
                    yield Line(at.line, whole.strip(), is_comment=True)
                continue
            line = Line(at.line, content)
            try:
                _read(line, style, numbered)
            except TooLargeError:
                raise
            except GolaysetsError as flaw:
                if "\n" in line.text or not _read_without_text_cells(line, style, flaw):
                    if "\n" in line.text or not _is_words(line):
                        raise
                    line.label = ""
            yield line


def _read(line: Line, style: Style, following: Iterator[tuple[int, str]]) -> None:
    body = line.text
    if ("=" in body or ":" in body or ")" in body) and (found := _LABEL.match(body.lstrip('"'))):
        line.label, body = (found[1] or found[0]).strip(), body.lstrip('"')[found.end() :]
        if not body.strip(',;" \t') or (is_parameter(line.label) and body.rstrip(",;").isdigit()):
            return
    if not OPENING.match(body.lstrip('"')):
        line.rows = read_rows(_bare(body), style, line.number)
        return
    parts, depth = [body], depth_change(body)
    while depth > 0 and (further := next(following, None)):
        parts.append(without_comment(further[1]))
        depth += depth_change(parts[-1])
    line.text += "\n" * (len(parts) - 1)
    blocks = read_literal("\n".join(parts), style, line.number)
    if len(blocks) == 1 and len(blocks[0].rows) == 1:
        line.rows = blocks[0].rows
        line.rows[0].in_cells = False
    else:
        line.blocks = blocks


def _bare(text: str) -> str:
    """Return a line without the quotes of CSV and the bars of a Markdown table."""
    if '"' in text or "'" in text or "|" in text:
        if text.startswith("|") and "---" in text:
            raise GolaysetsError("a rule is no row")
        text = _QUOTED_DECIMAL.sub(r"\1.\2", text)
        return text.replace('"', "").replace("'", "").strip("|").replace("|", ",")
    return text


def _read_without_text_cells(line: Line, style: Style, flaw: GolaysetsError) -> bool:
    """Read a line that has a name before its entries or a remark after them, if it is one."""
    if line.label or OPENING.match(line.text) or len(line.text) > 2**24:
        return False
    text = _QUOTED_DECIMAL.sub(r"\1.\2", line.text)
    text = re.sub(r'"[^"]*+"', lambda cell: re.sub("[,;\t]", " ", cell[0][1:-1]), text)
    delimiter = max(",;\t", key=text.count) if re.search("[,;\t]", text) else " "
    cells = re.split(" +" if delimiter == " " else delimiter, text.rstrip(",; \t"))
    first, last = int(not is_entry(cells[0].strip())), int(is_title(cells[-1].strip()))
    if cells[0] and first and not is_title(cells[0]) and not cells[0].isidentifier():
        return False
    middle = cells[first : len(cells) - last]
    if not (first or last) or not middle:
        return False
    try:
        rows = read_rows(delimiter.join(middle), style, line.number)
    except GolaysetsError:
        if 2 * sum(map(is_entry, middle)) > len(middle) > 2 and delimiter != " ":
            raise
        return False
    if len(rows[0].entries) < (4 if delimiter == " " else 2) and is_title(line.text):
        return False  # like "Set 12"
    line.rows, line.flaw, line.text_cells = rows, flaw, (first, last)
    return True


def _is_words(line: Line) -> bool:
    body = re.split("[=:]", line.text, maxsplit=1)[-1].strip()
    if line.label and len(body) > 3 and not is_parameter(line.label) and not is_title(body):
        return False  # a long label does not excuse a flaw after it
    return is_title(line.text)
