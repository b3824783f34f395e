"""What the walk over a statement finds."""

from dataclasses import dataclass, field

from golaysets.core.support.errors import GolaysetsError
from golaysets.files.reading.code.clauses import Clause
from golaysets.files.reading.model import Block, Row


@dataclass
class Doubt(Exception):
    """A literal that is damaged or may be changed. It counts unless the whole text excuses it."""

    error: GolaysetsError
    length: int
    name: str = ""


@dataclass
class Literals:
    blocks: list[Block] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    others: list[Clause] = field(default_factory=list)  # the clauses that hold no literal
    has_bits: bool = False


def gathered(parts: list[list[Block]]) -> list[Block]:
    """Return the blocks of literals side by side. Those of one row each are a set together."""
    if len(parts) == 1:
        return parts[0]
    blocks: list[Block] = []
    members = None
    for part in parts:
        if len(part) > 1 or len(part[0].rows) > 1:
            blocks += part
            members = None
        elif members is None:
            blocks.append(members := Block(part[0].rows, closed=True))
        else:
            members.rows += part[0].rows
    return blocks


def rows_of(blocks: list[Block]) -> list[Row]:
    return [row for block in blocks for row in block.rows]


def longest(blocks: list[Block]) -> int:
    return max((len(row.entries) for row in rows_of(blocks)), default=0)
