"""What the stages of reading hand on: rows, blocks of rows, a table of blocks, the result."""

from dataclasses import dataclass, field
from enum import Enum

from golaysets.core.sequences.given_set import GivenSet
from golaysets.core.support.arrays import Array
from golaysets.core.support.errors import GolaysetsError


class Writing(Enum):
    SIGNS = "signs"  # ++-i
    DIGITS = "digits"  # 0123
    NATURALS = "naturals"  # 0 1 2 3, which may be exponents
    VALUES = "values"  # 1 -1 0.5+0.87i


@dataclass(slots=True)
class Row:
    entries: Array
    writing: Writing
    line: int = 0  # 0 where the source has no lines
    rounding: float = 0.0  # how far printing may have moved an entry; 0 for whole numbers
    letters: str = ""  # which of i and j stand as entries of their own
    in_cells: bool = False  # parted by commas, semicolons or tabs, as a spreadsheet does


@dataclass(slots=True)
class Block:
    rows: list[Row]
    closed: bool = False  # brackets or the like show that each row is whole


@dataclass
class Table:
    blocks: list[Block]
    notes: list[str] = field(default_factory=list)  # the conventions taken
    mentioned_q: int | None = None  # by a title or a comment


@dataclass(frozen=True)
class Reading:
    sets: list[GivenSet]  # never empty
    description: str  # one line on how the source was read


class UndecidedError(GolaysetsError):
    """Several readings fit. The message names them, and the option that decides."""


def quoted(text: str) -> str:
    return repr(text if len(text) <= 24 else text[:24] + "…")


def passed_over(lines: list[int]) -> list[str]:
    """Return the note on the lines that were taken for titles, if there are any."""
    if not lines:
        return []
    listed = ", ".join(map(str, sorted(lines)[:5]))
    more = f" and {len(lines) - 5:,} more" if len(lines) > 5 else ""
    return [f"passed over as titles: line{'s' * (len(lines) > 1)} {listed}{more}"]
