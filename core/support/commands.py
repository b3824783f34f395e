"""The commands that messages suggest, ready to paste into a shell."""

import shlex
from pathlib import Path

DEFAULT_CATALOG = "golaysets.db"


def command(words: str, catalog: Path | None) -> str:
    """Return a command line on a catalog. `words` is already quoted for a shell.

    >>> command("status", Path("my night.db"))
    "golaysets status --catalog 'my night.db'"
    """
    is_usual = catalog in (None, Path(DEFAULT_CATALOG))
    option = "" if is_usual else f" --catalog {shlex.quote(str(catalog))}"
    return f"golaysets {words.strip()}{option}"
