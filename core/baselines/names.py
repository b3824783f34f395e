"""The built-in baselines, in the order that rows list them."""

BASELINES = (
    "davis-jedwab",
    "paterson",
    "schmidt",
    "chen-wang-chao",
    "parker-tellambura",
    "reducible",
)
REDUCIBLE = 1 << BASELINES.index("reducible")


def baseline_names(mask: int) -> tuple[str, ...]:
    return tuple(name for bit, name in enumerate(BASELINES) if mask >> bit & 1)
