"""Single moves on a set of sequences, to print and to replay."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from golaysets.core.arrays import Array, Exponents, exponents

MoveName: TypeAlias = Literal["conjugate", "linear phase", "turn", "reorder", "constants"]


@dataclass(frozen=True)
class Move:
    """One move. `values` holds its numbers: the slope, the members, the order or the constants."""

    name: MoveName
    values: tuple[int, ...] = ()

    def apply(self, sequences: Array, q: int) -> Exponents:
        members, values = np.array(sequences, np.int64), list(self.values)
        match self.name:
            case "conjugate":
                members = -members
            case "linear phase":
                members += values[0] * np.arange(members.shape[1])
            case "turn":
                members[values] = -members[values, ::-1]
            case "reorder":
                members = members[values]
            case "constants":
                members += np.array(values)[:, None]
        return exponents(members, q)

    def __str__(self) -> str:
        listed = ", ".join(map(str, self.values))
        return {
            "conjugate": "conjugate all members",
            "linear phase": f"add the linear phase {listed}·i to all members",
            "turn": f"conjugate and reverse member {listed}",
            "reorder": f"reorder: take the members {listed}",
            "constants": f"add the constants {listed} to the members",
        }[self.name]


def replay(moves: list[Move], sequences: Array, q: int) -> Exponents:
    members = exponents(sequences, q)
    for move in moves:
        members = move.apply(members, q)
    return members
