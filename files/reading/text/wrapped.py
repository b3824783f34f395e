"""Sequences that run over several lines under a heading that states their length.

So the tables of a standard print them: "The sequence Ga128(n)", and then four lines of 32.
"""

import re

from golaysets.files.reading.model import Row
from golaysets.files.reading.sets.layout import joined
from golaysets.files.reading.text.line import Line

_SHORTEST = 16
_SEVERAL = re.compile(r"\b(?:set|pair|quad|matrix)\b", re.IGNORECASE)


def join_stated_lengths(lines: list[Line]) -> list[str]:
    """Join the lines under each heading, if every heading states the count of their entries."""
    parts: list[tuple[str, list[Line]]] = []
    heading = ""
    for line in lines:
        if line.blocks and len(line.blocks) == 1 and not line.blocks[0].closed:
            parts.append((line.all_rows()[0].name, [line]))  # in brackets, but with no `...`
        elif line.blocks or len(line.rows or ()) > 1:
            return []
        elif not line.rows:
            heading = f"{heading}\n{line.text}"[-400:]
        elif heading or line.rows[0].name:
            parts.append((line.label or line.rows[0].name or heading, [line]))
            heading = ""
        elif parts and not line.literals:
            parts[-1][1].append(line)
        else:
            return []
    if all(len(_rows(under)) == 1 for _, under in parts) and not all(
        "(n)" in each for each, _ in parts
    ):
        return []
    names = []
    for heading, under in parts:
        names.append(_name_with(heading, sum(len(row.entries) for row in _rows(under))))
        if not names[-1]:
            return []
    for name, (_, under) in zip(names, parts, strict=True):
        whole = joined(_rows(under))
        whole.name, whole.bracket = name, '"'
        under[0].rows, under[0].blocks = [whole], None
        under[0].further += under[-1].number - under[0].number
    pieces = {line.number for _, under in parts for line in under[1:]}
    lines[:] = [line for line in lines if line.number not in pieces]
    return ["each heading states the length of one sequence"] * bool(parts)


def _rows(lines: list[Line]) -> list[Row]:
    return [row for line in lines for row in line.all_rows()]


def _name_with(heading: str, length: int) -> str:
    """Return the word of a heading that holds a length, as `Ga128` does, or nothing."""
    if length < _SHORTEST or _SEVERAL.search(heading.rpartition("\n")[2]):
        return ""
    found = re.findall(rf"[^\W\d][\w^{{}}]*?{length}(?!\d\d)\w*", heading)
    if not found and re.search(r"\bsequence\b", heading, re.IGNORECASE):
        found = re.findall(rf"\w+\W+(?:\d\W+)?{length}\b", heading)
    return re.sub(r"\W", "", found[-1]) if found else ""
