"""The commands about one class, one recipe, or the matrices of one order."""

from typing import Any

import click

import golaysets
from golaysets.cli.common import catalog_if_any, cell, optional_catalog, recipe_lines, spelt


def print_sequence(name: str, sequence: Any, q: int) -> None:
    click.echo(f"  {name} = {spelt(sequence, q)}")
    if golaysets.degree(sequence, q) is not None:
        click.echo(f"  {' ' * len(name)} = {golaysets.anf(sequence, q)}")


def print_recipe(recipe: "golaysets.Recipe") -> None:
    click.echo("\n".join(f"  {line}" for line in recipe_lines(recipe)))


@click.command()
@click.argument("label")
@optional_catalog
def show(label: str, catalog: str | None) -> None:
    """Show one class: its sequences, ANFs, recipe, and who knows it."""
    catalog = catalog_if_any(catalog)
    entry = golaysets.Catalog(catalog).lookup(label) if catalog else golaysets.lookup(label)
    click.echo(f"{entry.label}\nq = {entry.q}, size {entry.size}, length {entry.length}")
    click.echo(
        f"degree {cell(entry.degree)}, multiplicity {cell(entry.multiplicity)}, "
        f"old members {cell(entry.old_members)}, matrix classes {list(entry.matrix_classes)}"
    )
    click.echo("\nSequences:")
    for member, sequence in enumerate(entry.sequences):
        print_sequence(f"member {member}", sequence, entry.q)
    click.echo("\nRecipe (the set is row 0 of M):")
    print_recipe(entry.recipe)
    verdicts = {
        True: "New: no baseline knows it.",
        None: "Unassessed: no baseline covers its space.",
    }
    click.echo("\n" + verdicts.get(entry.new, "Known to:"))
    for name in entry.known:
        click.echo(f"  {name}: {entry.witnesses[name]}")


@click.command()
@click.argument("file")
def build(file: str) -> None:
    """Print the whole of M for one recipe.

    FILE is a recipe in TOML, or `example-7` for the paper's.
    """
    recipe = golaysets.load_recipe(file)
    click.echo(f"Recipe ({recipe.space}):")
    print_recipe(recipe)
    for r, row in enumerate(recipe.build()):
        click.echo(f"\nRow {r}, degree {cell(golaysets.degree(row, recipe.q))}:")
        for s, sequence in enumerate(row):
            print_sequence(f"M[{r},{s}]", sequence, recipe.q)


@click.command()
@click.option("--q", type=int, metavar="Q", required=True, help="Entries are Q-th roots of unity.")
@click.option("--size", type=int, metavar="N", required=True, help="Rows in a matrix.")
@click.option("--count", is_flag=True, help="Print only the number of classes.")
def hadamard(q: int, size: int, count: bool) -> None:
    """List the classes of Butson Hadamard matrices of one order."""
    classes = golaysets.butson_classes(q, size)
    if count:
        click.echo(len(classes))
        return
    if not classes:
        raise golaysets.GolaysetsError(f"there is no Butson matrix with q = {q} and size {size}")
    for each in classes:
        click.echo(f"# class {each.number}: {each.dephased_count:,} dephased matrices")
        click.echo("".join(" ".join(map(str, row)) + "\n" for row in each.matrix.tolist()))
