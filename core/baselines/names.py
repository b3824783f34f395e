"""The built-in baselines, in the order that rows list them. A further one goes at the end."""

BASELINES = (
    "davis-jedwab",
    "paterson",
    "schmidt",
    "chen-wang-chao",
    "parker-tellambura",
    "reducible",
    "isolated-vertex",
    "butson",
)
BIT = {name: 1 << place for place, name in enumerate(BASELINES)}  # in a mask of baselines
REDUCIBLE, BUTSON = BIT["reducible"], BIT["butson"]


def baseline_names(mask: int) -> tuple[str, ...]:
    return tuple(name for bit, name in enumerate(BASELINES) if mask >> bit & 1)
