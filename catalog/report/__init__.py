"""One page on all that a catalog holds: HTML for the morning, or Markdown for a repository."""

import os
from pathlib import Path

from golaysets.catalog.query.listing import baselines_of
from golaysets.catalog.report.findings import findings
from golaysets.catalog.store.ledger import product_version, read_runs
from golaysets.catalog.store.opening import opened
from golaysets.core.support.commands import DEFAULT_CATALOG
from golaysets.core.support.errors import unknown
from golaysets.files.disk import replacing

_TEMPLATES = {".html": "page.html", ".md": "page.md"}


def report(path: str | os.PathLike[str], catalog: str | os.PathLike[str] = DEFAULT_CATALOG) -> None:
    """Write the page, in the format of its extension. It reads counts, and scans nothing."""
    import jinja2

    suffix = Path(path).suffix.lower()
    if suffix not in _TEMPLATES:
        raise unknown("report extension", suffix, _TEMPLATES)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["count"] = lambda number: "–" if number is None else f"{number:,}"
    with opened(Path(catalog)) as connection:
        page = environment.get_template(_TEMPLATES[suffix]).render(
            spaces=findings(connection),
            baselines=baselines_of(connection),
            runs=read_runs(connection),
            name=Path(catalog).name,
            version=product_version(),
        )
    with replacing(Path(path)) as stream:
        stream.write(page.encode(errors="backslashreplace"))
