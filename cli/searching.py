"""The commands that fill a catalog."""

from typing import Any

import click

import golaysets
from golaysets.cli.common import (
    catalog_option,
    caveats_told,
    filter_options,
    jobs_option,
    scheduler_option,
    scope_option,
    space_options,
    tell,
    time_limit_option,
)
from golaysets.cli.status_table import print_status
from golaysets.core.support.wording import counted


@click.command()
@click.argument("campaign", required=False)
@space_options
@scope_option
@click.option("--seeds", metavar="FILE", help="Record all that steps grow from these sets.")
@click.option("--families", is_flag=True, help="Record families, without visiting their sets.")
@click.option("--sample", type=int, metavar="K", help="Record only K sets drawn at random.")
@click.option("--seed", type=int, metavar="S", help="The seed of the sample.  [default: 0]")
@jobs_option
@click.option("--shard", metavar="I/K", default="1/1", help="Do share I of K; merge them later.")
@scheduler_option
@time_limit_option
@click.option("--dry-run", is_flag=True, help="Only estimate the sets, disk and time.")
@catalog_option
def search(campaign: str | None, **options: Any) -> None:
    """Search a campaign or one space, and record every class.

    CAMPAIGN is a TOML file or a name from `golaysets campaigns`; the default is `paper`.
    --q, --size and --length narrow it, or all three alone name any space.
    The same command resumes a search that was stopped.
    """
    with caveats_told():
        if spaces := golaysets.run_search(campaign, progress=True, **options).spaces:
            print_status(spaces)


@click.command()
def campaigns() -> None:
    """List the campaigns that ship with golaysets."""
    shipped = golaysets.shipped_campaigns()
    for name, description in shipped.items():
        click.echo(f"{name:{max(map(len, shipped))}}  {description}")


@click.command()
@click.argument("sources", nargs=-1, required=True)
@catalog_option
def merge(sources: tuple[str, ...], catalog: str) -> None:
    """Add other catalogs, such as shards, to this one."""
    with caveats_told():
        print_status(golaysets.merge(sources, catalog, progress=True).status())


@click.command()
@filter_options
@click.option("--limit", type=int, metavar="K", help="At most K classes.")
@jobs_option
@scheduler_option
@time_limit_option
@catalog_option
def measure(**options: Any) -> None:
    """Record the PMEPR of the classes that pass all the filters.

    Small spaces get it during their search. The same command resumes.
    """
    tell(f"Measured {counted(golaysets.measure(progress=True, **options), 'class')}.")


@click.command()
@jobs_option
@scheduler_option
@time_limit_option
@catalog_option
def upgrade(catalog: str, **options: Any) -> None:
    """Assess an older catalog again, against today's baselines.

    It works in place. The same command resumes.
    """
    changed = golaysets.upgrade(catalog, progress=True, **options)
    state = golaysets.Catalog(catalog).caveat() or "The catalog is up to date."
    tell(f"Changed {counted(changed, 'verdict')}.", state)
