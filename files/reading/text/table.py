"""A text of rows as a table: where its blocks begin and end."""

import re
from dataclasses import replace
from itertools import pairwise

from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.code.literals import without_wrappers
from golaysets.files.reading.limits import Budget
from golaysets.files.reading.model import (
    Block,
    Row,
    Table,
    UndecidedError,
    Writing,
    passed_over,
    quoted,
)
from golaysets.files.reading.options import Options
from golaysets.files.reading.sets.layout import joined
from golaysets.files.reading.syntax.entries import Style, meaning_of_j, note_on_j
from golaysets.files.reading.syntax.titles import mentioned_q
from golaysets.files.reading.text.console import with_columns_joined
from golaysets.files.reading.text.headers import drop_false_entries
from golaysets.files.reading.text.lines import Line, scan

_NAMES_A_SET = re.compile(r"\b(?:set|pair|quad|matrix|code)\b|\(:,:,", re.IGNORECASE)
_NAMES_PARTS = re.compile(
    r"^\W{0,9}(?:re|real|i)\W{1,9}(?:im|imag|imaginary|q)\W{0,9}$", re.I | re.M
)


def read_table(text: str, options: Options) -> Table:
    text = without_wrappers(text)
    if _NAMES_PARTS.search(text[:4096]):
        raise GolaysetsError(
            "its columns are real and imaginary parts; write each entry as one number, like 1-2i"
        )
    # Guess what only all the rows can show, and scan again in the rare case that it was wrong.
    style = Style(meaning_of_j(text, options.j), options.q)
    lines, rows = _scanned(text, style)
    letters = "".join({row.letters for row in rows})
    better = replace(style, j=meaning_of_j(letters, options.j)) if "j" in letters else style
    if letters and {Writing.SIGNS} < {row.writing for row in rows}:
        better = replace(better, numbers=True)
    if better != style:
        lines, rows = _scanned(text, better)

    notes = note_on_j(letters, better.j)
    lines = with_columns_joined(lines)
    notes += drop_false_entries(lines, options.q)
    if any(line.rows and len(line.rows) > 1 for line in lines):
        notes += _settle_strings(lines, options)
    titles = [line.number for line in lines if not (line.rows or line.blocks or line.is_comment)]
    return Table(_blocks(lines), notes + passed_over(titles), mentioned_q(text))


def _scanned(text: str, style: Style) -> tuple[list[Line], list[Row]]:
    lines, rows, budget = [], [], Budget()
    for line in scan(text, style):
        lines.append(line)
        for row in line.all_rows():
            budget.spend(1, len(row.entries))
            rows.append(row)
    return lines, rows


def _settle_strings(lines: list[Line], options: Options) -> list[str]:
    """Several strings on a line are a set, or else one sequence in groups for the eye."""
    data = [line for line in lines if line.rows]
    spaced = [
        line for line in data if len(line.rows or ()) > 1 and not re.search("[,;]", line.text)
    ]
    if options.layout in ("rows", "wrapped"):
        for line in spaced:
            line.rows = [joined(line.rows or [])]
    elif options.layout is None and 1 < len(spaced) <= 8:
        counts = {len(line.rows or ()) for line in spaced}
        if min(counts) > 2 and (counts != {options.size} or options.size == len(spaced)):
            with Located(line=spaced[0].number):
                raise UndecidedError(
                    "the strings on a line may be a set (--layout sets), or one sequence in "
                    "groups (--layout rows)"
                )
    several = [line for line in data if len(line.rows or ()) > 1]
    for line in several:
        line.rows, line.blocks = None, [Block(line.rows or [], closed=True)]
    return ["the sequences on one line are a set"] * bool(several)


def _blocks(lines: list[Line]) -> list[Block]:
    """Blank lines, titles and a comment that recurs before each set all end a block."""
    gaps = [
        b.number - a.number - a.text.count("\n") for a, b in pairwise(lines) if a.rows and b.rows
    ]
    spacing = min(gaps, default=1)  # 2 in a file that is double-spaced
    headings = _recurring_headings(lines)
    last_data = max((line.number for line in lines if line.rows or line.blocks), default=0)
    blocks: list[Block] = []
    current: Block | None = None
    previous, names_a_set = 0, False
    for line in lines:
        if line.number - previous > spacing:
            current = None
        previous = line.number + line.text.count("\n")
        if line.rows:
            if current is None:
                blocks.append(current := Block([], closed=names_a_set))
            current.rows += line.rows
            names_a_set = False
        elif line.blocks:
            blocks += line.blocks
            current = None
        elif not line.is_comment or _shape(line) in headings:
            is_footer = line.number > last_data and len(re.split(r"[\s,;]+", line.text)) > 1
            is_heading = _shape(line) in headings or line.text.endswith((":", "=", "-", "`"))
            if current and not (is_heading or is_footer):
                with Located(line=line.number):
                    raise GolaysetsError(f"cannot read {quoted(line.text)} as a sequence")
            current = None
            names_a_set = _shape(line) in headings and bool(_NAMES_A_SET.search(line.text))
    return blocks


def _shape(line: Line) -> str:
    return re.sub(r"\d+|\b[A-Za-z]\b", "", line.text)


def _recurring_headings(lines: list[Line]) -> set[str]:
    """Return the wording that stands before the first row, and again later."""
    first = next((k for k, line in enumerate(lines) if line.rows or line.blocks), 0)
    later = {_shape(line) for line in lines[first:] if not (line.rows or line.blocks)}
    return later.intersection(map(_shape, lines[:first]))
