"""The skeleton graph, whose components are the units of a search. No class meets two units."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from golaysets.core.butson.matrix import dephase
from golaysets.core.support.arrays import Exponents, row_keys

if TYPE_CHECKING:
    import networkx as nx

Path = tuple[int, ...]


def graph_of_skeletons(paths: Iterable[Path], chains: Exponents, q: int) -> "nx.Graph":
    """Return the graph of the given skeletons and all that moves lead to.

    `chains` is [K, n−1, N, N], a choice of cores in each row. A node is a path with the bytes of
    its cores, and an edge conjugates, reverses the sequence, or reads the path backwards.
    """
    import networkx as nx

    graph = nx.Graph()
    backwards = chains[:, ::-1].swapaxes(-1, -2)
    for path in paths:
        readings = []
        for way, cores in ((path, chains), (path[::-1], backwards)):
            mirrors = (cores, -cores, cores[..., ::-1, ::-1], -cores[..., ::-1, ::-1])
            plain, conjugate, reverse, both = (_nodes(way, dephase(m, q)) for m in mirrors)
            _link(graph, "conjugate", plain + reverse, conjugate + both)
            _link(graph, "reverse", plain + conjugate, reverse + both)
            readings.append(plain + conjugate + reverse + both)
        _link(graph, "read the path backwards", *readings)
    return graph


def leading_chains(chains: Exponents, q: int) -> Exponents:
    """Return, sorted, the least choice of cores that each unit has on a path.

    A class's least form has the least skeleton of its unit on its own path, so a search need
    visit no other. Units look alike on every path, so one path stands for all.
    """
    import networkx as nx

    _, links, size, _ = chains.shape
    path = tuple(range(links + 1))
    units = nx.connected_components(graph_of_skeletons([path], chains, q))
    leaders = sorted(min(cores for way, cores in unit if way == path) for unit in units)
    entries = np.frombuffer(b"".join(leaders), np.uint8).reshape(len(leaders), -1)
    return entries[:, :-1].astype(np.int16).reshape(len(leaders), links, size, size)


def _nodes(path: Path, chains: Exponents) -> list[tuple[Path, bytes]]:
    return [(path, cores) for cores in row_keys(chains).tolist()]


def _link(
    graph: "nx.Graph", move: str, sources: Sequence[object], targets: Sequence[object]
) -> None:
    graph.add_edges_from(zip(sources, targets, strict=True), move=move)
