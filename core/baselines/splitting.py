"""The `reducible` baseline: does a Golay set split into smaller ones?

A part of k members has envelope powers that add up to k·L at every point of the unit circle.
One point screens the subsets in floating point, with a margin far above the rounding error,
and a subset that passes is then verified exactly.
"""

import numpy as np

from golaysets.core.sequences.roots import complex_values, root_coordinates
from golaysets.core.sequences.space import exact_log
from golaysets.core.support.arrays import Array, Exponents, Floats, Integers, digits
from golaysets.core.support.compiler import kernel

_TURN, _STEP = 2**31 - 1, 252_613_189  # the point is at a fraction of a turn, kept exact
POWER_MARGIN = 1e-8  # on powers divided by the length


def smaller_sets(sets: Exponents, q: int, radix: int | None = None) -> Integers:
    """Return for each Golay set the bit mask of a proper part that is a Golay set, or 0.

    With a radix, the part must be complementary as an array, indexed by the position's atoms.
    That is so when it is as a sequence with gaps so wide that no two shifts of the array meet.
    """
    length = sets.shape[2]
    places = np.arange(length)
    if radix:
        atoms = exact_log(length, radix) or 0
        places = digits(places, radix, atoms) @ (2 * radix - 1) ** np.arange(atoms)[::-1]
    envelopes = (complex_values(sets, q) * probe_wave(places)).sum(axis=2)
    parts = np.zeros(len(sets), np.int64)
    _find_parts(sets, places, np.abs(envelopes) ** 2 / length - 1, root_coordinates(q), parts)
    return parts


def probe_wave(places: Integers) -> Array:
    return np.exp(2j * np.pi * (places * _STEP % _TURN) / _TURN)


@kernel
def _find_parts(
    sets: Exponents, places: Integers, excesses: Floats, roots: Integers, parts: Integers
) -> None:
    """Meet in the middle: sorted subset sums of two halves of all members but the last."""
    others = sets.shape[1] - 1
    half = others // 2
    for index in range(len(sets)):
        low_sums, low_masks = _sorted_subset_sums(excesses[index, :half])
        high_sums, high_masks = _sorted_subset_sums(excesses[index, half:others])
        top = len(high_sums) - 1
        for low in range(len(low_sums)):
            while top >= 0 and low_sums[low] + high_sums[top] > POWER_MARGIN:
                top -= 1
            high = top
            while (
                not parts[index] and high >= 0 and low_sums[low] + high_sums[high] > -POWER_MARGIN
            ):
                part = low_masks[low] | high_masks[high] << half
                if part and _is_complementary(sets[index], places, part, roots):
                    parts[index] = part
                high -= 1


@kernel
def _sorted_subset_sums(values: Floats) -> tuple[Floats, Integers]:
    sums, masks = np.zeros(1 << len(values)), np.zeros(1 << len(values), np.int64)
    for item in range(len(values)):
        # Merge the sums without the item and with it, from the top, in place.
        count = 1 << item
        old_sums, old_masks = sums[:count].copy(), masks[:count].copy()
        without, added = count - 1, count - 1
        for place in range(2 * count - 1, -1, -1):
            if added < 0 or (without >= 0 and old_sums[without] > old_sums[added] + values[item]):
                sums[place], masks[place] = old_sums[without], old_masks[without]
                without -= 1
            else:
                sums[place], masks[place] = old_sums[added] + values[item], old_masks[added] | count
                added -= 1
    return sums, masks


@kernel
def _is_complementary(sequences: Exponents, places: Integers, part: int, roots: Integers) -> bool:
    sums = np.zeros(places[-1] + 1, np.int32)
    for axis in range(roots.shape[1]):
        for member in range(len(sequences)):
            f = sequences[member]
            for later in range(len(f) if part >> member & 1 else 0):
                for earlier in range(later):
                    sums[places[later] - places[earlier]] += roots[f[later] - f[earlier], axis]
        for total in sums:
            if total:
                return False
    return True
