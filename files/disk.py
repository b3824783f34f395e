"""Reading a user's text file, and writing any file whole or not at all."""

import codecs
import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from golaysets.core.support.errors import GolaysetsError, TooLargeError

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
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a draft that takes the place of `path` only if the block ends well."""
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        if target.exists() and not target.is_file():
            raise GolaysetsError(f"cannot write {path}: it is not a regular file")
        with draft.open("wb") as stream:
            yield stream
        draft.replace(target)
    except OSError as error:
        raise GolaysetsError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
