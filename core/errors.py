"""The errors that a user can cause, each with a message meant to be shown as it is."""

import difflib
from collections.abc import Iterable


class GolaysetsError(Exception):
    """Bad input, or a request that cannot be met. The message names the cause and the place."""


class TooLargeError(GolaysetsError):
    """A request past a stated limit."""


def unknown(what: str, name: str, choices: Iterable[str]) -> GolaysetsError:
    """Return the error for a name that is not among `choices`, with the nearest as a hint.

    >>> print(unknown("key", "lenght", ["size", "length"]))
    unknown key 'lenght'; did you mean 'length'?
    """
    choices = list(choices)
    nearest = difflib.get_close_matches(name.lower(), choices, n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(choices)}"
    return GolaysetsError(f"unknown {what} {name[:60]!r}; {hint}")
