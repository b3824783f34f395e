"""The way back from a grown set to a shorter one. It shares no code with the steps forward."""

import numpy as np

from golaysets.core.growth.origins.undoing import LEFT_OUT, TURNED, undo


def shorter_set(sequences, q):
    """Return the longest Golay set on a way back to length 1, or None if there is no such way."""
    undone = undo(np.array([sequences], np.int16), q, free_turns=True)
    if undone.shortest[0] > 1:
        return None
    shape = undone.radices[::-1]
    members = list(np.reshape(sequences, (len(sequences), *shape)))
    for *parts, mask in undone.path.tolist():
        group = [member for member, part in enumerate(parts) if part != LEFT_OUT]
        first = members[group[0]]
        slices = [-np.flip(first) if parts[group[0]] == TURNED else first]
        for axis, radix in enumerate(shape):
            if mask >> (len(shape) - 1 - axis) & 1:
                slices = [old.take([u], axis) for old in slices for u in range(radix)]
        for member, part in zip(group, slices, strict=True):
            members[member] = part
        if len({member.shape for member in members}) == 1:
            break
    return (np.reshape(members, (len(members), -1)) % q).astype(np.int16)
