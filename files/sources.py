"""Where the sets of `verify`, `identify` and the like come from: a file, a label or an array."""

import logging
import os
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from golaysets.core.scopes.entry import Entry
from golaysets.core.scopes.lookup import looks_like_label, lookup
from golaysets.core.sequences.given_set import GivenSet
from golaysets.core.support.errors import GolaysetsError
from golaysets.files.reading import Reading, sets_from_array
from golaysets.files.reading.options import Options
from golaysets.files.reading.reader import read_with

Source: TypeAlias = str | os.PathLike[str] | Entry | Reading | ArrayLike


def load(source: Source, *, single_sequences: bool = False, **reading: Any) -> Reading:
    """Read sets, and log how. The options are those of `read_sets`."""
    options = Options(**reading, single_sequences=single_sequences)
    if isinstance(source, Reading):
        return source
    if isinstance(source, str) and _is_label(source):
        source = lookup(source)
    if isinstance(source, Entry):
        q = options.q if options.q and options.q % source.q == 0 else source.q
        return Reading([GivenSet(source.sequences * (q // source.q), q, source.label)], "a label")
    if not isinstance(source, str | os.PathLike):
        if others := [name for name, value in reading.items() if value and name != "q"]:
            raise GolaysetsError(f"{others[0]} is for files; an array's shape and q say it all")
        return sets_from_array(source, options.q)
    found = read_with(source, options)
    logging.getLogger("golaysets").info("Read %s as: %s", source, found.description)
    return found


def load_one(source: Source, **options: Any) -> GivenSet:
    first, *others = load(source, **options).sets
    if others:
        raise GolaysetsError(f"{others[0].place}: a second set, but this takes one at a time")
    return first


def _is_label(text: str) -> bool:
    # Path.exists would raise on a label that is too long for a file's name.
    return looks_like_label(text) and "." not in text and not os.path.exists(text)  # noqa: PTH110
