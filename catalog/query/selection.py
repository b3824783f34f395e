"""A query's answer, which is read only when asked for and then streams."""

import contextlib
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from golaysets.catalog.query.export import export_file, write_rows
from golaysets.catalog.query.listing import Listing, listed_sets
from golaysets.core.scopes.entry import Entry
from golaysets.core.support.arrays import Exponents
from golaysets.core.support.errors import GolaysetsError, TooLargeError

_LARGEST_ARRAY = 2**32  # bytes


class Selection:
    """The entries that match a query, in the order of q, size, length and label, or by PMEPR.

    With `expand`, a class is listed once for each of the construction's sets in it.
    """

    def __init__(
        self, open_listing: Callable[[], AbstractContextManager[Listing]], catalog_option: str
    ) -> None:
        self._catalog_option = catalog_option
        self._open_quietly = open_listing

    @contextlib.contextmanager
    def _open(self) -> Iterator[Listing]:
        with self._open_quietly() as listing:
            if caveat := listing.caveat():
                warnings.warn(caveat, stacklevel=4)
            yield listing

    def __iter__(self) -> Iterator[Entry]:
        with self._open() as listing:
            for batch, forms in listed_sets(listing, expand=False):
                yield from batch.entries(forms)

    def __bool__(self) -> bool:
        with self._open() as listing:
            return next(listing.batches(), None) is not None

    def count(self) -> int:
        with self._open() as listing:
            return listing.count()

    def notes(self) -> list[str]:
        """Say why the answer is empty, or may be short of the whole truth."""
        with self._open_quietly() as listing:
            return [
                re.sub(
                    "`(golaysets [^`]*)`", lambda found: f"`{found[1]}{self._catalog_option}`", note
                )
                for note in listing.notes()
            ]

    def sequences(self, *, expand: bool = False) -> Exponents:
        """Return all the sets as one array [set, member, position]. They must share a space."""
        arrays: list[Exponents] = []
        spaces, size = set(), 0
        with self._open() as listing:
            for _, forms in listed_sets(listing, expand):
                arrays.append(forms.sequences())
                spaces.add(forms.space)
                size += arrays[-1].nbytes
                if len(spaces) > 1:
                    raise GolaysetsError("the sets lie in several spaces; give q, size and length")
                if size > _LARGEST_ARRAY:
                    raise TooLargeError("the sets pass 4 GB; give a limit, iterate, or export")
        return np.concatenate(arrays) if arrays else np.zeros((0, 0, 0), np.int16)

    def write(self, stream: BinaryIO, format: str = "jsonl", *, expand: bool = False) -> int:
        """Write rows as `table`, `csv` or `jsonl` to a binary stream. Return their number."""
        with self._open() as listing:
            return write_rows(stream, format, listing, expand)

    def export(
        self, path: str | os.PathLike[str], *, expand: bool = False, progress: bool = False
    ) -> int:
        """Write a file, whole or not at all, in the format of its extension. Return its sets."""
        with self._open() as listing:
            return export_file(Path(path), listing, expand, progress)
