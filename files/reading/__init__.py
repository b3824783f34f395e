"""Reading sets from files as people have them."""

from golaysets.files.reading.model import Reading
from golaysets.files.reading.reader import read_sets, sets_from_array

__all__ = ["Reading", "read_sets", "sets_from_array"]
