"""A search from start to end: estimate, refuse or go ahead, and commit slice by slice."""

import functools
import logging
import os
import re
from dataclasses import dataclass
from pathlib import Path

from golaysets.catalog.catalog import Catalog
from golaysets.catalog.query.status import SpaceStatus
from golaysets.catalog.store import ledger
from golaysets.catalog.store import opening as storage
from golaysets.catalog.store.tallies import read_tallies
from golaysets.catalog.store.writer import Writer, writing
from golaysets.core.sequences.space import Space
from golaysets.core.support.commands import DEFAULT_CATALOG
from golaysets.core.support.errors import GolaysetsError
from golaysets.core.support.progress import progress_meter
from golaysets.search.campaign import CampaignSource, load_campaign
from golaysets.search.estimate import Estimate, estimate, refuse_unless_it_fits
from golaysets.search.plans import plan_for, run_slice
from golaysets.search.stopping import Stopper, TimeIsUp
from golaysets.search.tasks import Campaign, Task
from golaysets.search.workers import Workers

_log = logging.getLogger("golaysets")
_WORTH_WORKERS = 1.5  # seconds; starting them takes about that long


@dataclass(frozen=True)
class SearchResult:
    finished: bool  # False after a dry run, or at the time limit
    estimates: list[Estimate]
    spaces: list[SpaceStatus]  # the campaign's spaces, as the catalog now has them


def run_search(
    campaign: CampaignSource = None,
    *,
    catalog: str | os.PathLike[str] = DEFAULT_CATALOG,
    q: int | None = None,
    size: int | None = None,
    length: int | None = None,
    families: bool = False,
    sample: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    shard: str = "1/1",
    scheduler: str | None = None,
    time_limit: float | str | None = None,
    dry_run: bool = False,
    progress: bool = False,
) -> SearchResult:
    """Search and record, as `golaysets search` does. Calling it again resumes.

    `campaign` is a TOML file, the name of a shipped one, or a dict with a file's keys. Ctrl-C
    and SIGTERM raise KeyboardInterrupt and SystemExit, with all finished slices committed.
    """
    path, stopper, share = Path(catalog), Stopper(time_limit), _parse_shard(shard)
    workers = Workers(jobs, scheduler, stopper.check)
    estimates: list[Estimate] = []
    finished = False
    loaded = load_campaign(
        campaign, q=q, size=size, length=length, sample=sample, seed=seed, families=families
    )
    with stopper.resumable():
        estimates = _announce(loaded, path, workers.jobs, share[1])
        if dry_run:
            return SearchResult(False, estimates, [])
        with workers.connected(), writing(path) as writer:
            _Search(loaded, writer, workers, stopper, share, progress).run(estimates)
        finished = True
    spaces = {task.space for task in loaded.tasks}
    found = Catalog(path).status() if storage.exists(path) else []
    return SearchResult(
        finished, estimates, [s for s in found if Space(s.q, s.size, s.length) in spaces]
    )


def _parse_shard(shard: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,6})/(\d{1,6})", str(shard).strip())
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise GolaysetsError(f"the shard {shard!r} is not I/K with I from 1 to K, such as 3/8")
    return int(found[1]), int(found[2])


def _announce(campaign: Campaign, path: Path, jobs: int, shards: int) -> list[Estimate]:
    """Say what each task costs, and refuse before anything is written if they cannot fit."""
    found = {}
    if storage.exists(path):
        with storage.opened(path) as connection:
            found = {tally.census: tally.sets for tally in read_tallies(connection)}
    estimates, needed = [], 0.0
    for task in campaign.tasks:
        cost = estimate(task, jobs, shards)
        estimates.append(cost)
        stored = 0 if task.restrictions() else found.get(task.census, 0) * shards / cost.sets
        needed += cost.disk_bytes * max(0, 1 - stored)
        refuse_unless_it_fits(estimates, int(needed), path)
    for cost in estimates:
        _log.info("%s", cost)
    return estimates


@dataclass
class _Search:
    campaign: Campaign
    writer: Writer
    workers: Workers
    stopper: Stopper
    shard: tuple[int, int]
    progress: bool
    run_id: str | None = None  # a run that finds nothing to do leaves no trace

    def run(self, estimates: list[Estimate]) -> None:
        try:
            for task, cost in zip(self.campaign.tasks, estimates, strict=True):
                self._run_task(task, small=cost.seconds < _WORTH_WORKERS)
        except (TimeIsUp, KeyboardInterrupt, SystemExit):
            self._note_end("stopped")
            raise
        self._note_end("finished")

    def _note_end(self, outcome: str) -> None:
        if self.run_id:
            with self.stopper.held_back(), self.writer.connection.begin():
                ledger.end_run(self.writer.connection, self.run_id, outcome)

    def _run_task(self, task: Task, small: bool) -> None:
        connection, plan = self.writer.connection, plan_for(task)
        mine = range(self.shard[0] - 1, plan.slices, self.shard[1])
        total_sets = task.total_sets()
        with self.stopper.held_back(), connection.begin():
            tally = self.writer.open_census(task.census, total_sets)
            done = ledger.done_numbers(connection, task.plan_id)
            if len(done) == plan.slices and not (task.restrictions() or tally.complete):
                raise GolaysetsError(
                    f"{task.space}: all of the search was done, yet its sets do not add up, so the "
                    "catalog was changed since. `golaysets check` says where; search into a new one"
                )
            left = 0 if tally.complete else len(mine) - sum(number in mine for number in done)
            if not left:
                _log.info("%s: nothing is left to do.", task.space)
                return
            self._note_start(task, tally.id, plan.slices)
        self.stopper.check()
        sets_per_slice = plan.sets / plan.slices
        amounts = {"total": len(mine) * sets_per_slice, "done": (len(mine) - left) * sets_per_slice}
        pending = (number for number in mine if number not in done)
        work = functools.partial(run_slice, task)
        with progress_meter(
            str(task.space), unit="sets", shown=self.progress, **amounts
        ) as advance:
            for number, batch in self.workers.map(work, pending, small=small):
                with self.stopper.held_back(), connection.begin():
                    self.writer.add(batch)
                    ledger.mark_done(connection, task.plan_id, [number])
                advance(sets_per_slice)
                self.stopper.check()

    def _note_start(self, task: Task, census: int, slices: int) -> None:
        connection = self.writer.connection
        ledger.note_plan(
            connection, task.plan_id, census, task.restrictions(), slices, self.shard[1:]
        )
        if self.run_id is None:
            settings = {
                "description": self.campaign.description,
                "spaces": [
                    vars(each.space) | {"families": each.families} | each.restrictions()
                    for each in self.campaign.tasks
                ],
                "shard": "{}/{}".format(*self.shard),
                "jobs": self.workers.jobs,
            }
            self.run_id = ledger.start_run(connection, self.campaign.name, settings)
