"""Bracketed literals, as Python, NumPy, MATLAB and LaTeX write them."""

import re
from dataclasses import dataclass, field, replace

from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.limits import MAX_DEPTH, check_limit
from golaysets.files.reading.model import Block, Row, quoted
from golaysets.files.reading.sets.layout import joined
from golaysets.files.reading.syntax.entries import Style, read_rows

OPENING = re.compile(r"(?:(?:np\.|numpy\.)?(?:array|asarray|matrix|int8|double|tensor))?[\[({]")

_BRACKET = re.compile(r"([\[\](){}])")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_SCALAR_CALL = re.compile(r"np\.(?:u?int|float|complex)\d+\(([^()\[\]]*+)\)")
_COMPLEX_IN_PARENTHESES = re.compile(r"\( ?([+-]?[0-9][0-9.e]*+(?:[+-][0-9.e]++){1,3}j)\)")
_BETWEEN = re.compile(
    r"(?:[\s,;\"']|(?:dtype|shape)=[\w.'\"]*+|(?:np\.|numpy\.)?(?:array|asarray|matrix|int8|double"
    r"|tensor)|[^\W\d]\w*+[\"']? *+[=:]|\.\.\.\n(?<=[,;] \.\.\.\n)|\.$)*+"
)


@dataclass
class _Bracket:
    closer: str
    line: int
    blocks: list[Block] = field(default_factory=list)
    sequences: list[Row] = field(default_factory=list)

    def add(self, blocks: list[Block]) -> None:
        if len(blocks) == 1 and len(blocks[0].rows) == 1:
            self.sequences += blocks[0].rows
        else:
            self.end_set()
            self.blocks += blocks

    def end_set(self) -> list[Block]:
        if self.sequences:
            self.blocks.append(Block(self.sequences, closed=True))
            self.sequences = []
        return self.blocks


def without_wrappers(text: str) -> str:
    """Return text with plain brackets for LaTeX's matrices, and none around single numbers."""
    if "\\" in text or "$" in text:
        text = re.sub(r"\\begin\{(?:[bp]?matrix|array\}\{[lcr|]*)\}", "[", text)
        text = re.sub(r"\\end\{(?:[bp]?matrix|array)\}", "]", text)
        text = re.sub(r"\$|\\left|\\right|\\[\[\], ]", "", text.replace("\\\\", ";"))
        text = text.replace("&", " ")
    if "(" in text:
        text = _COMPLEX_IN_PARENTHESES.sub(r"\1", _SCALAR_CALL.sub(r"\1", text))
    return text


def depth_change(line: str) -> int:
    return sum(map(line.count, "[({")) - sum(map(line.count, "])}"))


def read_literal(text: str, style: Style, line: int) -> list[Block]:
    """Return the blocks of a literal that starts on `line`."""
    stack = [_Bracket("", line)]
    pieces = _BRACKET.split(re.sub(r"shape=\([\d, ]*\)", "", text))
    with Located(line=line) as at:
        if re.search(r"\]\.?'", text) and "'[" not in text:
            raise GolaysetsError("remove the transpose, and give --layout columns if need be")
        before = ""
        for content, bracket in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
            if before in _CLOSERS and bracket == _CLOSERS[before]:
                stack[-1].add(_innermost(content, style, at.line, is_nested=len(stack) > 2))
            elif not _BETWEEN.fullmatch(content):
                raise GolaysetsError(f"cannot read {quoted(content.strip())} between brackets")
            at.line += content.count("\n")
            if bracket in _CLOSERS:
                stack.append(_Bracket(_CLOSERS[bracket], at.line))
                check_limit("the depth of brackets", len(stack) - 1, MAX_DEPTH)
            elif bracket != stack[-1].closer:
                at.line = at.line if bracket else stack[-1].line
                raise GolaysetsError("the brackets do not match")
            elif bracket:
                inner = stack.pop()
                stack[-1].add(inner.end_set())
            before = bracket
    return stack[0].end_set()


def _innermost(content: str, style: Style, line: int, is_nested: bool) -> list[Block]:
    """A line break ends a row in MATLAB, and means nothing in Python or after `...`."""
    are_strings = "'" in content or '"' in content
    style = replace(style, numbers=not are_strings) if style.numbers == are_strings else style
    is_wrapped = is_nested and ";" not in content
    rows: list[Row] = []
    pieces: list[Row] = []
    with Located() as at:
        for at.line, text in enumerate(
            content.replace('"', " ").replace("'", " ").split("\n"), line
        ):
            text = text.strip()
            goes_on = is_wrapped or text.endswith((",", "..."))
            for k, part in enumerate(
                (text if text == "..." else text.removesuffix("...")).split(";")
            ):
                if k and pieces:
                    rows.append(_whole(pieces))
                found = read_rows(part, style, at.line) if part.strip() else []
                if len(found) > 1 or (found and are_strings and len(found[0].entries) > 1):
                    rows += found
                else:
                    pieces += found
            if pieces and not goes_on:
                rows.append(_whole(pieces))
    if pieces:
        rows.append(_whole(pieces))
    if not rows:
        raise GolaysetsError("the brackets are empty")
    if len(rows) > 1 and all(len(row.entries) == 1 for row in rows):
        rows = [joined(rows)]  # a column vector
    return [Block(rows, closed=";" in content or are_strings or "\n" not in content)]


def _whole(pieces: list[Row]) -> Row:
    """Return the row that the pieces make, and empty their list."""
    row = pieces[0] if len(pieces) == 1 else joined(pieces)
    pieces.clear()
    return row
