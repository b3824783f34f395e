"""The moves that lead from one set to another, as a path in the equivalence graph."""

import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Exponents, exponents
from golaysets.core.errors import GolaysetsError, TooLargeError
from golaysets.core.families.labelling import family_labels
from golaysets.core.families.moves import family_moves
from golaysets.core.given import GivenSet
from golaysets.core.graph import node_of
from golaysets.core.identification import space_or_reason
from golaysets.core.moves import Move, replay, tidying_moves, turning_move
from golaysets.core.space import MAX_LENGTH, MAX_Q, MAX_SIZE, Space

_MOST_ENTRIES = 2**26


@dataclass(frozen=True)
class Comparison:
    q: int  # the least alphabet of both, in which the moves are meant
    same_class: bool
    same_family: bool | None  # None if neither set is in a family of the construction
    moves: list[Move]  # replayed: they turn the first set into the second, entry for entry


def compare_sets(first: GivenSet, second: GivenSet) -> Comparison:
    for given in (first, second):
        if given.q is None or not isinstance(given.members, np.ndarray):
            raise GolaysetsError(f"{given.place}: classes are for q-ary sequences of one length")
    q = math.lcm(first.q or 1, second.q or 1)
    start, goal = (
        exponents(np.array(s.members, np.int64) * (q // (s.q or 1)), q) for s in (first, second)
    )
    if q > MAX_Q or q * start.size * 4 > _MOST_ENTRIES:
        raise TooLargeError(
            f"past the limits for this: q up to {MAX_Q}, and q·size·length up to 2^24"
        )
    if start.shape != goal.shape:
        return Comparison(q, False, False, [])
    moves = class_moves(start, goal, q)
    same_class = moves is not None
    same_family: bool | None = same_class or None
    space = (
        space_or_reason(q, *start.shape)
        if len(start) <= MAX_SIZE and start.shape[1] <= MAX_LENGTH
        else None
    )
    if (
        moves is None
        and isinstance(space, Space)
        and any(family_labels(space, np.array([start, goal])))
    ):
        moves = family_moves(space, start, goal)
        same_family = moves is not None
    if moves is not None and not np.array_equal(replay(moves, start, q), goal):
        raise RuntimeError("the moves that were found do not replay")
    return Comparison(q, same_class, same_family, moves or [])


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
