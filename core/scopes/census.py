"""A census: one space, counted in one scope, by classes or by families."""

import functools
from typing import Any, NamedTuple

from golaysets.core.scopes.kinds import Kind
from golaysets.core.scopes.novelty import is_assessed, novelty
from golaysets.core.scopes.scope import Codec, Level, Scope
from golaysets.core.sequences.space import Space, space_options
from golaysets.core.support.errors import unknown
from golaysets.core.support.wording import counted

SCOPES = ("construction", "grown", "all")  # each lies inside the next


@functools.cache
def scope_named(name: str) -> Scope:
    # The scopes make batches, which name their census.
    if name == "construction":
        from golaysets.core.scopes.construction.scope import Construction

        return Construction()
    from golaysets.core.scopes.wider.scope import AllSets, Grown

    return Grown() if name == "grown" else AllSets()


def checked_scope(name: object) -> str:
    """Return a user's scope. None means the default."""
    if name is not None and name not in SCOPES:
        raise unknown("scope", str(name), SCOPES)
    return str(name or SCOPES[0])


class Census(NamedTuple):
    space: Space
    level: Level = "classes"
    scope: str = SCOPES[0]

    def __str__(self) -> str:
        return str(self.space) + f", scope {self.scope}" * (self.scope != SCOPES[0])

    @property
    def rules(self) -> Scope:
        return scope_named(self.scope)

    @property
    def codec(self) -> Codec:
        return self.rules.codec(self)

    @property
    def assessed(self) -> bool:
        """Whether any of its entries could be called new."""
        return any(is_assessed(self.space, origin) for origin in self.rules.origins(self.space))

    def counted(self, entries: int) -> str:
        return counted(entries, "class" if self.level == "classes" else "family")

    def options(self) -> str:
        """Return the command-line options that name it."""
        scope = f" --scope {self.scope}" * (self.scope != SCOPES[0])
        return space_options(self.space) + scope + " --families" * (self.level == "families")

    def is_new(self, kind: Kind) -> bool | None:
        return novelty(self.space, self.rules.origin(kind), kind.known)

    def fields(self, kind: Kind) -> dict[str, Any]:
        """Return the fields of a row that its kind settles, in the order that exports use."""
        has_recipe = self.rules.stages(self.space) is not None
        return {
            **vars(self.space),
            "degree": kind.degree,
            "multiplicity": kind.multiplicity,
            "known": kind.known,
            "new": self.is_new(kind),
            "old_members": kind.old_members,
            "matrix_classes": kind.matrix_classes if has_recipe else None,
        }

    def last_fields(self, kind: Kind) -> dict[str, Any]:
        """Return the fields that only some scopes' rows have, at their end."""
        return {"scope": self.scope, "origin": self.rules.origin(kind)}
