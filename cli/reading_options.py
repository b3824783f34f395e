"""The options that say how to read a user's file."""

import click

from golaysets.cli.common import options

reading_options = options(
    click.option("--q", type=int, metavar="Q", help="Entries are Q-th roots of unity."),
    click.option("--size", type=int, metavar="N", help="Sequences in a set."),
    click.option(
        "--length", type=int, metavar="L", help="The length of Boolean functions or hex words."
    ),
    click.option(
        "--notation",
        type=click.Choice(["values", "exponents", "turns", "radians", "degrees", "re-im"]),
        help="What numbers are: values, exponents, phases, or real and imaginary parts.",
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
        help="Which bit x0 is in Boolean functions, or is first in a word.  [default: msb]",
    ),
    click.option("--header/--no-header", default=None, help="The first row numbers the columns."),
    click.option("--counter/--no-counter", default=None, help="The first column numbers the rows."),
    click.option("--only", metavar="NAMES", help="Read only these variables, as in a,b or 'G*'."),
)
