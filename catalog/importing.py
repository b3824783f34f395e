"""Adding a user's list as a baseline, and removing it again."""

import logging
import os
from pathlib import Path
from typing import Any

from golaysets.catalog import lists
from golaysets.catalog.catalog import DEFAULT_CATALOG, Catalog
from golaysets.catalog.relisting import changing_lists
from golaysets.catalog.sources import Source, load
from golaysets.catalog.writer import writing
from golaysets.core.errors import GolaysetsError, unknown
from golaysets.core.space import MAX_Q
from golaysets.core.verification import verdicts_for


def import_baseline(
    source: Source, name: str, catalog: str | os.PathLike[str] = DEFAULT_CATALOG, **reading: Any
) -> lists.ImportedList:
    """Make a list of Golay sets a baseline, for the classes stored before and after."""
    lists.checked_name(name)
    sets = load(source, **reading).sets
    for verdict in verdicts_for(sets):
        if not verdict.complementary:
            raise GolaysetsError(f"{verdict} Nothing was imported.")
    rows, digest = lists.stored_rows(sets)
    if len(rows) < len(sets):
        logging.getLogger("golaysets").warning(
            "Warning: %d of the %d sets have unequal lengths, or no alphabet up to q = %d. "
            "No class can hold them, so they make nothing known.",
            len(sets) - len(rows),
            len(sets),
            MAX_Q,
        )
    origin = os.fspath(source) if isinstance(source, str | os.PathLike) else "an array"
    imported = lists.ImportedList(name, origin, len(sets), digest)
    with writing(Path(catalog)) as writer, writer.connection.begin():
        if lists.is_absent(writer.connection, imported):
            with changing_lists(writer):
                lists.store_list(writer.connection, imported, rows)
    return imported


def remove_baseline(name: str, catalog: str | os.PathLike[str] = DEFAULT_CATALOG) -> None:
    """Undo `import_baseline`."""
    with writing(Catalog(catalog).path) as writer, writer.connection.begin():
        names = [each.name for each in lists.read_lists(writer.connection)]
        if not names:
            raise GolaysetsError(f"{catalog} has no imported list, and only those can be removed")
        if name not in names:
            raise unknown("imported list", name, names)
        with changing_lists(writer):
            lists.drop_list(writer.connection, name)
