"""When a class may be called new. The catalog's SQL views say the same."""

from golaysets.core.sequences.space import Space, exact_log


def is_assessed(space: Space, origin: str | None) -> bool:
    """Tell whether the baselines cover the sets of this origin, so that one can be new."""
    if origin == "construction":
        return space.assessed
    return (
        origin in ("paraunitary", "turned")
        and space.assessed
        and exact_log(space.length, 2) is not None
        and space.length > space.size >= 4
    )


def novelty(space: Space, origin: str | None, known: tuple[str, ...]) -> bool | None:
    """A class is new when it is assessed and no baseline knows it. None means unassessed."""
    return False if known else is_assessed(space, origin) or None
