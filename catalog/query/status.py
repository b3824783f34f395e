"""How far each space of a catalog has got. Completeness is derived from the counts alone."""

import itertools
from dataclasses import dataclass
from typing import get_args

from sqlalchemy import Connection

from golaysets.catalog.store.ledger import unfinished_work
from golaysets.catalog.store.tallies import Tally, read_tallies
from golaysets.core.scopes.batch import Census, Level
from golaysets.core.sequences.space import space_options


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
    # The same, counted by families.
    family_sets: int
    families: int
    new_families: int | None
    families_complete: bool
    missing: tuple[str, ...]  # what unfinished searches still lack, in words


def read_status(connection: Connection) -> list[SpaceStatus]:
    statuses = []
    for space, group in itertools.groupby(read_tallies(connection), lambda t: t.census.space):
        tallies = {tally.census.level: tally for tally in group}
        total_sets = next(iter(tallies.values())).total_sets
        unsearched = Tally(0, Census(space), total_sets)
        classes, families = (tallies.get(level, unsearched) for level in get_args(Level))
        missing = (
            note + " (families)" * (tally is families)
            for tally in tallies.values()
            if not tally.complete
            for note in unfinished_work(connection, tally.id)
        )
        statuses.append(
            SpaceStatus(
                **vars(space),
                sets=classes.sets,
                total_sets=total_sets,
                classes=classes.entries,
                new=classes.new,
                complete=classes.complete,
                family_sets=families.sets,
                families=families.entries,
                new_families=families.new,
                families_complete=families.complete,
                missing=tuple(missing),
            )
        )
    return statuses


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
