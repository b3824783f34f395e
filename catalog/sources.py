"""Where the sets of `verify`, `identify` and the like come from: a file, a label or an array."""

import logging
import os
from pathlib import Path
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from golaysets.catalog.reading import Reading, read_sets, sets_from_array
from golaysets.core.errors import GolaysetsError
from golaysets.core.given import GivenSet
from golaysets.core.labels import label_space
from golaysets.core.lookup import lookup

Source: TypeAlias = str | os.PathLike[str] | ArrayLike


def load(source: Source, **options: Any) -> Reading:
    """Read sets, and log how. The options are those of `read_sets`."""
    options = {name: value for name, value in options.items() if value is not None}
    if not isinstance(source, str | os.PathLike):
        if others := sorted(options.keys() - {"q"}):
            raise GolaysetsError(f"{others[0]} is for files; an array's shape and q say it all")
        return sets_from_array(source, **options)
    name = os.fspath(source)
    if label_space(name) is not None and not Path(name).suffix and not os.path.exists(name):  # noqa: PTH110
        entry = lookup(name)
        return Reading([GivenSet(entry.sequences, entry.q, entry.label)], "a label")
    reading = read_sets(name, **options)
    logging.getLogger("golaysets").info("Read %s as: %s", name, reading.description)
    return reading


def load_one(source: Source, **options: Any) -> GivenSet:
    first, *others = load(source, **options).sets
    if others:
        raise GolaysetsError(f"{others[0].place}: a second set, but this takes one at a time")
    return first
