"""The baselines made of paths: davis-jedwab, paterson, schmidt and chen-wang-chao.

Each of their sets is f + (q/2)·(any sum of some Boolean functions), and any member can play f.
They are closed under the moves on all members. So a class holds one just when member 0 has the
right shape, and the set that it then spans matches ours up to constants and turned members.
Variables are numbered here by their bit in the position, from the least significant.
"""

from dataclasses import dataclass

import numpy as np

from golaysets.core.sequences.anf import anf_coefficients
from golaysets.core.support.arrays import Exponents, Flags, Integers
from golaysets.core.support.compiler import kernel, popcount

PATERSON, SCHMIDT, CHEN_WANG_CHAO = range(3)


@dataclass(frozen=True)
class PathFindings:
    """What was found for each set and each of the three baselines."""

    turned: Integers  # [set, baseline]: the mask of members to turn, or −1 if it is not known
    fixed: Integers  # [set, baseline]: the mask of the variables that restrictions fix
    walks: Exponents  # [set, baseline, path or restriction, step]: chosen end first, −1 after
    old_members: Integers  # [set]


def find_paths(sets: Exponents, q: int) -> PathFindings:
    """Examine sets [set, member, position] with q even and size and length powers of 2."""
    count, size, length = sets.shape
    bits = length.bit_length() - 1
    found = PathFindings(
        np.full((count, 3), -1),
        np.zeros((count, 3), np.int64),
        np.full((count, 3, max(size // 2, bits, 1), bits + 1), -1, np.int16),
        np.zeros(count, np.int64),
    )
    anfs = anf_coefficients(sets, q)
    _examine(sets, anfs, q, found.turned, found.fixed, found.walks, found.old_members)
    return found


def may_begin_old(sequences: Exponents, q: int, size: int) -> Flags:
    """Tell which sequences could be an old one with some of its variables set to 0.

    With log2(size) − 1 variables fixed, what is left of its paths must still be disjoint paths.
    """
    verdicts = np.zeros(len(sequences), np.bool_)
    _mark_beginnings(anf_coefficients(sequences, q), q, size.bit_length() - 2, verdicts)
    return verdicts


@kernel
def _mark_beginnings(anfs: Exponents, q: int, fixed_count: int, verdicts: Flags) -> None:
    length = anfs.shape[1]
    monomials = np.empty(length, np.int64)
    walks = np.empty((popcount(length - 1), popcount(length - 1) + 1), np.int16)
    for index in range(len(anfs)):
        terms = monomials[: _list_terms(anfs[index], monomials)[0]]
        for fixed in range(length - 1):
            if popcount(fixed) == fixed_count and not verdicts[index]:
                value, left = 0, 1 << fixed_count
                while left and _trace(anfs[index], terms, fixed, value, q, walks):
                    value, left = (value - fixed) & fixed, left - 1
                verdicts[index] = not left


@kernel
def _list_terms(anf: Exponents, monomials: Integers) -> tuple[int, int]:
    """List the monomials that are not affine. Return their number and their highest degree."""
    count, degree = 0, 0
    for monomial in range(len(anf)):
        if anf[monomial] and popcount(monomial) >= 2:
            monomials[count] = monomial
            count, degree = count + 1, max(degree, popcount(monomial))
    return count, degree


@kernel
def _examine(
    sets: Exponents,
    anfs: Exponents,
    q: int,
    turned: Integers,
    fixed_of: Integers,
    walks_of: Exponents,
    old_members: Integers,
) -> None:
    size, length = sets.shape[1], sets.shape[2]
    rank = popcount(size - 1)
    monomials = np.empty(length, np.int64)
    walks, scratch = np.empty(walks_of.shape[2:], np.int16), np.empty(walks_of.shape[2:], np.int16)
    for index in range(len(sets)):
        for member in range(size):
            anf = anfs[index, member]
            count, degree = _list_terms(anf, monomials)
            terms = monomials[:count]
            is_old = _trace(anf, terms, 0, 0, q, walks) == rank
            if is_old and member == 0:
                turned[index, CHEN_WANG_CHAO] = _match_paths(sets[index], q, walks)
                _keep(walks, rank, walks_of[index, CHEN_WANG_CHAO])
            for fixed in range(length - 1):
                if popcount(fixed) != rank - 1 or (is_old and member):
                    continue
                if not _trace_restrictions(anf, terms, fixed, q, walks, scratch):
                    continue
                is_old = True
                for baseline in range(PATERSON if degree <= 2 else SCHMIDT, SCHMIDT + 1):
                    if member == 0 and turned[index, baseline] < 0:
                        one_end = baseline == PATERSON
                        turned[index, baseline] = _match_ends(sets[index], q, fixed, one_end, walks)
                        fixed_of[index, baseline] = fixed
                        _keep(walks, size // 2, walks_of[index, baseline])
            old_members[index] += is_old


@kernel
def _keep(walks: Exponents, count: int, target: Exponents) -> None:
    for path in range(count):
        for step in range(walks.shape[1]):
            target[path, step] = walks[path, step]


@kernel
def _trace(
    anf: Exponents, terms: Integers, fixed: int, value: int, q: int, walks: Exponents
) -> int:
    """Restrict f to fixed = value. If it is affine plus disjoint paths, walk and count them."""
    for monomial in terms:
        if popcount(monomial & ~fixed) > 2:
            return 0  # then some restriction has degree 3, if not this one
    bits = walks.shape[1] - 1
    weights = np.zeros((bits, bits), np.int64)
    for monomial in terms:
        free = monomial & ~fixed
        if popcount(free) == 2 and not monomial & fixed & ~value:
            lowest = free & -free
            weights[popcount(lowest - 1), popcount(free - lowest - 1)] += anf[monomial]
    neighbours = np.zeros(bits, np.int64)
    for a in range(bits):
        for b in range(a + 1, bits):
            if weights[a, b] % q == q // 2:
                neighbours[a] |= 1 << b
                neighbours[b] |= 1 << a
            elif weights[a, b] % q:
                return 0
    left, paths = (len(anf) - 1) & ~fixed, 0
    for start in range(bits):
        if left >> start & 1 and popcount(neighbours[start]) < 2:
            walks[paths, :] = -1
            ahead, step = 1 << start, 0
            while ahead:
                if popcount(ahead) > 1:
                    return 0
                walks[paths, step] = popcount(ahead - 1)
                left -= ahead
                ahead, step = neighbours[walks[paths, step]] & left, step + 1
                if popcount(neighbours[walks[paths, step - 1]]) > 2:
                    return 0
            paths += 1
    return 0 if left else paths


@kernel
def _trace_restrictions(
    anf: Exponents, terms: Integers, fixed: int, q: int, walks: Exponents, scratch: Exponents
) -> bool:
    """Tell whether every restriction is one path. Row r of `walks` is for the r-th value."""
    value = 0
    for row in range(1 << popcount(fixed)):
        if _trace(anf, terms, fixed, value, q, scratch) != 1:
            return False
        for step in range(walks.shape[1]):
            walks[row, step] = scratch[0, step]
        value = (value - fixed) & fixed
    return True


@kernel
def _walk_back(walk: Exponents) -> None:
    last = 0
    while walk[last + 1] >= 0:
        last += 1
    for step in range((last + 1) // 2):
        walk[step], walk[last - step] = walk[last - step], walk[step]


@kernel
def _match_paths(sequences: Exponents, q: int, walks: Exponents) -> int:
    """Try every choice of one end for each path."""
    size, length = sequences.shape
    codes = np.empty(length, np.int64)
    for choice in range(size):
        if choice:  # a Gray code changes one path at a time
            _walk_back(walks[popcount((choice & -choice) - 1)])
        codes[:] = 0
        for path in range(popcount(size - 1)):
            for position in range(length):
                codes[position] |= (position >> int(walks[path, 0]) & 1) << path
        turned = _match(sequences, q, codes)
        if turned >= 0:
            return turned
    return -1


@kernel
def _match_ends(sequences: Exponents, q: int, fixed: int, one_end: bool, walks: Exponents) -> int:
    """Some member, turned or not, is f + (q/2)·e and so shows the end on every restriction."""
    size, length = sequences.shape
    codes = np.empty(length, np.int64)
    for candidate in range(2, 2 * size):
        member, is_turned = candidate // 2, candidate % 2
        value, is_one_end = 0, True
        for row in range(size // 2):
            at_end = value | 1 << int(walks[row, 0])
            rise = _entry(sequences, member, is_turned, at_end) - sequences[0, at_end]
            if (rise - _entry(sequences, member, is_turned, value) + sequences[0, value]) % q == 0:
                _walk_back(walks[row])
            is_one_end = is_one_end and walks[row, 0] == walks[0, 0]
            for position in range(length):
                if position & fixed == value:
                    codes[position] = 2 * row + (position >> int(walks[row, 0]) & 1)
            value = (value - fixed) & fixed
        if is_one_end or not one_end:
            turned = _match(sequences, q, codes)
            if turned >= 0:
                return turned
    return -1


@kernel
def _entry(sequences: Exponents, member: int, is_turned: int, position: int) -> int:
    return -sequences[member, -1 - position] if is_turned else sequences[member, position]


@kernel
def _match(sequences: Exponents, q: int, codes: Integers) -> int:
    """Match the members with f + (q/2)·(each sum of the bits of `codes`). Return who is turned."""
    size, length = sequences.shape
    used, turned = 0, 0
    for chosen in range(size):
        before = used
        for candidate in range(2 * size):
            member, is_turned = candidate % size, candidate // size
            if used != before or used >> member & 1:
                continue
            constant = _entry(sequences, member, is_turned, 0) - sequences[0, 0]
            for position in range(length):
                wanted = sequences[0, position] + q // 2 * popcount(codes[position] & chosen)
                if (_entry(sequences, member, is_turned, position) - wanted - constant) % q:
                    break
            else:
                used, turned = used | 1 << member, turned | is_turned << member
        if used == before:
            return -1
    return turned
