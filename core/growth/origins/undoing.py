"""Undoing steps: a depth-first search for the shortest length that all members reach together."""

from dataclasses import dataclass

import numpy as np

from golaysets.core.growth.origins.groups import (
    DIGITS,
    GROUP,
    MEMBERS,
    MIRRORED,
    NOTES,
    ORDER,
    ROWS,
    next_group,
    survey,
)
from golaysets.core.growth.origins.positions import digit_orders, list_places
from golaysets.core.growth.origins.records import HEADER, STATE, Words, reading, remember
from golaysets.core.sequences.roots import modulo, root_coordinates
from golaysets.core.support.arrays import Exponents, Flags, Integers
from golaysets.core.support.compiler import kernel

# The work allowed for one search of one set, in entries read, roughly: about half a second.
# It is counted and not timed, so that a set gets the same answer on every machine.
BUDGET = 200_000_000
_SPARE_WORDS = 2**23  # for the records of one search, beside the set itself

# A member's part in a step of a path.
LEFT_OUT, AS_IT_IS, TURNED = range(3)
_SHORTEST, _DIGIT_ORDER, _STEPS, _TURNS_BETWEEN, _GAVE_UP = range(5)


@dataclass(frozen=True)
class Undone:
    """How far the steps of some sets were undone."""

    shortest: Integers  # [set]: the least length that all members reached together
    turns_between: Flags  # [set]: whether the way there turns a member between its steps
    gave_up: Flags  # [set]: whether the budget ran out, so that a shorter one may exist
    radices: Integers  # the order of digits in which the last set got there
    path: Integers  # and its steps, last first: each member's part, then the mask of digits


def undo(sets: Exponents, q: int, free_turns: bool, goal: int = 1, least_order: int = 2) -> Undone:
    """Undo steps of `least_order` members or more, until the length is at most `goal`.

    Without `free_turns` a member may be turned only while it has all its digits.
    """
    count, size, length = sets.shape
    orders = digit_orders(length)
    most_steps = size * orders.shape[1] // 2
    pool = np.empty(4 * size * length + _SPARE_WORDS, np.int32)
    # Small sets come by the million, and their table should stay in the processor's cache.
    table = np.zeros(2 ** min(20, 8 + size // 2 + orders.shape[1]), np.int32)
    frames = np.empty((most_steps + 1, ROWS, 2 * size), np.int64)
    scratch = np.empty(size, np.int64), np.empty(length, np.int64)
    path, results = np.empty((most_steps, size + 1), np.int64), np.zeros((count, 5), np.int64)
    rules = orders, root_coordinates(q), free_turns, goal, least_order, BUDGET
    done = 0
    while done < count:
        done += _search(sets[done:], *rules, pool, table, frames, *scratch, path, results[done:])
    last = results[-1] if count else np.zeros(5, np.int64)
    return Undone(
        results[:, _SHORTEST],
        results[:, _TURNS_BETWEEN] > 0,
        results[:, _GAVE_UP] > 0,
        orders[last[_DIGIT_ORDER]],
        path[: last[_STEPS]],
    )


@kernel
def _search(
    sets: Exponents,
    orders: Integers,
    roots: Integers,
    free_turns: bool,
    goal: int,
    least_order: int,
    budget: int,
    pool: Words,
    table: Words,
    frames: Integers,
    places: Integers,
    others: Integers,
    path: Integers,
    results: Integers,
) -> int:
    """Search sets until it is time to look for Ctrl-C, and return how many are done."""
    (count, size, length), q = sets.shape, len(roots)
    all_digits, room = (1 << orders.shape[1]) - 1, len(pool) - length - (HEADER + 1) * (size + 1)
    index, spent = 0, 0
    while index < count and spent <= budget // 8:
        bottom = _load(sets, index, all_digits, q, pool, table, frames)
        shortest, work, digit_order = length, size * length, 0
        while digit_order < len(orders) and shortest > goal and work <= budget:
            radices, level, top = orders[digit_order], 0, bottom
            work += survey(pool, frames, level, size, radices, q, free_turns, places)
            while level >= 0 and shortest > goal and work <= budget:
                # Where later turns are barred, it matters which way round a whole group is
                # taken. The first group is spared, as turning the whole set changes nothing.
                mask = ~pool[frames[level, MEMBERS, frames[level, GROUP, 0] >> 1]]
                both_ways = not free_turns and level > 0 and mask == all_digits
                if both_ways and frames[level, NOTES, ORDER] and not frames[level, NOTES, MIRRORED]:
                    frames[level, NOTES, MIRRORED] = 1
                else:
                    frames[level, NOTES, MIRRORED] = 0
                    work += next_group(
                        pool,
                        frames,
                        level,
                        size,
                        radices,
                        roots,
                        least_order,
                        budget - work,
                        places,
                    )
                if top > room:
                    work += budget
                if not frames[level, NOTES, DIGITS] or work > budget:
                    level -= 1
                    continue
                top, cost = _split(
                    pool, table, top, frames, level, size, radices, q, places, others
                )
                work += cost
                common = _write_state(pool, top, frames, level + 1, size)
                if remember(pool, table, top) != top:
                    continue
                top, level = top + HEADER + size, level + 1
                if 0 < common < shortest:
                    shortest = common
                    results[index, _DIGIT_ORDER], results[index, _STEPS] = digit_order, level
                    results[index, _TURNS_BETWEEN] = _note_path(pool, frames, level, path)
                if shortest > goal:
                    work += survey(pool, frames, level, size, radices, q, free_turns, places)
            digit_order += 1
        results[index, _SHORTEST] = shortest
        results[index, _GAVE_UP] = shortest > goal and work > budget
        index, spent = index + 1, spent + work
    return index


@kernel
def _load(
    sets: Exponents, index: int, mask: int, q: int, pool: Words, table: Words, frames: Integers
) -> int:
    """Make a set's members the first state, and return where the pool is free."""
    top, length = 0, sets.shape[2]
    for member in range(sets.shape[1]):
        pool[top], pool[top + 1] = ~mask, length
        for i in range(length):
            pool[top + HEADER + i] = modulo(sets[index, member, i] - sets[index, member, 0], q)
        frames[0, MEMBERS, member] = remember(pool, table, top)
        top += (HEADER + length) * (frames[0, MEMBERS, member] == top)
    return top


@kernel
def _split(
    pool: Words,
    table: Words,
    top: int,
    frames: Integers,
    level: int,
    size: int,
    radices: Integers,
    q: int,
    places: Integers,
    others: Integers,
) -> tuple[int, int]:
    """Fill the next frame, with the pivot's slices for its group. Return the top and the work."""
    pivot = frames[level, MEMBERS, frames[level, GROUP, 0] >> 1]
    mask, digits = ~pool[pivot], frames[level, NOTES, DIGITS]
    first, sign = reading(pool, pivot, frames[level, NOTES, MIRRORED])
    order = list_places(radices, mask, digits, places)
    length = list_places(radices, mask, mask & ~digits, others)
    in_group, u = 0, 0
    for taken in range(order):
        in_group |= 1 << (frames[level, GROUP, taken] >> 1)
    for member in range(size):
        record = frames[level, MEMBERS, member]
        if in_group >> member & 1:
            start, u = first + sign * places[u], u + 1
            pool[top], pool[top + 1] = ~(mask & ~digits), length
            for i in range(length):
                entry = pool[start + sign * others[i]] - pool[start]
                pool[top + HEADER + i] = modulo(sign * entry, q)
            record = remember(pool, table, top)
            top += (HEADER + length) * (record == top)
        frames[level + 1, MEMBERS, member] = record
    return top, 3 * order * length + size * (size // 4 + 12)


@kernel
def _write_state(pool: Words, top: int, frames: Integers, level: int, size: int) -> int:
    """Write a frame's state at `top`. Return the members' length if all have the same digits."""
    pool[top], pool[top + 1] = STATE, size
    first, alike = frames[level, MEMBERS, 0], True
    for member in range(size):
        record, slot = frames[level, MEMBERS, member], top + HEADER + member
        alike &= pool[record] == pool[first]
        while slot > top + HEADER and pool[slot - 1] > record:
            pool[slot], slot = pool[slot - 1], slot - 1
        pool[slot] = record
    return pool[first + 1] * alike


@kernel
def _note_path(pool: Words, frames: Integers, steps: int, path: Integers) -> bool:
    """Copy the present groups to `path`, and tell whether a member is turned between steps."""
    size, turns_between = path.shape[1] - 1, False
    for level in range(steps):
        for member in range(size):
            path[level, member] = LEFT_OUT
        for taken in range(frames[level, NOTES, ORDER]):
            choice = frames[level, GROUP, taken] ^ frames[level, NOTES, MIRRORED]
            path[level, choice >> 1] = TURNED if choice & 1 else AS_IT_IS
            is_slice = pool[frames[level, MEMBERS, choice >> 1]] != pool[frames[0, MEMBERS, 0]]
            turns_between |= is_slice and choice & 1 == 1
        path[level, size] = frames[level, NOTES, DIGITS]
    return turns_between
