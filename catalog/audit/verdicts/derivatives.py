"""What the second derivatives of truth tables say of sequences: their graphs, and who is old.

Variable x_j is axis j of a table and bit j of a mask. The last axis runs over the sequences.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers, exponents

Variables = tuple[int, ...]


@dataclass(frozen=True)
class Graphs:
    """The restrictions of those sequences that are affine plus (q/2)·(a graph) on every one."""

    whose: Integers  # the sequences' numbers, rising
    neighbours: Array  # [variable, restriction, sequence]: a mask
    paths: Array  # [restriction, sequence]: how many disjoint paths the graph is, or else 0


class Derivatives:
    def __init__(self, sequences: Exponents, q: int) -> None:
        self.q, self.count = q, len(sequences)
        self.bits = sequences.shape[1].bit_length() - 1
        table = np.ascontiguousarray(sequences.T).reshape(*[2] * self.bits, self.count)
        self.first = [np.diff(table, axis=a) for a in range(self.bits)]
        # For each pair of variables: where its second derivative is not 0, and a mask of the
        # variables that must be fixed to make that a constant 0 or q/2. −1 if none will do.
        self.edges: dict[Variables, Array] = {}
        self.needs: dict[Variables, Array] = {}
        axes = tuple(range(self.bits))
        for a, b in itertools.combinations(axes, 2):
            second = exponents(np.diff(self.first[a], axis=b), q)
            self.edges[a, b] = edges = second != 0
            needs = -(edges & (second != q // 2)).any(axis=axes).astype(np.int32)
            for c in set(axes) - {a, b}:
                needs |= np.diff(edges, axis=c).any(axis=axes).astype(np.int32) << c
            self.needs[a, b] = needs

    def free(self, fixed: Variables) -> list[int]:
        return [j for j in range(self.bits) if j not in fixed]

    def at_origins(self, table: Array, fixed: Variables) -> Array:
        """Return a table's entries [restriction, sequence] where all free variables are 0."""
        origins = tuple(slice(None) if j in fixed else 0 for j in range(self.bits))
        return np.reshape(table[origins], (2 ** len(fixed), self.count))

    def graphs(self, fixed: Variables, among: Flags | bool = True) -> Graphs:
        free = self.free(fixed)
        pairs = list(itertools.combinations(free, 2))
        needs = np.zeros(self.count, np.int32)
        for pair in pairs:
            needs |= self.needs[pair]
        whose = np.flatnonzero((needs & ~sum(1 << j for j in fixed) == 0) & among)
        neighbours = np.zeros((self.bits, 2 ** len(fixed), len(whose)), np.int32)
        if not len(whose):
            return Graphs(whose, neighbours, neighbours[0])
        for a, b in pairs:
            edges = self.at_origins(self.edges[a, b], fixed)[:, whose].astype(np.int32)
            neighbours[a] |= edges << b
            neighbours[b] |= edges << a
        return Graphs(whose, neighbours, _count_paths(neighbours[free], free))


def _count_paths(neighbours: Array, free: list[int]) -> Array:
    """Disjoint paths have no fork, and each has one edge fewer than variables."""
    own = (1 << np.array(free, np.int32))[:, None, None]
    reach = neighbours | own
    for row, variable in enumerate(free):
        reach |= (reach >> variable & 1) * reach[row]
    components = (reach & (own - 1) == 0).sum(axis=0)
    degrees = np.bitwise_count(neighbours)
    is_forest = degrees.sum(axis=0, dtype=np.int64) == 2 * (len(free) - components)
    return np.where(is_forest & (degrees <= 2).all(axis=0), components, 0)


def are_old(derivatives: Derivatives, size: int) -> Flags:
    """Tell which sequences can play f in a set of this size that is made of paths."""
    rank, old = size.bit_length() - 1, np.zeros(derivatives.count, np.bool_)
    whole = derivatives.graphs(())
    old[whole.whose] = whole.paths[0] == rank
    for fixed in itertools.combinations(range(derivatives.bits), rank - 1):
        if len(fixed) == derivatives.bits or old.all():
            break
        graphs = derivatives.graphs(fixed, ~old)
        if len(graphs.whose):
            old[graphs.whose] = _are_paths_or_cancel(derivatives, fixed, graphs)
    return old


def _are_paths_or_cancel(derivatives: Derivatives, fixed: Variables, graphs: Graphs) -> Flags:
    free, q = derivatives.free(fixed), derivatives.q
    lone = (graphs.neighbours[free] == 0) & (graphs.paths == 2)
    has_shape = ((graphs.paths == 1) | lone.any(axis=0)).all(axis=0)
    lone, whose = lone[:, :, has_shape], graphs.whose[has_shape]
    slopes = np.array([derivatives.at_origins(derivatives.first[j], fixed)[:, whose] for j in free])
    terms = root_coordinates(q)[slopes % q] * lone[..., None]
    # [choice, variable, restriction]: of two lone variables, either may be the isolated one.
    choices = [np.ones(lone.shape[:2], np.int64)]
    if len(free) == 2:
        picks = itertools.product((0, 1), repeat=len(graphs.paths))
        choices = [np.array([pick, np.subtract(1, pick)]) for pick in picks]
    cancels = np.zeros(len(whose), np.bool_)
    for choice in choices:
        cancels |= ~np.einsum("vr,vrsc->svc", choice, terms).any(axis=(1, 2))
    has_shape[has_shape] = cancels
    return np.asarray(has_shape)
