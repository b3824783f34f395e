"""The audit of the sets themselves: complementary, of the right degree, and no class twice."""

import collections
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from golaysets.core.equivalence.invariants import canonical_sets, fingerprints
from golaysets.core.scopes.batch import Batch, batch_rows
from golaysets.core.sequences.anf import set_degrees
from golaysets.core.sequences.correlation import bad_shifts
from golaysets.core.sequences.roots import complex_values
from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import Array, texts
from golaysets.core.support.threads import threaded_map

_MOST_PROBLEMS = 100


def rebuilding_problems(read: Callable[[], Iterable[Batch]], jobs: int | None) -> list[str]:
    """`read` yields one census's batches. It is called again only if fingerprints repeat."""
    problems: list[str] = []
    prints = bytearray()  # grows in place: 8 bytes for each class is most of the audit's memory
    for _, found, faults in _examined(read(), jobs):
        prints += found.tobytes()
        problems += faults[: _MOST_PROBLEMS - len(problems)]
    ordered = np.frombuffer(prints, np.uint64)
    ordered.sort()
    repeated = ordered[1:][ordered[1:] == ordered[:-1]][:_MOST_PROBLEMS]
    return problems + (_duplicates(_examined(read(), jobs), repeated) if len(repeated) else [])


def _examined(
    batches: Iterable[Batch], jobs: int | None
) -> Iterator[tuple[Batch, Array, list[str]]]:
    def portions() -> Iterator[Batch]:
        for batch in batches:
            step = max(1, batch_rows(batch.census.space) // 2)
            yield from (batch.take(slice(at, at + step)) for at in range(0, len(batch), step))

    return threaded_map(_examine, portions(), jobs or min(os.cpu_count() or 1, 8))


def _examine(batch: Batch) -> tuple[Batch, Array, list[str]]:
    space = batch.census.space
    try:
        sets = batch.forms().sequences()
    except (IndexError, ValueError):
        return batch.take(slice(0)), np.zeros(0, np.uint64), [f"{batch.prefixes[0]}…: no label"]
    wrong: dict[str, Any] = {"is not complementary": bad_shifts(sets, space.q).any(axis=1)}
    stored = np.array([kind.degree for kind in batch.kinds], object)[batch.kind_of]
    has_degree = exact_log(space.length, 2) is not None
    wrong["has the wrong degree"] = stored != (set_degrees(sets, space.q) if has_degree else None)
    if batch.peaks is not None:
        # At 16 samples to an entry, the highest is within 1% of the true peak.
        spectra = np.fft.fft(complex_values(sets, space.q), 16 * space.length)
        sampled = np.sort(np.abs(spectra).max(axis=2) ** 2)[:, [0, -1]] / space.length
        excess = batch.pmeprs() / sampled - 1
        wrong["has the wrong PMEPR"] = ((excess < -1e-7) | (excess > 0.01)).any(axis=1)
    faults = [
        f"{label} {fault}"
        for fault, marks in wrong.items()
        for label in texts(batch.take(marks).label_rows())
    ]
    return batch, fingerprints(sets, space.q), faults


def _duplicates(examined: Iterable[tuple[Batch, Array, list[str]]], repeated: Array) -> list[str]:
    labels_of = collections.defaultdict(list)
    for batch, found, _ in examined:
        if len(suspects := batch.take(np.isin(found, repeated))):
            classes = canonical_sets(suspects.forms().sequences(), batch.census.space.q)
            for label, least in zip(texts(suspects.label_rows()), classes, strict=True):
                labels_of[least.tobytes()].append(label)
    return [f"{' and '.join(same)} are one class" for same in labels_of.values() if len(same) > 1]
