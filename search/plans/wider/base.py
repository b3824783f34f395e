"""What the plans of the wider scopes share."""

import functools

from golaysets.core.equivalence.plain_labels import packed_width
from golaysets.core.scopes.batch import Batch
from golaysets.core.scopes.peaks import measured
from golaysets.search.plans.base import Plan, Work

# Searches of up to so many entries in all their classes measure the PMEPR as they go.
_MEASURED_ENTRIES = 2**23


class WiderPlan(Plan):
    @property
    def entry_bytes(self) -> int:
        return 13 + packed_width(self.space) * (3 if self.task.families else 2) // 2

    def recording_nanoseconds(self) -> int:
        """Model the time to verify one entry, and to work out its kind."""
        entries = self.space.size * self.space.length
        return 1000 + entries * (self.space.length + 40) * (10 if self.task.families else 1)

    def finished(self, work: Work) -> Work:
        entries = self.expected_entries() * self.space.size * self.space.length
        is_small = not self.task.families and entries <= _MEASURED_ENTRIES
        return functools.partial(_measuring, work) if is_small else work


def _measuring(work: Work) -> Batch:
    return measured(work())
