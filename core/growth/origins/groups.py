"""The steps that can be undone in one state of the search.

Undoing a step takes a *group* of members whose differences depend on a few digits alone and form
a Butson matrix. Only groups that hold the *pivot*, a longest member, are tried: it must be undone
at some time, and no other step can bring it a new partner, so nothing is lost by doing it first.

A *choice* is 2·(a member's number) + (1 if it is turned). `frames[level]` holds a state and how
far its groups have been gone through. Each kernel returns the work that it did.
"""

from golaysets.core.growth.origins.positions import list_places
from golaysets.core.growth.origins.records import Words, reading
from golaysets.core.sequences.roots import modulo
from golaysets.core.support.arrays import Integers
from golaysets.core.support.compiler import kernel, popcount

# The rows of a frame.
MEMBERS = 0  # the record of each member
NEEDS = 1  # for each choice, the digits on which its difference from the pivot depends
GROUP = 2  # the choices in the present group, the pivot first
NOTES = 3
ROWS = 4
# The notes.
OFFERED = 0  # the digits that any choice needs
DIGITS = 1  # those of the present group, or 0 when no group is left
ORDER = 2  # how many members it has
MIRRORED = 3  # whether they are all turned once more

UNFIT = -1  # as a mask, this needs more digits than any step has


@kernel
def survey(
    pool: Words,
    frames: Integers,
    level: int,
    size: int,
    radices: Integers,
    q: int,
    free_turns: bool,
    places: Integers,
) -> int:
    """Choose the pivot of a new state, and find what each choice needs."""
    pivot, best = 0, -1
    for member in range(size):
        record = frames[level, MEMBERS, member]
        rank = (pool[record + 1] << 16 | ~pool[record]) << 28 | (2**28 - 1 - record)
        if rank > best:
            pivot, best = member, rank
    lead = frames[level, MEMBERS, pivot]
    # A member that still has all its digits may always be turned: that is a move of the class.
    may_turn = free_turns or ~pool[lead] == (1 << len(radices)) - 1
    offered, work = 0, size * size
    for member in range(size):
        record = frames[level, MEMBERS, member]
        frames[level, NEEDS, 2 * member] = frames[level, NEEDS, 2 * member + 1] = UNFIT
        if member == pivot or pool[record] != pool[lead]:
            continue
        # A group holds a member once at most each way round, so further copies add nothing.
        copies = 0
        for other in range(member):
            copies += other != pivot and frames[level, MEMBERS, other] == record
        for turn in range(copies, 2 if may_turn and not _is_own_turn(pool, record, q) else 1):
            needs, cost = _dependence(pool, lead, record, turn, size, radices, q, places)
            work += cost
            if needs > 0:
                frames[level, NEEDS, 2 * member + turn] = needs
                offered |= needs
    frames[level, GROUP, 0] = 2 * pivot
    frames[level, NOTES, OFFERED], frames[level, NOTES, DIGITS] = offered, offered + 1
    frames[level, NOTES, ORDER], frames[level, NOTES, MIRRORED] = 0, 0
    return work


@kernel
def _is_own_turn(pool: Words, member: int, q: int) -> bool:
    first, last = reading(pool, member, 0)[0], reading(pool, member, 1)[0]
    i = 1
    while 2 * i <= last - first and not modulo(pool[first + i] + pool[last - i] - pool[last], q):
        i += 1
    return 2 * i > last - first


@kernel
def _dependence(
    pool: Words,
    lead: int,
    member: int,
    turn: int,
    size: int,
    radices: Integers,
    q: int,
    blocks: Integers,
) -> tuple[int, int]:
    """Return the digits on which a difference depends, or UNFIT if no step has them all.

    From the top digit down: one that plays no part can stay 0 from then on, which leaves a few
    ever shorter blocks to compare.
    """
    first, (other, sign) = reading(pool, lead, 0)[0], reading(pool, member, turn)
    blocks[0], count, span, needs, work = 0, 1, int(pool[lead + 1]), 0, 8
    for digit in range(len(radices) - 1, -1, -1):
        if not ~pool[lead] >> digit & 1:
            continue
        radix = radices[digit]
        weight = span >> 1 if radix == 2 else span // radix
        block, change = 0, 0
        while block < count and not change:
            i, end = blocks[block] + weight, blocks[block] + span
            while i < end and not change:
                theirs = pool[other + sign * i] - pool[other + sign * (i - weight)]
                change = modulo(pool[first + i] - pool[first + i - weight] - sign * theirs, q)
                i, work = i + 1, work + 1
            block += 1
        if change:
            if count * radix > size:
                return UNFIT, work
            for i in range(count, count * radix):
                blocks[i] = blocks[i - count] + weight
            needs, count = needs | 1 << digit, count * radix
        span, work = weight, work + 4
    return needs, work


@kernel
def next_group(
    pool: Words,
    frames: Integers,
    level: int,
    size: int,
    radices: Integers,
    roots: Integers,
    least_order: int,
    allowance: int,
    places: Integers,
) -> int:
    """Move a frame on to its next group, by backtracking, and leave its digits' places listed."""
    mask = ~pool[frames[level, MEMBERS, frames[level, GROUP, 0] >> 1]]
    digits, order = frames[level, NOTES, DIGITS], frames[level, NOTES, ORDER]
    taken, eligible, work = order - 1, -1, 0
    choice = frames[level, GROUP, max(taken, 0)] + 1
    while digits and taken < order and work <= allowance:
        work += 2
        if taken < 1:
            digits = (digits - 1) & frames[level, NOTES, OFFERED]
            order = 1
            for digit in range(len(radices)):
                order *= radices[digit] if digits >> digit & 1 else 1
            taken, choice, eligible = int(least_order <= order <= size), 0, -1
            work += len(radices)
        elif eligible < 0:
            list_places(radices, mask, digits, places)
            eligible, work = 0, work + 2 * size
            for each in range(2 * size):
                eligible |= int(frames[level, NEEDS, each] & ~digits == 0) << (each >> 1)
        elif popcount(eligible >> (choice >> 1)) < order - taken:
            taken -= 1
            choice = frames[level, GROUP, taken] + 1
        elif frames[level, NEEDS, choice] & ~digits:
            choice += 1
        else:
            agreed = 0
            while agreed < taken and _orthogonal(
                pool, frames, level, choice, frames[level, GROUP, agreed], order, roots, places
            ):
                agreed += 1
            work += 2 * order * (agreed * roots.shape[1] + 1)
            if agreed == taken:
                frames[level, GROUP, taken] = choice
                taken, choice = taken + 1, choice | 1
            choice += 1
    frames[level, NOTES, DIGITS], frames[level, NOTES, ORDER] = digits, order
    return work


@kernel
def _orthogonal(
    pool: Words,
    frames: Integers,
    level: int,
    choice: int,
    other: int,
    order: int,
    roots: Integers,
    places: Integers,
) -> bool:
    a, sign_a = reading(pool, frames[level, MEMBERS, choice >> 1], choice & 1)
    b, sign_b = reading(pool, frames[level, MEMBERS, other >> 1], other & 1)
    axis, total = 0, 0
    while axis < roots.shape[1] and not total:
        for u in range(order):
            ours, theirs = pool[a + sign_a * places[u]], pool[b + sign_b * places[u]]
            total += roots[modulo(sign_a * ours - sign_b * theirs, len(roots)), axis]
        axis += 1
    return not total
