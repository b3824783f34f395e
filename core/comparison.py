"""The moves that lead from one set to another, as a path in the equivalence graph."""

import collections
import math
from dataclasses import dataclass

import numpy as np

from golaysets.core.arrays import Exponents, exponents
from golaysets.core.errors import GolaysetsError, TooLargeError
from golaysets.core.forms import from_zero
from golaysets.core.given import GivenSet
from golaysets.core.graph import node_of
from golaysets.core.moves import Move, replay
from golaysets.core.space import MAX_Q

_MOST_ENTRIES = 2**26


@dataclass(frozen=True)
class Comparison:
    q: int  # the least alphabet of both, in which the moves are meant
    same_class: bool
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
    moves = class_moves(start, goal, q) if start.shape == goal.shape else None
    if moves is not None and not np.array_equal(replay(moves, start, q), goal):
        raise RuntimeError("the moves that were found do not replay")
    return Comparison(q, moves is not None, moves or [])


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


def turning_move(members: Exponents, goal: Exponents, q: int) -> Move | None:
    """Return the turning of members that gives the goal, up to order and constants, if any."""
    lacking = collections.Counter(map(bytes, from_zero(goal, q)))
    turned = []
    for index, member in enumerate(members):
        forwards, backwards = bytes(from_zero(member, q)), bytes(from_zero(-member[::-1], q))
        if not lacking[forwards]:
            turned.append(index)
        lacking[forwards if lacking[forwards] else backwards] -= 1
        if lacking[backwards] < 0:
            return None
    return Move("turn", tuple(turned))


def tidying_moves(members: Exponents, goal: Exponents, q: int) -> list[Move]:
    """Return the reordering and the constants that are left to do."""
    places = collections.defaultdict(list)
    for index, member in enumerate(from_zero(members, q)):
        places[bytes(member)].append(index)
    order = [places[bytes(member)].pop(0) for member in from_zero(goal, q)]
    constants = ((goal[:, 0] - members[order, 0]) % q).tolist()
    moves = [Move("reorder", tuple(order))] if order != sorted(order) else []
    return moves + ([Move("constants", tuple(constants))] if any(constants) else [])
