"""What a user may say about a file."""

from dataclasses import dataclass, replace
from numbers import Integral

from golaysets.core.support.errors import GolaysetsError, unknown
from golaysets.files.reading.limits import MAX_LENGTH, MAX_Q, MAX_SEQUENCES, check_limit

CHOICES = {
    "notation": ("values", "exponents"),
    "layout": ("rows", "columns", "sets", "wrapped"),
    "j": ("+i", "-i"),
    "bit_order": ("msb", "lsb"),
}
_RANGES = {"q": (2, MAX_Q), "size": (1, MAX_SEQUENCES), "length": (1, MAX_LENGTH)}


@dataclass(frozen=True)
class Options:
    q: int | None = None
    size: int | None = None
    notation: str | None = None
    layout: str | None = None
    j: str | None = None
    bit_order: str | None = None
    length: int | None = None
    single_sequences: bool = False  # the caller has a use for one, so a lone row is no set

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (word := getattr(self, name)) is not None and str(word) not in choices:
                raise unknown(f"--{name.replace('_', '-')}", str(word), choices)
        for name, (least, most) in _RANGES.items():
            if (number := getattr(self, name)) is None:
                continue
            if isinstance(number, bool) or not isinstance(number, Integral) or int(number) < least:
                raise GolaysetsError(f"--{name} must be a whole number, at least {least}")
            check_limit(f"--{name}", int(number), most)
            object.__setattr__(self, name, int(number))  # a NumPy int8 would overflow

    def with_stated_q(self, q: object) -> "Options":
        """Return the options for data that states its own q."""
        if isinstance(q, bool) or not isinstance(q, int | float) or q % 1 or q < 2:
            raise GolaysetsError(f"the file states q = {repr(q)[:20]}, which is no alphabet")
        check_limit("q", int(q), MAX_Q)
        if self.q not in (None, q):
            raise GolaysetsError(f"the file states q = {int(q)}, against --q {self.q}")
        return replace(self, q=int(q))
