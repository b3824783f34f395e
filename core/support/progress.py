"""Progress on stderr: a bar in a terminal, and a plain line now and then in a log."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

SECONDS_BETWEEN_LINES = 30


@contextlib.contextmanager
def progress_meter(
    title: str, total: float | None, unit: str, *, shown: bool, done: float = 0
) -> Iterator[Callable[[float], object]]:
    """Yield the function that reports an amount of work as done."""
    if not shown:
        yield lambda _amount: None
        return
    from tqdm import tqdm

    style = {"unit": f" {unit}", "unit_scale": True, "total": total, "initial": done}
    if sys.stderr.isatty():
        with tqdm(desc=title, leave=False, dynamic_ncols=True, smoothing=0.05, **style) as bar:
            yield lambda amount: bar.update(min(amount, total - bar.n) if total else amount)
        return
    started = last_line = time.monotonic()

    def advance(amount: float) -> None:
        nonlocal done, last_line
        done += amount
        if time.monotonic() - last_line >= SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            line = tqdm.format_meter(done, elapsed=last_line - started, ncols=0, **style)
            print(f"{title}: {line.strip()}", file=sys.stderr, flush=True)

    yield advance
