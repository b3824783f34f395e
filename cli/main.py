"""The `golaysets` command."""

import contextlib
import gc
import io
import logging
import os
import signal
import sys
import warnings

import click

import golaysets
from golaysets.cli import cataloguing, constructing, engineering, examining, searching


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="golaysets")
def commands() -> None:
    """Find, catalog and identify Golay complementary sets built from Butson Hadamard matrices.

    Start with `golaysets search`, then `golaysets query --q 4 --degree 3 --new`.
    """


for _module in (searching, cataloguing, constructing, examining, engineering):
    for _command in vars(_module).values():
        if isinstance(_command, click.Command):
            commands.add_command(_command)


def main() -> None:
    """Run a command. Bad input ends in one line on stderr and exit code 2."""
    # The matrix products here are small, and idle BLAS threads spin on cores that we use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logger = logging.getLogger("golaysets")
    logger.addHandler(logging.StreamHandler())
    logger.setLevel(logging.INFO)
    logger.propagate = False
    warnings.filterwarnings("ignore", ".* unmeasured classes ")  # printed with a query's notes
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # As an exception, SIGTERM lets an export remove its draft.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    # Loading libraries and files makes many objects and few cycles. Collecting less often, and
    # not at all on the way out, takes a quarter off a short command.
    gc.set_threshold(200_000)
    code = _run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


def _run(arguments: list[str]) -> int:
    try:
        with commands.make_context("golaysets", arguments) as context:
            commands.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as ending:
        return ending.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except (golaysets.GolaysetsError, OSError, MemoryError) as error:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # no second error at exit
        if isinstance(error, BrokenPipeError):  # `query | head` is no failure
            return 141 if arguments[0] in ("verify", "compare", "check") else 0  # but no verdict
        click.echo(f"Error: {str(error) or 'out of memory'}", err=True)
        return 2
    return 0
