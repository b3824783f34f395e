"""The options that say how to read a user's file."""

import click

from golaysets.cli.common import options

reading_options = options(
    click.option("--q", type=int, metavar="Q", help="Entries are Q-th roots of unity."),
    click.option("--size", type=int, metavar="N", help="Sequences in a set."),
    click.option("--length", type=int, metavar="L", help="The length of Boolean functions."),
    click.option(
        "--notation", type=click.Choice(["values", "exponents"]), help="What numbers are."
    ),
    click.option(
        "--layout",
        type=click.Choice(["rows", "columns", "sets", "wrapped"]),
        help="Sequences in rows or columns, a set to a row, or sequences over several lines.",
    ),
    click.option("--j", type=click.Choice(["+i", "-i"]), help="What j means in strings of +-ij."),
    click.option(
        "--bit-order",
        type=click.Choice(["msb", "lsb"]),
        help="Which bit x0 is in Boolean functions.  [default: msb]",
    ),
)
