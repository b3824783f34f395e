"""The table of spaces that several commands print."""

from collections.abc import Iterator

import click

import golaysets
from golaysets.cli.common import print_table, tell


def print_status(spaces: "list[golaysets.SpaceStatus]") -> None:
    if not spaces:
        tell("Nothing has been searched yet.")
    tables = [
        (scope, header, rows)
        for scope in dict.fromkeys(["construction", *(s.scope for s in spaces)])
        for header, rows in _tables([s for s in spaces if s.scope == scope], scope)
        if rows
    ]
    for number, (scope, header, rows) in enumerate(tables):
        click.echo("\n" * bool(number) + f"Scope {scope}:\n" * (scope != "construction"), nl=False)
        print_table(("q", "size", "length", *header, "new", "complete"), rows)
    for s in spaces:
        place = f"q = {s.q}, size {s.size}, length {s.length}"
        place += f", scope {s.scope}" * (s.scope != "construction")
        for note in [*s.missing, *["complete, none exists"] * _is_empty(s)]:
            click.echo(f"{place}: {note}")


def _is_empty(s: "golaysets.SpaceStatus") -> bool:
    return (s.complete or s.families_complete) and not (s.classes or s.families)


def _tables(
    spaces: "list[golaysets.SpaceStatus]", scope: str
) -> Iterator[tuple[tuple[str, ...], list[tuple[object, ...]]]]:
    """Yield one scope's table of classes, and its table of families."""
    totals = {"construction": {"of": "total_sets"}, "all": {"ordered": "ordered_sets"}}.get(
        scope, {}
    )

    def row(s: "golaysets.SpaceStatus", sets: int, *rest: object) -> tuple[object, ...]:
        return s.q, s.size, s.length, sets, *(getattr(s, name) for name in totals.values()), *rest

    by_families = [s for s in spaces if s.families or s.families_complete]
    by_classes = [s for s in spaces if s.classes or s.complete or s not in by_families]
    yield (
        ("sets", *totals, "classes"),
        [row(s, s.sets, s.classes, s.new, s.complete) for s in by_classes],
    )
    yield (
        ("sets", *totals, "families"),
        [
            row(s, s.family_sets, s.families, s.new_families, s.families_complete)
            for s in by_families
        ],
    )
