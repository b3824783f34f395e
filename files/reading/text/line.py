"""One line of a text, or one statement over several, with what it was found to hold."""

from dataclasses import dataclass

from golaysets.core.support.errors import GolaysetsError
from golaysets.files.reading.code.findings import Literals
from golaysets.files.reading.model import Block, Row


@dataclass(slots=True)
class Line:
    number: int
    text: str  # the first line, without its comment
    further: int = 0  # how many more lines the statement takes
    rows: list[Row] | None = None
    blocks: list[Block] | None = None  # of a literal with several rows
    label: str = ""  # as in `a = 1 1 -1`
    is_comment: bool = False
    is_code: bool = False  # it holds no data, and would not pass for a title
    literals: Literals | None = None
    # Why the line is no row as it stands: it is code, or a row but for its first or last cell.
    flaw: GolaysetsError | None = None
    text_cells: tuple[int, int] = (0, 0)

    def all_rows(self) -> list[Row]:
        return self.rows or [row for block in self.blocks or () for row in block.rows]

    def pass_over(self) -> None:
        self.rows = self.blocks = self.literals = self.flaw = None
