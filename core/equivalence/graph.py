"""The equivalence graph, whose nodes are sets and whose edges are single moves.

This is the plain statement of what a class is. The kernels find the same components faster.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from golaysets.core.equivalence.moves import Move, replay, tidying_moves, turning_move
from golaysets.core.sequences.space import checked_exponents
from golaysets.core.support.arrays import Array, Exponents
from golaysets.core.support.errors import TooLargeError

if TYPE_CHECKING:
    import networkx as nx

Node = tuple[tuple[int, ...], ...]
MAX_GRAPH_ENTRIES = 50_000_000


def node_of(sequences: Array, q: int) -> Node:
    """Return a set without its order and constants (moves 1 and 2): sorted, and each from 0."""
    return tuple(sorted(map(tuple, ((sequences - sequences[:, :1]) % q).tolist())))


def moves_from(node: Node, q: int) -> Iterator[tuple[str, Node]]:
    """Yield the name of each single move, and where it leads."""
    members = np.array(node)
    yield "conjugate", node_of(-members, q)
    yield "linear phase", node_of(members + np.arange(members.shape[1]), q)
    for member in range(len(members)):
        moved = members.copy()
        moved[member] = -members[member, ::-1]
        yield "conjugate and reverse a member", node_of(moved, q)


def equivalence_graph(sets: Iterable[Any], q: int) -> "nx.Graph":
    """Return the graph of some sets and of all that moves lead to. Components are classes.

    A node is a tuple of sequences, sorted and each starting with 0. An edge has its `move`.

    >>> equivalence_graph([[[0, 0, 0, 1], [0, 0, 1, 0]]], q=2).number_of_nodes()
    4
    """
    import networkx as nx

    graph = nx.Graph()
    waiting = list({node_of(checked_exponents(sequences, q, (2,)), q): None for sequences in sets})
    graph.add_nodes_from(waiting)
    while waiting:
        node = waiting.pop()
        if len(graph) * len(node) * max(len(node[0]), 8 * len(node)) > MAX_GRAPH_ENTRIES:
            raise TooLargeError(f"the graph passes the limit, at {len(graph):,} sets of this shape")
        for move, neighbour in moves_from(node, q):
            if neighbour not in graph:
                waiting.append(neighbour)
            if neighbour != node:
                graph.add_edge(node, neighbour, move=move)
    return graph


def class_moves(start: Exponents, goal: Exponents, q: int) -> list[Move] | None:
    """Return a path of moves from one set to the other, or None.

    The whole graph has up to 2q·2^N nodes. Turning commutes with the other moves, so a path can
    do it last, and need only turn members that the goal lacks. Just those edges are laid.
    """
    import networkx as nx

    graph = nx.DiGraph()
    source, target = node_of(start, q), node_of(goal, q)
    graph.add_node(source)

    def follow(members: Exponents, move: Move) -> Exponents | None:
        moved = move.apply(members, q)
        if node_of(moved, q) in graph:
            return None
        graph.add_edge(node_of(members, q), node_of(moved, q), move=move)
        return moved

    reached = [start]
    for moves in ([Move("conjugate")], [Move("linear phase", (c,)) for c in range(1, q)]):
        followed = [follow(members, move) for members in reached for move in moves]
        reached += [members for members in followed if members is not None]
    for members in reached:
        if target not in graph and (turn := turning_move(members, goal, q)):
            follow(members, turn)
    if target not in graph:
        return None
    edges = nx.utils.pairwise(nx.shortest_path(graph, source, target))
    path = [graph.edges[edge]["move"] for edge in edges]
    return path + tidying_moves(replay(path, start, q), goal, q)
