"""The skeleton graph, whose components are the units of a search. No class meets two units."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from golaysets.core.butson.matrix import dephase
from golaysets.core.support.arrays import Exponents, distinct_rows, row_keys

if TYPE_CHECKING:
    import networkx as nx

Path = tuple[int, ...]

_LARGEST_GRAPH = 10_000  # chains; every worker builds it anew, at every start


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
            plain, conjugate, reverse, both = (_nodes(way, m) for m in _mirrors(cores, q))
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
    if len(chains) > _LARGEST_GRAPH:
        return least_mirrors(chains, q)
    import networkx as nx

    _, links, size, _ = chains.shape
    path = tuple(range(links + 1))
    units = nx.connected_components(graph_of_skeletons([path], chains, q))
    leaders = sorted(min(cores for way, cores in unit if way == path) for unit in units)
    entries = np.frombuffer(b"".join(leaders), np.uint8).reshape(len(leaders), -1)
    return entries[:, :-1].astype(np.int16).reshape(len(leaders), links, size, size)


def least_mirrors(chains: Exponents, q: int) -> Exponents:
    """Return the same with no graph: on one path, a unit is the four mirrors of any one chain."""
    images = np.concatenate(_mirrors(chains, q))
    first, rank = distinct_rows(images)
    return images[first[np.unique(rank.reshape(4, -1).min(axis=0))]]


def _mirrors(cores: Exponents, q: int) -> list[Exponents]:
    reverse = cores[..., ::-1, ::-1]
    return [dephase(each, q) for each in (cores, -cores, reverse, -reverse)]


def _nodes(path: Path, chains: Exponents) -> list[tuple[Path, bytes]]:
    return [(path, cores) for cores in row_keys(chains).tolist()]


def _link(
    graph: "nx.Graph", move: str, sources: Sequence[object], targets: Sequence[object]
) -> None:
    graph.add_edges_from(zip(sources, targets, strict=True), move=move)
