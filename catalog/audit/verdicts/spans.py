"""The formulas, read off the Boolean functions by which a set's members differ.

Every formula's set is f + (q/2)·V for a linear space V of Boolean functions, and member 0 can
play f. So first find each V that some choice of turns gives, and then ask whose shape it has.
A Boolean function is an integer here, with a bit for each position.
"""

import functools
import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from golaysets.catalog.audit.verdicts.derivatives import Derivatives, Graphs, Variables
from golaysets.core.baselines.names import BIT
from golaysets.core.sequences.affine import from_zero
from golaysets.core.sequences.roots import root_coordinates
from golaysets.core.support.arrays import Array, Exponents, Flags, Integers

Span = frozenset[int]


def spanning_baselines(sets: Exponents, q: int, is_old: Flags, as_families: bool) -> Integers:
    """Return the masks of the formulas that know each set, or some set of its family.

    Member 0 has no affine part, and `is_old` says whether it is old.
    """
    count, size, length = sets.shape
    rank, bits = size.bit_length() - 1, length.bit_length() - 1
    is_binary = ~(sets[:, 0] % (q // 2)).any(axis=1) & (bits % rank == 0)
    chosen = np.flatnonzero(is_old | is_binary)
    both_ways = np.stack([sets[chosen], -sets[chosen, :, ::-1]], axis=2)
    differences = from_zero(both_ways - sets[chosen, :1, None], q)
    functions = differences != 0
    fits = (~functions | (differences == q // 2)).all(axis=3)
    possible = fits.any(axis=2).all(axis=1)
    chosen, functions, fits = chosen[possible], functions[possible], fits[possible]
    known, leaders = np.zeros(count, np.int64), _Leaders(sets[chosen, 0], q, rank, as_families)
    packed = np.packbits(functions, axis=3, bitorder="little")
    for leader, index in enumerate(chosen.tolist()):
        options = [
            frozenset(map(_as_integer, itertools.compress(ways, fit)))
            for ways, fit in zip(packed[leader], fits[leader].tolist(), strict=True)
        ]
        names: set[str] = set()
        for span in _spans(options):
            if is_old[index]:
                names.update(leaders.path_baselines(leader, span))
            if is_binary[index] and leaders.is_on_sylvester(leader, span):
                names.add("parker-tellambura")
        known[index] = sum(BIT[name] for name in names)
    return known


def _as_integer(packed: Array) -> int:
    return int.from_bytes(packed.tobytes(), "little")


def _spans(options: list[Span]) -> set[Span]:
    """Return the linear spaces that take one function from each member's options."""
    wanted = Counter(options)
    owners = {function: each for each in wanted for function in each}
    spans = {frozenset([0])}
    for _ in range(len(options).bit_length() - 1):
        doubled = set()
        for span in spans:
            taken = [owners[function] for function in span]
            waiting = next(each for each in wanted if taken.count(each) < wanted[each])
            doubled |= {span | {old ^ new for old in span} for new in waiting - span}
        spans = set()
        for span in doubled:
            if span <= owners.keys():
                taken = [owners[function] for function in span]
                if all(taken.count(each) <= wanted[each] for each in taken):
                    spans.add(span)
    return spans


class _Leaders:
    """Member 0 of some sets. Their graphs are drawn for all at once, when one first needs them."""

    def __init__(self, sequences: Exponents, q: int, rank: int, may_complement: bool) -> None:
        self.sequences, self.q, self.rank = sequences, q, rank
        self.may_complement = may_complement
        self.derivatives = Derivatives(sequences, q)
        self.bits = self.derivatives.bits
        self.steps = [1 << j for j in reversed(range(self.bits))]  # of x0, x1, … in the position
        positions = np.arange(sequences.shape[1])
        self.variables = [
            _as_integer(np.packbits(positions & step, bitorder="little")) for step in self.steps
        ]
        self._graphs: dict[Variables, Graphs] = {}

    def graphs(self, leader: int, fixed: Variables) -> list[tuple[int, list[int]]]:
        """Return for each restriction its number of paths and each variable's neighbours."""
        if fixed not in self._graphs:
            self._graphs[fixed] = self.derivatives.graphs(fixed)
        graphs = self._graphs[fixed]
        at = int(graphs.whose.searchsorted(leader))
        if at == len(graphs.whose) or graphs.whose[at] != leader:
            return []
        paths, neighbours = graphs.paths[:, at].tolist(), graphs.neighbours[:, :, at].T.tolist()
        return list(zip(paths, neighbours, strict=True))

    def path_baselines(self, leader: int, span: Span) -> Iterator[str]:
        singles = [j for j, variable in enumerate(self.variables) if variable in span]
        for paths, neighbours in self.graphs(leader, ()) if len(singles) == self.rank else ():
            ends = all(neighbours[j].bit_count() < 2 for j in singles)
            if paths == self.rank and ends and len(_layers(singles, neighbours)) == self.bits:
                yield "chen-wang-chao"
        for fixed in itertools.combinations(singles, self.rank - 1):
            graphs = self.graphs(leader, fixed)
            for end in span if graphs and all(paths in (1, 2) for paths, _ in graphs) else ():
                yield from self._with_end(leader, fixed, graphs, end)

    def _with_end(
        self, leader: int, fixed: Variables, graphs: list[tuple[int, list[int]]], end: int
    ) -> Iterator[str]:
        """Name the baselines in which the function `end` can play e.

        A family holds the set with any variables complemented, so there e may show a variable's
        complement, provided that it does so wherever it shows that variable.
        """
        f, free = self.sequences[leader], self.derivatives.free(fixed)
        slopes: dict[int, list[int]] = {}
        complements: dict[int, int] = {}
        values = itertools.product((0, 1), repeat=len(fixed))
        for value, (paths, neighbours) in zip(values, graphs, strict=True):
            here, origin = -1, 0
            for j, bit in zip(fixed, value, strict=True):
                here &= self.variables[j] if bit else ~self.variables[j]
                origin += bit * self.steps[j]
            flip = end >> origin & 1 if self.may_complement else 0
            shown = [j for j in free if not (self.variables[j] ^ end ^ -flip) & here]
            if not shown or neighbours[shown[0]].bit_count() > 1:
                return
            if complements.setdefault(shown[0], flip) != flip:
                return
            if paths == 2:
                lone = [j for j in free if not neighbours[j] and j not in shown]
                if not lone:
                    return
                slopes.setdefault(lone[0], []).append(f[origin + self.steps[lone[0]]] - f[origin])
        if not slopes:
            yield from ("schmidt", "davis-jedwab") if self.rank == 1 else ("schmidt",)
            if end in self.variables and self._is_quadratic[leader]:
                yield "paterson"
        elif not any(root_coordinates(self.q)[c].sum(axis=0).any() for c in slopes.values()):
            yield "isolated-vertex"

    @functools.cached_property
    def _is_quadratic(self) -> Flags:
        """Degree 2 at most means that every second derivative is constant."""
        verdicts = np.ones(len(self.sequences), np.bool_)
        for a, b in self.derivatives.edges:
            second = np.diff(self.derivatives.first[a], axis=b).reshape(-1, len(verdicts)) % self.q
            verdicts &= (second == second[0]).all(axis=0)
        return verdicts

    @functools.cached_property
    def _meetings(self) -> list[list[int]]:
        """Give for each sequence and variable a mask of those that share a term with it."""
        masks = np.zeros((self.bits, len(self.sequences)), np.int64)
        for (a, b), edges in self.derivatives.edges.items():
            meet = edges.reshape(-1, len(self.sequences)).any(axis=0)
            masks[a] |= meet << b
            masks[b] |= meet << a
        return list(masks.T.tolist())

    def is_on_sylvester(self, leader: int, span: Span) -> bool:
        """V is the end. It depends on the last digit alone, and each digit meets the one before."""
        digit = [
            j
            for j, step in enumerate(self.steps)
            if any((g ^ g << step) & self.variables[j] for g in span)
        ]
        if len(digit) != self.rank or not _is_sylvester(span, len(span), 2**self.bits):
            return False
        layer_of = _layers(digit, self._meetings[leader])
        digits = [[j for j in layer_of if layer_of[j] == t] for t in range(self.bits // self.rank)]
        if any(len(each) != self.rank for each in digits):
            return False
        f = self.sequences[leader].tolist()
        for here, there in itertools.pairwise(map(self._places, digits)):
            core = frozenset(
                sum((f[u + v] ^ f[u] ^ f[v] != 0) << k for k, v in enumerate(there)) for u in here
            )
            if not _is_sylvester(core, len(span), len(span)):
                return False
        return True

    def _places(self, digit: list[int]) -> list[int]:
        return [sum(each) for each in itertools.product(*((0, self.steps[j]) for j in digit))]


def _is_sylvester(rows: Span, size: int, width: int) -> bool:
    is_group = all(a ^ b in rows for a, b in itertools.combinations(rows, 2))
    return len(rows) == size and is_group and all(2 * row.bit_count() in (0, width) for row in rows)


def _layers(starts: list[int], neighbours: list[int]) -> dict[int, int]:
    """Return the distance from the nearest start of each variable that can be reached."""
    distances, queue = dict.fromkeys(starts, 0), list(starts)
    for here in queue:
        for there in range(len(neighbours)):
            if neighbours[here] >> there & 1 and there not in distances:
                distances[there] = distances[here] + 1
                queue.append(there)
    return distances
