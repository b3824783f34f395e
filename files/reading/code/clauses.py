"""A statement as clauses, each an expression with the name that it is given."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from golaysets.files.reading.syntax.tokens import ASSIGNMENTS, Token

_SEPARATORS = frozenset([",", ";", "|"])
_UPDATES = frozenset(["+=", "-=", "*=", "/=", "^="])
_NAMING = ASSIGNMENTS | _UPDATES
_KEYWORDS = frozenset(["for", "in", "if", "elseif", "while", "case", "not", "assert"])


@dataclass(slots=True)
class Clause:
    expression: list[Token]
    name: str = ""
    is_assigned: bool = False
    target: list[Token] = field(default_factory=list)  # all before the `=`: type, name and index
    operator: list[Token] = field(default_factory=list)  # the `*=` or `for` that makes it no `=`


def clauses(text: str, tokens: list[Token], in_cells: bool = False) -> Iterator[Clause]:
    """Yield the clauses of a statement or a group. With `in_cells`, tabs part them too.

    >>> from golaysets.files.reading.syntax.tokens import statement
    >>> text = "const int a[2] = {1, 1}, n = 2; constant B : word(0 to 1) := (1, -1);"
    >>> [clause.name for clause in clauses(text, statement(text)[0])]
    ['a', 'n', 'B']
    """
    part: list[Token] = []
    for token in tokens:
        ends_cell = in_cells and "\t" in token.gap and part and _are_cells(part, token)
        if token.text in _SEPARATORS or ends_cell:
            yield from _assignments(text, part)
            part = []
        if token.text not in _SEPARATORS and token.kind != "break":
            part.append(token)
    yield from _assignments(text, part)


def _are_cells(part: list[Token], token: Token) -> bool:
    """A tab in code only aligns it."""
    return (
        token.kind != "mark" and part[-1].kind != "mark" and "group" in (token.kind, part[-1].kind)
    )


def _assignments(text: str, tokens: list[Token]) -> Iterator[Clause]:
    marks = [k for k, token in enumerate(tokens) if token.text in _NAMING]
    if marks and marks[-1] == len(tokens) - 1 and tokens[-1].text == ":":  # Maple's end
        tokens = tokens[: marks.pop()]
    if not marks:
        yield from [Clause(tokens)] * bool(tokens)
        return
    target = tokens[: marks[0]]
    if len(target) > 1 and _is_long_list(target[0]) and target[-1].kind == "name":
        yield Clause(target[:-1])
        target = target[-1:]
    for mark, following in pairwise([*marks, len(tokens)]):
        expression, next_target = tokens[mark + 1 : following], []
        if following < len(tokens):
            if tokens[mark].text == ":" and not _ends_with_literal(expression, tokens[following]):
                is_type = tokens[following].text == ":=" or len(expression) > 1
                target = target if is_type else expression
                continue
            cut = _start_of_name(expression)
            expression, next_target = expression[:cut], expression[cut:]
        operator = [tokens[mark]] * (tokens[mark].text in _UPDATES)
        operator += [token for token in target[:1] if token.text == "for"]
        yield Clause(expression, _name(text, target), True, target, operator)
        target = next_target


def _is_long_list(token: Token) -> bool:
    """Tell a literal from the number of an equation."""
    return token.is_group and not token.inner and token.end - token.start > len("(100)")


def _ends_with_literal(tokens: list[Token], mark: Token) -> bool:
    """Tell `a: [1 1] b: [1 -1]` from a type, as in `a: [i8; 2] = [1, 1]`."""
    return mark.text == ":" and any(token.is_group for token in tokens)


def _start_of_name(tokens: list[Token]) -> int:
    """Return where the last name starts, with its fields and indices, if it ends the tokens."""
    start = len(tokens)
    while start and (
        tokens[start - 1].kind in ("name", "group", "string") or tokens[start - 1].text == "."
    ):
        start -= 1
        if tokens[start].gap or not start:
            break
    return start if start < len(tokens) and not tokens[start].is_group else len(tokens)


def _name(text: str, target: list[Token]) -> str:
    names = [token for token in target if token.kind in ("name", "string")] or target
    if not names:
        return ""
    name = names[-1].text.strip("\"'")
    has_index = target[-1].is_group and names[-1] is not target[-1]
    is_declared = any(token.gap for token in target[1:])
    return text[names[-1].start : target[-1].end] if has_index and not is_declared else name


def is_label(before: list[Token], literal: Token) -> bool:
    """Tell whether the tokens only name or number a literal, as in `Ga [1 1]` or `int a{1, 1}`."""
    if any(token.text in _KEYWORDS or token.text.startswith("\\") for token in before):
        return False
    if literal.text == "{" and before[-1].kind in ("name", "group"):
        return bool(literal.gap) or len(before) > 1
    are_words = all(token.kind in ("name", "number") or token.text in "#." for token in before)
    return are_words and bool(literal.gap)
