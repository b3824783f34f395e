"""The plans of the scope `all`."""

import functools

from golaysets.core.exhaustive.searchers import searcher_for
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.census import Census
from golaysets.core.scopes.wider.batching import plain_batch
from golaysets.core.support.errors import TooLargeError
from golaysets.search.plans.base import Plan, Work
from golaysets.search.plans.wider.base import WiderPlan
from golaysets.search.plans.wider.seeded import SeededPlan
from golaysets.search.tasks import Task


@functools.lru_cache(maxsize=64)
def all_sets_plan(task: Task) -> Plan:
    return SeededPlan(task) if task.seeds else ExhaustivePlan(task)


class ExhaustivePlan(WiderPlan):
    """The searcher cuts the slices, and each is a shelf of the catalog."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        try:
            self._searcher = searcher_for(task.space)
        except TooLargeError as error:
            raise TooLargeError(
                f"{error}. For many sets of that length, grow them from shorter ones with --seeds; "
                "for one, try `golaysets find`"
            ) from None

    @property
    def slices(self) -> int:
        return self._searcher.slices

    @property
    def worker_bytes(self) -> int:
        return self._searcher.expected_bytes

    def expected_entries(self) -> int:
        return int(self._searcher.expected_classes)

    def expected_nanoseconds(self) -> int:
        recording = self.expected_entries() * self.recording_nanoseconds()
        return int(self._searcher.expected_nanoseconds) + recording

    def work(self, number: int) -> Work:
        return self.finished(functools.partial(_search_slice, self.task.census, number))


def _search_slice(census: Census, number: int) -> Batch:
    return plain_batch(census, searcher_for(census.space).run(number), shelving=number)
