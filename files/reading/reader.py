"""The way in: take the bytes, tell their format, and hand them to its reader."""

import contextlib
import gc
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from golaysets.core.support.errors import GolaysetsError, Located
from golaysets.files.disk import decode, read_bytes
from golaysets.files.reading.arrays import matlab_files, numpy_files, octave_files
from golaysets.files.reading.arrays.tables import table_of
from golaysets.files.reading.arrays.variables import read_variables
from golaysets.files.reading.census import check_counts
from golaysets.files.reading.limits import MAX_BYTES, Budget, check_bytes
from golaysets.files.reading.model import Reading
from golaysets.files.reading.notations import functions, json_objects, tagged
from golaysets.files.reading.options import Options
from golaysets.files.reading.sets.assembly import assemble
from golaysets.files.reading.syntax.markup import plain
from golaysets.files.reading.text.table import read_table


def read_sets(
    source: str | os.PathLike[str],
    *,
    q: int | None = None,
    size: int | None = None,
    notation: str | None = None,
    layout: str | None = None,
    j: str | None = None,
    bit_order: str | None = None,
    length: int | None = None,
    header: bool | None = None,
    counter: bool | None = None,
    only: str | None = None,
) -> Reading:
    """Return the sets in a file, or in standard input for `-`, and a line on how they were read.

    Where several readings fit, the error names them and the option that decides.
    """
    options = Options(q, size, notation, layout, j, bit_order, length)
    return read_with(source, replace(options, header=header, counter=counter, only=only))


def read_with(source: str | os.PathLike[str], options: Options) -> Reading:
    name, data = load(source)
    length = options.length
    with Located(name), _without_garbage_collection():
        reading = read_data(data, name, options)
        for given in reading.sets if length else ():
            if (longest := max(map(len, given.members))) != length:
                raise GolaysetsError(f"a set has length {longest}, against --length {length}")
    return _lifted(reading, options.q) if options.q else reading


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Rows make no cycles, and one search for them among millions outlasts a Ctrl-C."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    except KeyboardInterrupt:
        gc.freeze()  # with the next line, this ages the rows, so that no search starts at once
        gc.unfreeze()
        raise
    finally:
        if was_enabled:
            gc.enable()


def _lifted(reading: Reading, q: int) -> Reading:
    """Return the sets over Z_q, where the file states a q that divides it."""
    if all(given.q in (q, None) for given in reading.sets):
        return reading
    sets = []
    for given in reading.sets:
        members, step = given.members, q // (given.q or q)
        is_array = isinstance(members, np.ndarray)
        lifted = np.multiply(members, step) if is_array else tuple(each * step for each in members)
        sets.append(replace(given, members=lifted, q=q) if given.q else given)
    return Reading(sets, f"{reading.description}; lifted to q = {q}")


def sets_from_array(data: Any, q: int | None = None) -> Reading:
    """Return the sets in one set or a list of sets, each with its members in rows.

    >>> sets_from_array([[1, 1, -1], [1, 1j, 1]]).sets[0].members.tolist()
    [[0, 0, 2], [0, 1, 0]]
    """
    options = Options(q=q, layout="rows")
    if hasattr(data, "__array__"):
        data = np.asarray(data)
    table = table_of(data, options, Budget())
    if all(len(block.rows) == 1 for block in table.blocks):  # and not one set, double-spaced
        options = Options(q=q, layout="rows", size=1)
    return assemble(table, "array", options)


def load(source: str | os.PathLike[str]) -> tuple[str, bytes]:
    """Return the name for messages and the bytes of a file, or of standard input for `-`."""
    name = os.fspath(source)
    if name != "-":
        return name, read_bytes(Path(name), MAX_BYTES)
    try:
        data = sys.stdin.buffer.read(MAX_BYTES + 1)
    except (AttributeError, OSError, ValueError):
        raise GolaysetsError("standard input cannot be read") from None
    check_bytes("standard input", len(data))
    return "standard input", data


def read_data(data: bytes, name: str, options: Options) -> Reading:
    """Return the sets in the bytes of a file. Errors lack `name` until `Located` adds it."""
    if data.startswith(numpy_files.NPY_MAGIC):
        return read_variables({"": numpy_files.load_npy(data)}, name, options)
    if data.startswith(numpy_files.ZIP_MAGIC):
        return read_variables(numpy_files.load_npz(data), name, options)
    if matlab_files.is_mat(data):
        return read_variables(matlab_files.load_mat(data), name, options)
    text = decode(data)
    if "\0" in text:
        raise GolaysetsError("neither text nor a .npy, .npz or .mat file")
    check_counts(text)
    text = plain(text)
    if octave_files.is_octave(text):
        return read_variables(octave_files.load_octave(text), name, options)
    if text.startswith(r"\documentclass") and "exported by golaysets" in text[:400]:
        raise GolaysetsError("a .tex export is for print; export as .txt to read the sets back")
    if json_objects.has_json_objects(text):
        return json_objects.read_json(text, name, options)
    if tagged.has_tagged_strings(text):
        return tagged.read_tagged(text, name, options)
    if functions.has_functions(text):
        return functions.read_functions(text, name, options)
    return assemble(read_table(text, options), name, options)
