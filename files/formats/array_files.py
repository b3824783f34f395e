"""The formats for NumPy and MATLAB.

Both put an array's shape before its data, and neither library writes in pieces. So each column
is spooled to a temporary file, and copied behind its header when the count is known.
"""

import contextlib
import shutil
import struct
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, BinaryIO

import numpy as np

from golaysets.core.construction.forms import Forms
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.kinds import novelty
from golaysets.core.sequences.space import Space
from golaysets.core.support.arrays import Array, texts
from golaysets.core.support.errors import TooLargeError
from golaysets.files.formats.tabular import Sets


def _columns(batch: Batch, forms: Forms) -> dict[str, Array]:
    kinds, space = batch.kinds, forms.space
    of_kinds: dict[str, Array] = {
        "degree": np.array([-1 if kind.degree is None else kind.degree for kind in kinds], np.int8),
        "multiplicity": np.array(
            [kind.multiplicity for kind in kinds],
            np.int64 if batch.census.level == "classes" else np.float64,
        ),
        "new": np.array(
            [{True: 1, False: 0, None: -1}[novelty(space, k.known)] for k in kinds], np.int8
        ),
        "known": np.array([",".join(kind.known) for kind in kinds]),
    }
    return {
        "sequences": forms.sequences().astype(np.int8),
        "label": np.array(texts(batch.label_rows())),
        **{name: column[batch.kind_of] for name, column in of_kinds.items()},
        **dict(zip(("pmepr_min", "pmepr_max"), batch.pmeprs().T, strict=True)),
        "permutation": forms.paths[forms.stem_of].astype(np.int8),
        "matrices": forms.matrices().astype(np.int8),
    }


@dataclass
class _Spool:
    """One column, as a file of consecutive .npy pieces."""

    file: IO[bytes]
    dtype: np.dtype[np.generic]
    row_shape: tuple[int, ...]
    count: int = 0
    pieces: int = 0

    def append(self, piece: Array) -> None:
        np.save(self.file, piece)
        self.dtype = np.promote_types(self.dtype, piece.dtype)  # strings may grow
        self.count, self.pieces = self.count + len(piece), self.pieces + 1

    def __iter__(self) -> Iterator[Array]:
        self.file.seek(0)
        for _ in range(self.pieces):
            yield np.load(self.file).astype(self.dtype)


@contextlib.contextmanager
def _spooled(stream: BinaryIO, sets: Iterable[Sets]) -> Iterator[dict[str, _Spool]]:
    """Yield the columns by name. With several spaces, each name ends in its space."""
    spools: dict[tuple[Space, str], _Spool] = {}
    with contextlib.ExitStack() as files:
        for batch, forms in sets:
            columns = _columns(batch, forms)
            if (forms.space, "q") not in spools:
                columns["q"] = np.array([forms.space.q], np.int8)
            for name, piece in columns.items():
                if (forms.space, name) not in spools:
                    file = files.enter_context(_scratch(stream))
                    spools[forms.space, name] = _Spool(file, piece.dtype, piece.shape[1:])
                spools[forms.space, name].append(piece)
        several = len({space for space, _ in spools}) > 1
        yield {
            name + several * f"_q{space.q}s{space.size}L{space.length}": spool
            for (space, name), spool in spools.items()
        }


def _scratch(stream: BinaryIO) -> IO[bytes]:
    return tempfile.TemporaryFile(dir=Path(stream.name).parent)  # /tmp may be small, or in memory


def write_npz(stream: BinaryIO, sets: Iterable[Sets], provenance: list[str]) -> None:
    def member(name: str) -> IO[bytes]:
        entry = zipfile.ZipInfo(f"{name}.npy")  # with a fixed date, so that exports repeat
        entry.compress_type = zipfile.ZIP_DEFLATED
        return archive.open(entry, "w", force_zip64=True)

    with _spooled(stream, sets) as spools, zipfile.ZipFile(stream, "w") as archive:
        with member("about") as target:
            np.save(target, np.array("\n".join(provenance)))
        for name, spool in spools.items():
            shape = () if name.partition("_")[0] == "q" else (spool.count, *spool.row_shape)
            header = {"descr": spool.dtype.str, "fortran_order": False, "shape": shape}
            with member(name) as target:
                np.lib.format.write_array_header_1_0(target, header)
                for piece in spool:
                    target.write(piece.tobytes())


# The codes of MATLAB's Level 5 MAT-file format.
_INT8, _INT32, _UINT32, _DOUBLE, _MATRIX, _UTF16 = 1, 5, 6, 9, 14, 17
_CELL_CLASS, _CHAR_CLASS, _DOUBLE_CLASS, _INT8_CLASS = 1, 4, 6, 8


def write_mat(stream: BinaryIO, sets: Iterable[Sets], provenance: list[str]) -> None:
    """The set's number is the last index, so that `sequences(:, :, k)` is set k."""
    stream.write(b"MATLAB 5.0 MAT-file, written by golaysets".ljust(116) + bytes(8) + b"\0\1IM")
    stream.write(_mat_text("about", "\n".join(provenance)))
    with _spooled(stream, sets) as spools:
        for name, spool in spools.items():
            encode: Callable[[Array], bytes]
            if spool.dtype.kind == "U":
                code, array_class, encode = None, _CELL_CLASS, _mat_cells
            elif spool.row_shape:
                code, array_class, encode = _INT8, _INT8_CLASS, _mat_pages
            else:
                code, array_class, encode = _DOUBLE, _DOUBLE_CLASS, _mat_doubles
            shape = spool.row_shape[-2:] + spool.row_shape[:-2] + (spool.count,)
            head = _mat_head(name, array_class, shape if len(shape) > 1 else (*shape, 1))
            with _scratch(stream) as body:
                size = sum(body.write(encode(piece)) for piece in spool)
                if size >= 2**31 - 1024:
                    raise TooLargeError("a .mat variable holds 2 GB; use .npz, or --limit")
                head += b"" if code is None else struct.pack("<II", code, size)
                stream.write(struct.pack("<II", _MATRIX, len(head) + size + -size % 8) + head)
                body.seek(0)
                shutil.copyfileobj(body, stream)
                stream.write(bytes(-size % 8))


def _mat_element(code: int, data: bytes) -> bytes:
    return struct.pack("<II", code, len(data)) + data + bytes(-len(data) % 8)


def _mat_head(name: str, array_class: int, shape: tuple[int, ...]) -> bytes:
    flags = _mat_element(_UINT32, struct.pack("<II", array_class, 0))
    dimensions = _mat_element(_INT32, struct.pack(f"<{len(shape)}i", *shape))
    return flags + dimensions + _mat_element(_INT8, name.encode())


def _mat_text(name: str, text: str) -> bytes:
    units = "".join(c if ord(c) < 0x10000 else "\ufffd" for c in text).encode("utf-16-le")
    head = _mat_head(name, _CHAR_CLASS, (min(len(units), 1), len(units) // 2))
    return _mat_element(_MATRIX, head + _mat_element(_UTF16, units))


def _mat_cells(piece: Array) -> bytes:
    return b"".join(_mat_text("", text) for text in piece.tolist())


def _mat_pages(piece: Array) -> bytes:
    return (piece.swapaxes(-1, -2) if piece.ndim > 2 else piece).tobytes()


def _mat_doubles(piece: Array) -> bytes:
    return piece.astype("<f8").tobytes()
