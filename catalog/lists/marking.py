"""Putting the names of users' lists on the entries that they know."""

import collections
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from golaysets.core.construction.labels import Spelling
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.kinds import Kind
from golaysets.core.sequences.space import Space


def with_names(kind: Kind, names: set[str]) -> Kind:
    return kind._replace(known=(*kind.built_in().known, *sorted(names)))


class Marks:
    """The lists' names for the classes of one space, by prefix and tail."""

    def __init__(self, space: Space, names_by_label: Mapping[str, set[str]]) -> None:
        self.names: dict[str, dict[int, set[str]]] = collections.defaultdict(dict)
        spelling = Spelling(space)
        for label, names in names_by_label.items():
            prefix, tail = spelling.split_label(label)
            self.names[prefix][tail] = names

    def put_on(self, batch: Batch) -> Batch:
        """Return the batch with these names and no others."""
        kinds = [kind.built_in() for kind in batch.kinds]
        if not self.names:
            return replace(batch, kinds=kinds)
        kind_of = batch.kind_of.astype(np.int64)
        added: dict[Kind, int] = {}
        for prefix, run in batch.blocks():
            names = self.names.get(prefix, {})
            for index in run.start + np.flatnonzero(np.isin(batch.tails[run], list(names))):
                kind = with_names(kinds[kind_of[index]], names[int(batch.tails[index])])
                kind_of[index] = added.setdefault(kind, len(kinds) + len(added))
        return replace(batch, kinds=[*kinds, *added], kind_of=kind_of)
