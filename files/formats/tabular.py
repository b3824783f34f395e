"""The formats that hold rows only: JSONL, CSV, and the table that a terminal shows."""

import csv
import io
import json
import math
from collections.abc import Iterable
from typing import Any, BinaryIO, TypeAlias

from golaysets.core.construction.forms import Forms
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.kinds import kind_fields
from golaysets.core.support.arrays import texts
from golaysets.core.support.threads import threaded_map
from golaysets.files.formats.byte_tables import (
    assemble,
    json_lists,
    per_kind,
    pmepr_pieces,
    prefixed_sequences,
)

Sets: TypeAlias = tuple[Batch, Forms]

_CSV_HEADER = (
    "label,q,size,length,degree,multiplicity,known,new,old_members,matrix_classes,"
    "pmepr_min,pmepr_max,sequences\n"
)


def write_jsonl(stream: BinaryIO, sets: Iterable[Sets]) -> None:
    stream.writelines(threaded_map(_jsonl_lines, sets, threads=2))


def write_csv(stream: BinaryIO, sets: Iterable[Sets]) -> None:
    stream.write(_CSV_HEADER.encode())
    stream.writelines(threaded_map(_csv_lines, sets, threads=2))


def _jsonl_lines(sets: Sets) -> bytes:
    batch, forms = sets
    space, (least, greatest) = forms.space, pmepr_pieces(batch, "null")
    return assemble(
        *('{"label":"', batch.label_rows(), '",'),
        per_kind(batch, lambda fields: json.dumps(fields, separators=(",", ":"))[1:-1]),
        *(',"pmepr_min":', least, ',"pmepr_max":', greatest),
        *(',"sequences":', json_lists(forms.sequences(), space.q)),
        *(',"recipe":{"permutation":', json_lists(forms.paths[forms.stem_of], space.n)),
        *(',"matrices":', json_lists(forms.matrices(), space.q), "}}\n"),
    )


def _csv_lines(sets: Sets) -> bytes:
    batch, forms = sets
    cells, (least, greatest) = per_kind(batch, _csv_cells), pmepr_pieces(batch, "")
    sequences = prefixed_sequences(forms.sequences(), forms.space.q, " ")
    return assemble(batch.label_rows(), ",", cells, ",", least, ",", greatest, ",", sequences, "\n")


def _csv_cells(fields: dict[str, Any]) -> str:
    known = ",".join(fields["known"])
    cells = fields | {
        "known": f"'{known}" if known.startswith(tuple("=+-@")) else known,  # never a formula
        "new": {True: "true", False: "false", None: None}[fields["new"]],
        "matrix_classes": " ".join(f"c{number}" for number in fields["matrix_classes"]),
    }
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(cells.values())
    return text.getvalue()


def verdict(fields: dict[str, Any]) -> str:
    return ", ".join(fields["known"]) or ("new" if fields["new"] else "unassessed")


def write_table(stream: BinaryIO, sets: Iterable[Sets]) -> None:
    """The label comes first, so the header is repeated whenever labels grow."""
    width = 0
    for batch, _ in sets:
        labels = texts(batch.label_rows())
        if len(labels[0]) > width:
            gap, width = "\n" if width else "", len(labels[0])
            header = (
                f"{gap}{'label':{width}}  degree  multiplicity  old members   PMEPR  known to\n"
            )
            stream.write(header.encode())
        fields = [kind_fields(batch.census.space, kind) for kind in batch.kinds]
        for label, kind, peak in zip(labels, batch.kind_of, batch.pmeprs()[:, 1], strict=True):
            stream.write(f"{label:{width}}{_table_cells(fields[kind], peak)}\n".encode())


def _table_cells(fields: dict[str, Any], peak: float) -> str:
    degree, old = ("-" if fields[key] is None else fields[key] for key in ("degree", "old_members"))
    known = verdict(fields) if fields["known"] else f"({verdict(fields)})"
    pmepr = "-" if math.isnan(peak) else f"{peak:.4f}"
    return f"  {degree:>6}  {fields['multiplicity']:>12}  {old:>11}  {pmepr:>6}  {known}"
