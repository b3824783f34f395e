"""JSON objects with the key "sequences", one to a line or in a list."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from golaysets.core.support.arrays import Array
from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.reading.arrays.tables import table_of
from golaysets.files.reading.model import Reading
from golaysets.files.reading.options import Options
from golaysets.files.reading.sets.assembly import assemble
from golaysets.files.reading.sets.collector import Collector
from golaysets.files.reading.syntax.titles import is_title, without_comment

_SEPARATORS = re.compile(r"[\s,]*+")


def has_json_objects(text: str) -> bool:
    """Other objects are literals like any, as a dict of Python is."""
    starts = re.search(r'^[\s\[]{0,200}+\{\s*+"', text[: 2**16], re.MULTILINE)
    return bool(starts) and ('"sequences"' in text or '"label"' in text)


def read_json(text: str, name: str, options: Options) -> Reading:
    collector = Collector(name, options)
    notation = "exponents"
    with Located() as at:
        for at.line, record in _records(text, collector.titles):
            if not isinstance(record, dict) or "sequences" not in record:
                raise GolaysetsError('a JSON object needs the key "sequences"')
            q, members = record.get("q"), record["sequences"]
            if type(q) is int and (array := _exponent_array(members)) is not None:
                size, length = array.shape
                space = (q, record.get("size") or size, record.get("length") or length)
                collector.add(array, q, at.line, space)
                continue
            stated = options if q is None else options.with_stated_q(q)
            table = table_of(members, stated, collector.budget, at.line)
            reading = assemble(table, name, stated)
            if "length" in record and not isinstance(reading.sets[0].members, np.ndarray):
                raise GolaysetsError("the members do not all have the stated length")
            collector.sets += reading.sets
            notation = reading.description.partition(",")[0]
    return collector.reading("JSON objects", notation)


def _exponent_array(members: Any) -> Array | None:
    try:
        array = np.array(members)
    except ValueError:
        return None
    return array if array.ndim == 2 and array.dtype.kind == "i" and array.min() >= 0 else None


def _records(text: str, titles: list[int]) -> Iterator[tuple[int, Any]]:
    """Yield JSON values one after another, each with its line. A list gives its items."""
    decoder, position, line = json.JSONDecoder(), 0, 1
    while (gap := _SEPARATORS.match(text, position)) and gap.end() < len(text):
        line += gap[0].count("\n")
        start = gap.end()
        if text[start] not in "[{":
            position = text.find("\n", start) % (len(text) + 1)
            words = without_comment(text[start:position])
            if words and ('"' in words or not is_title(words)):
                raise GolaysetsError(f"line {line}: the JSON is cut short or damaged")
            titles += [line] * bool(words)
            continue
        try:
            value, position = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            raise GolaysetsError(f"line {line}: the JSON is cut short or damaged") from None
        for record in value if isinstance(value, list) else [value]:
            yield line, record
        line += text.count("\n", start, position)
