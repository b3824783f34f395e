"""Done marks for slices that are saved in parts. They count only until the whole slice is done."""

from collections.abc import Sequence
from typing import TypeVar

from sqlalchemy import Connection, delete

from golaysets.catalog.store.ledger import done_numbers, mark_done
from golaysets.db.schema import done_slices

Part = TypeVar("Part")


class PartLedger:
    def __init__(self, connection: Connection, plan: str) -> None:
        self._connection, self._plan = connection, plan
        self._left: dict[int, tuple[str, set[int]]] = {}

    def pending(self, number: int, parts: Sequence[Part]) -> list[tuple[int, Part]]:
        """Return the parts of an unfinished slice that are still to do, each with its index."""
        name, done = f"{self._plan} slice {number} in {len(parts)} parts", set()
        if len(parts) > 1:
            with self._connection.begin():
                done = done_numbers(self._connection, name)
        self._left[number] = name, set(range(len(parts))) - done
        return [(index, part) for index, part in enumerate(parts) if index not in done]

    def mark(self, number: int, index: int) -> bool:
        """Note a part as done, inside its transaction. Tell whether that ended the slice."""
        name, left = self._left[number]
        left.remove(index)
        if left:
            mark_done(self._connection, name, [index])
            return False
        del self._left[number]
        self._connection.execute(delete(done_slices).filter_by(plan=name))
        mark_done(self._connection, self._plan, [number])
        return True
