"""A quick count of a long text, so that one past a limit is refused before it is read.

Each count errs on the low side. What it misses is refused while the text is read.
"""

import re
from collections.abc import Iterator

import numpy as np

from golaysets.files.reading import limits

_CHUNK = 2**20
_WORDS = re.compile(r'(?:#|%|//).*|"recipe":.*|\n[^\n\[{:=,]*[A-Za-z]{3}[^\n\[{]*')
_TAG = re.compile(r"q\d+:\d")
_DIGITS, _SIGNS, _GAPS = b"0123456789", b"+-ij", b" \t,;\n\"'"


def check_counts(text: str) -> None:
    """Raise TooLargeError if the text surely holds too many lines, sequences or entries."""
    limits.check_limit("the number of lines", text.count("\n"), limits.MAX_LINES)
    if len(text) < 2 * limits.MAX_SEQUENCES:
        return
    sequences = entries = 0
    in_brackets = "[" in text[:_CHUNK] or "{" in text[:_CHUNK]
    for chunk in _chunks(text):
        data = _WORDS.sub("\n", chunk)
        codes = np.frombuffer(f" {data} ".encode("ascii", "replace"), np.uint8)
        sequences += (
            len(_TAG.findall(chunk))
            if ":" in chunk and _TAG.search(chunk)
            else _sequences(codes, in_brackets)
        )
        entries += _entries(codes)
        limits.check_limit("the number of sequences", sequences, limits.MAX_SEQUENCES)
        limits.check_limit("the number of entries", entries, limits.MAX_ENTRIES)


def _chunks(text: str) -> Iterator[str]:
    """Yield pieces that end with a line, unless it is very long."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK, start + 2 * _CHUNK) + 1 or start + _CHUNK
        yield "\n" + text[start:end]
        start = end


def _among(codes: np.ndarray, characters: bytes) -> np.ndarray:
    table = np.zeros(256, bool)
    table[list(characters)] = True
    return table[codes]


def _sequences(codes: np.ndarray, in_brackets: bool) -> int:
    """Count the entries that end a list or else a line, and the strings of signs within lines."""
    is_sign, is_gap = _among(codes, b"+-"), _among(codes, b" \t,;\"'")
    inner = is_sign[:-3] & is_sign[1:-2] & is_gap[2:-1] & _among(codes[3:], _SIGNS)
    packed = codes[~is_gap]
    ends = _among(packed[:-1], _DIGITS + _SIGNS) & _among(
        packed[1:], b"]}" if in_brackets else b"\n"
    )
    return int(inner.sum() + ends.sum())


def _entries(codes: np.ndarray) -> int:
    """Count the characters of strings, or else the whole numbers that a gap follows."""
    is_digit, is_sign = _among(codes, _DIGITS), _among(codes, _SIGNS)
    if not is_digit.any():
        return int(_among(codes, b"+-").sum()) - int(_among(codes, b"ij").sum())
    if (is_digit | (codes == ord("\n")))[1:-1].all():
        return int(is_digit.sum())
    if is_sign.any() and _among(codes, b"ij").any():
        return int(_among(codes, b"ij").sum())
    has_decimal_commas = (codes == ord(",")).any() and _among(codes[1:-1], b";\t ").any()
    ends = is_digit[:-1] & _among(codes[1:], _GAPS + b"]")
    return int(ends.sum()) // (2 if has_decimal_commas else 1)
