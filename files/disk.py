"""Reading a user's text file, and writing any file whole or not at all."""

import codecs
import contextlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from golaysets.core.support.errors import GolaysetsError, TooLargeError
from golaysets.core.support.on_disk.catalog_files import SIDE_ENDINGS, is_catalog
from golaysets.core.support.on_disk.drafts import draft_of

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            too_long = path.stat().st_size > limit
            data = b"" if too_long else stream.read(limit + 1)
    except OSError as error:
        raise GolaysetsError(f"{path}: {error.strerror}") from None
    if too_long or len(data) > limit:
        raise TooLargeError(f"{path} is past the limit of {limit // 2**20:,} MB")
    return data


def decode(data: bytes) -> str:
    """Return text with plain line ends, from any encoding that editors commonly save in."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) // 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    text = text.replace("\r\r\n", "\n")  # what csv.writer gives on Windows without newline=""
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")


@contextlib.contextmanager
def replacing(path: Path, inputs: Iterable[str | os.PathLike[str]] = ()) -> Iterator[BinaryIO]:
    """Yield a draft that takes the place of `path` only if the block ends well.

    It never takes the place of a catalog, or of one of the command's `inputs`.
    """
    target, inputs = Path(os.path.realpath(path)), tuple(inputs)

    def refuse_if_precious() -> None:
        if reason := _reason_to_keep(target, inputs):
            raise GolaysetsError(f"cannot write {path}: {reason}")

    try:
        refuse_if_precious()
        with draft_of(target) as draft:
            with draft.open("wb") as stream:
                yield stream
            refuse_if_precious()  # an export may have taken hours
            draft.replace(target)
    except OSError as error:
        raise GolaysetsError(f"cannot write {path}: {error.strerror}") from None


def _reason_to_keep(target: Path, inputs: Iterable[str | os.PathLike[str]]) -> str | None:
    for ending in SIDE_ENDINGS:
        owner = Path(str(target).removesuffix(ending))
        if owner != target and is_catalog(owner):
            return f"that name belongs to the catalog {owner.name}; choose another"
    if not target.exists():
        return None
    if not target.is_file():
        return "it is not a regular file"
    if not os.access(target, os.R_OK):
        return "it is unreadable, and so may be a catalog; choose another name"
    if is_catalog(target):
        return "it is a catalog, which would be lost; choose another name"
    for each in inputs:
        with contextlib.suppress(OSError, ValueError):
            if target.samefile(each):
                return "it is also an input, which would be lost; choose another name"
    return None
