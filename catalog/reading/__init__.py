"""Reading sets from files as people have them."""

from golaysets.catalog.reading.model import Reading
from golaysets.catalog.reading.reader import read_sets, sets_from_array

__all__ = ["Reading", "read_sets", "sets_from_array"]
