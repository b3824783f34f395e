"""The construction's labels in a catalog: a tail is the integer that the last digits spell."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from golaysets.core.construction.forms import Forms
from golaysets.core.construction.labels import Spelling
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.scope import Codec
from golaysets.core.support.arrays import Array, Flags, Integers, distinct_tuples


class FormCodec(Codec):
    tail_as_text = "{}"
    interleaved = False

    def __init__(self, census: Census) -> None:
        self.spelling = Spelling(census.space, families=census.level == "families")
        self.tail_digits = self.spelling.tail_digits

    def key(self, label: str) -> tuple[str, int]:
        return self.spelling.split_label(label)

    def labels(self, batch: Batch) -> Array:
        return self.spelling.join(batch.prefixes, batch.prefix_of, batch.tails)

    def sets(self, batch: Batch) -> Forms:
        return self.spelling.forms(self.labels(batch))

    def shared_forms(self, batch: Batch) -> Forms:
        """Like `sets`, but each stem and end is read once: far quicker for a long run of rows."""
        space = batch.census.space
        end_bits = space.size * (space.size - 1) * (space.q - 1).bit_length()
        if end_bits > 4 * self.tail_digits:
            return self.sets(batch)
        stems, stem_of = distinct_tuples(batch.prefix_of, batch.tails >> end_bits)
        ends, end_of = distinct_tuples(batch.tails & (1 << end_bits) - 1)
        of_stems, of_ends = self.sets(batch.take(stems)), self.sets(batch.take(ends))
        return replace(of_stems, ends=of_ends.ends, stem_of=stem_of, end_of=end_of)

    def values(self, tails: Array) -> list[int]:
        return tails.tolist()

    def tails(self, values: Sequence[int]) -> Integers:
        return np.array(values, np.int64)

    def among(self, tails: Array, values: Sequence[int]) -> Flags:
        return np.isin(tails, self.tails(values))

    def parsed(self, text: str) -> Integers:
        return np.fromstring(text, np.int64, sep=",")

    def words(self, tails: Array) -> Array:
        return tails.astype(np.uint64)
