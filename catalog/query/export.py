"""Choose a format, and stream a listing into it."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from golaysets.catalog.query.listing import Listing, listed_sets
from golaysets.catalog.store.ledger import product_version
from golaysets.core.support.errors import unknown
from golaysets.core.support.progress import progress_meter
from golaysets.files.disk import replacing
from golaysets.files.formats import tabular as rows
from golaysets.files.formats.tabular import Sets

_ROW_FORMATS = {"table": rows.write_table, "csv": rows.write_csv, "jsonl": rows.write_jsonl}


class _Counted:
    def __init__(self, listing: Listing, expand: bool, advance: Callable[[int], object]) -> None:
        self.sets, self.advance, self.count = listed_sets(listing, expand), advance, 0

    def __iter__(self) -> Iterator[Sets]:
        for batch, forms in self.sets:
            yield batch, forms
            self.count += len(batch)
            self.advance(len(batch))


def write_rows(stream: BinaryIO, format: str, listing: Listing, expand: bool) -> int:
    if format not in _ROW_FORMATS:
        raise unknown("format", format, _ROW_FORMATS)
    sets = _Counted(listing, expand, lambda _count: None)
    _ROW_FORMATS[format](stream, sets)
    return sets.count


def export_file(path: Path, listing: Listing, expand: bool, progress: bool) -> int:
    from golaysets.files.formats import array_files as arrays
    from golaysets.files.formats import documents

    annotated = {
        "txt": documents.write_txt,
        "tex": documents.write_tex,
        "npz": arrays.write_npz,
        "mat": arrays.write_mat,
    }
    format, formats = path.suffix.lower()[1:], ["csv", "jsonl", *annotated]
    if format not in formats:
        raise unknown("export extension", f".{format}", (f".{name}" for name in formats))
    total = None if expand else listing.expected_count
    with (
        replacing(path) as stream,
        progress_meter(path.name, total, "sets", shown=progress) as advance,
    ):
        sets = _Counted(listing, expand, advance)
        if format in _ROW_FORMATS:
            _ROW_FORMATS[format](stream, sets)
        else:
            which = "all of the construction's sets in each class" if expand else "one set each"
            title = f"Golay sets exported by golaysets {product_version()}, {which}"
            annotated[format](stream, sets, [title, *listing.provenance()])
    return sets.count
