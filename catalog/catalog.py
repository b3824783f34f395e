"""A catalog file, as Python programs use it.

`status` and `query` must start quickly, so the other methods import what they alone need.
"""

import contextlib
import os
import shlex
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from golaysets.catalog.lists.imported import read_lists
from golaysets.catalog.query.filters import Filters
from golaysets.catalog.query.listing import Listing, checked_limit
from golaysets.catalog.query.selection import Selection
from golaysets.catalog.query.status import SpaceStatus, read_status
from golaysets.catalog.query.stored_listing import StoredListing
from golaysets.catalog.store.ledger import read_runs
from golaysets.catalog.store.opening import opened
from golaysets.catalog.store.scan import stored_batch
from golaysets.core.baselines.names import BASELINES
from golaysets.core.scopes.batch import Census
from golaysets.core.scopes.entry import Entry
from golaysets.core.scopes.kinds import novelty
from golaysets.core.support.commands import DEFAULT_CATALOG
from golaysets.core.support.wording import counted

if TYPE_CHECKING:
    from golaysets.catalog.audit.recount import Audit


class Catalog:
    """An existing catalog. It holds no connection between calls, so there is nothing to close."""

    def __init__(self, path: str | os.PathLike[str] = DEFAULT_CATALOG) -> None:
        self.path = Path(path)
        with opened(self.path):
            pass

    def __repr__(self) -> str:
        return f"Catalog({str(self.path)!r})"

    def status(self) -> list[SpaceStatus]:
        """Return how far each space has got."""
        with opened(self.path) as connection:
            return read_status(connection)

    def runs(self) -> list[dict[str, Any]]:
        """Return each search's campaign, settings, version, times and outcome."""
        with opened(self.path) as connection:
            return read_runs(connection)

    def query(self, *, limit: int | None = None, **filters: Any) -> Selection:
        """Select entries. The filters are the options of `golaysets query`, with underscores."""
        return _select(self.path, Filters(**filters), limit)

    def check(
        self,
        *,
        sample: int | None = None,
        seed: int = 0,
        jobs: int | None = None,
        progress: bool = False,
    ) -> "Audit":
        """Audit the catalog. With `sample`, all rows are counted but only so many rebuilt."""
        from golaysets.catalog.audit.recount import audit

        with opened(self.path) as connection:
            return audit(connection, sample, seed, jobs, progress)

    def lookup(self, label: str) -> Entry:
        """Return the entry that a label names, with all that this catalog knows of it."""
        from golaysets.core.scopes.lookup import lookup

        entry = lookup(label)
        if entry.is_family:
            return entry
        with opened(self.path) as connection:
            stored = stored_batch(connection, Census(entry.recipe.space), entry.label)
            if stored is not None:
                (entry,) = stored.entries(stored.forms())
            # Matching takes a moment for each listed set, so it is skipped where it must fail.
            if stored is not None and set(entry.known) <= set(BASELINES):
                return entry
            from golaysets.catalog.lists.matching import list_witnesses

            (listed,) = list_witnesses(connection, entry.sequences[None], entry.q)
        known = tuple(dict.fromkeys([*entry.known, *listed]))
        return replace(
            entry, known=known, new=novelty(entry.recipe.space, known), _list_witnesses=listed
        )

    def baselines(self) -> dict[str, str]:
        """Return the name of each baseline, with where it comes from."""
        with opened(self.path) as connection:
            imported = {
                e.name: f"{counted(e.sets, 'set')} from {e.source}" for e in read_lists(connection)
            }
        return dict.fromkeys(BASELINES, "built in") | imported


def family_classes(label: str, *, limit: int | None = None, **filters: Any) -> Selection:
    """Select a family's classes with no catalog. `sample` and `seed` draw some at random."""
    return _select(None, Filters(family=label, **filters), limit)


def _select(path: Path | None, filters: Filters, limit: int | None) -> Selection:
    checked_limit(limit)

    @contextlib.contextmanager
    def open_listing() -> Iterator[Listing]:
        with contextlib.nullcontext() if path is None else opened(path) as connection:
            if connection is not None and filters.family is None:
                yield StoredListing(connection, filters, limit)
            else:
                from golaysets.catalog.query.family_listing import FamilyListing

                yield FamilyListing(connection, filters, limit)

    is_usual = path in (None, Path(DEFAULT_CATALOG))
    return Selection(open_listing, "" if is_usual else f" --catalog {shlex.quote(str(path))}")
