"""The commands that read a catalog."""

import dataclasses
import sys
from typing import Any

import click

import golaysets
from golaysets.cli.common import (
    catalog_if_any,
    catalog_option,
    json_option,
    listing_options,
    print_json,
    print_table,
    tell,
)
from golaysets.core.support.commands import DEFAULT_CATALOG
from golaysets.core.support.wording import counted

_TABLE_ROWS = 20


def _select(catalog: str, family: str | None, **filters: Any) -> "golaysets.Selection":
    if family and catalog == DEFAULT_CATALOG and catalog_if_any(None) is None:
        return golaysets.family_classes(family, **filters)
    return golaysets.Catalog(catalog).query(family=family, **filters)


def print_status(spaces: "list[golaysets.SpaceStatus]") -> None:
    if not spaces:
        tell("Nothing has been searched yet.")
    by_classes = [
        (s.q, s.size, s.length, s.sets, s.total_sets, s.classes, s.new, s.complete)
        for s in spaces
        if s.classes or not s.families
    ]
    by_families = [
        (
            s.q,
            s.size,
            s.length,
            s.family_sets,
            s.total_sets,
            s.families,
            s.new_families,
            s.families_complete,
        )
        for s in spaces
        if s.families
    ]
    for level, rows in (("classes", by_classes), ("families", by_families)):
        if rows:
            click.echo("\n" * (rows is by_families and bool(by_classes)), nl=False)
            print_table(("q", "size", "length", "sets", "of", level, "new", "complete"), rows)
    for s in spaces:
        for note in s.missing:
            click.echo(f"q = {s.q}, size {s.size}, length {s.length}: {note}")


@click.command()
@json_option
@click.option("--runs", is_flag=True, help="List the searches, with settings and times, as JSON.")
@catalog_option
def status(as_json: bool, runs: bool, catalog: str) -> None:
    """Say how far each space has got, and whether it is complete."""
    opened = golaysets.Catalog(catalog)
    if runs:
        print_json(opened.runs())
    elif as_json:
        print_json([dataclasses.asdict(space) for space in opened.status()])
    else:
        print_status(opened.status())


@click.command()
@listing_options
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option(
    "--limit", type=int, metavar="K", help=f"At most K.  [default in a table: {_TABLE_ROWS}]"
)
@click.option(
    "--format",
    type=click.Choice(["table", "csv", "jsonl"]),
    default="table",
    help="How to print.  [default: table]",
)
@catalog_option
def query(count: bool, limit: int | None, format: str, catalog: str, **filters: Any) -> None:
    """List the classes that pass all the filters."""
    selection = _select(catalog, limit=limit, **filters)
    notes = selection.notes()
    if count:
        click.echo(selection.count())
    elif format == "table" and limit is None and not filters["sample"]:
        _select(catalog, limit=_TABLE_ROWS, **filters).write(sys.stdout.buffer, format)
        if _select(catalog, limit=_TABLE_ROWS + 1, **filters).count() > _TABLE_ROWS:
            total = "" if filters["family"] else f" of {selection.count():,}"
            notes.append(f"These are the first {_TABLE_ROWS}{total}; --limit K shows K.")
    else:
        selection.write(sys.stdout.buffer, format)
    sys.stdout.flush()
    tell(*notes)


@click.command()
@click.argument("file")
@listing_options
@click.option("--limit", type=int, metavar="K", help="At most K classes.")
@click.option("--expand", is_flag=True, help="List all of the construction's sets in each class.")
@catalog_option
def export(file: str, expand: bool, catalog: str, **filters: Any) -> None:
    """Write the classes that pass all the filters to a file.

    FILE ends in .txt, .csv, .jsonl, .npz, .mat or .tex.
    """
    selection = _select(catalog, **filters)
    written = selection.export(file, expand=expand, progress=True)
    tell(f"Wrote {counted(written, 'set')} to {file}.", *selection.notes())


@click.command()
@click.option("--sample", type=int, metavar="K", help="Rebuild only K entries, drawn at random.")
@click.option(
    "--seed", type=int, default=0, metavar="S", help="The seed of the sample.  [default: 0]"
)
@click.option("--jobs", type=int, metavar="J", help="Threads.  [default: one for each core]")
@catalog_option
def check(catalog: str, **options: Any) -> None:
    """Audit a catalog by a route independent of the search. Exit 1 if it finds a fault."""
    audit = golaysets.Catalog(catalog).check(progress=True, **options)
    for line in (*audit.spaces, *audit.problems):
        click.echo(line)
    verdict = "The catalog is NOT sound" if audit.problems else "The catalog is sound"
    click.echo(f"{verdict}: {audit.rebuilt:,} of its {audit.entries:,} entries were rebuilt.")
    click.get_current_context().exit(1 if audit.problems else 0)
