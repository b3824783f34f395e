"""How far each space of a catalog has got. Completeness is derived from the counts alone."""

from dataclasses import dataclass

from sqlalchemy import Connection

from golaysets.catalog.batch import Census
from golaysets.catalog.ledger import unfinished_work
from golaysets.catalog.tallies import Tally, read_tallies
from golaysets.core.space import space_options


@dataclass(frozen=True)
class SpaceStatus:
    q: int
    size: int
    length: int
    sets: int  # the multiplicities of the classes found so far, added up
    total_sets: int | None  # the closed formula; None where the matrices cannot be listed
    classes: int
    new: int | None  # None where the space is unassessed
    complete: bool
    missing: tuple[str, ...]  # what unfinished searches still lack, in words


def read_status(connection: Connection) -> list[SpaceStatus]:
    return [
        SpaceStatus(
            **vars(tally.census.space),
            sets=tally.sets,
            total_sets=tally.total_sets,
            classes=tally.entries,
            new=tally.new,
            complete=tally.complete,
            missing=() if tally.complete else tuple(unfinished_work(connection, tally.id)),
        )
        for tally in read_tallies(connection)
    ]


def search_command(census: Census) -> str:
    families = " --families" if census.level == "families" else ""
    return f"golaysets search {space_options(census.space)}{families}"


def completeness(tally: Tally) -> str:
    """Say in one line whether a census is complete."""
    space = tally.census.space
    if tally.complete:
        entries = f"{tally.entries:,} {tally.census.level}"
        return f"{space}: complete, {entries} hold all {tally.sets:,} sets"
    total = "an unknown number of" if tally.total_sets is None else f"{tally.total_sets:,}"
    return f"{space}: incomplete, {tally.sets:,} of {total} sets found"
