"""Work that is stopped again and again, by a count of steps and not by the clock."""

import itertools
import tempfile
from pathlib import Path

import pytest

from golaysets.core.support.on_disk import waypoints


def in_many_runs(work, steps, before_each=lambda: None):
    """Stop `work` after so many new steps until it ends. Return its result, and the stops."""
    hold = waypoints.Keeper.hold

    def hold_and_count(keeper, *arguments):
        hold(keeper, *arguments)
        if next(taken) == steps:
            raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch, tempfile.TemporaryDirectory() as folder:
        patch.setattr(waypoints, "FOLDER", folder)
        patch.setattr(waypoints, "_WORTH_SAVING", 0)
        patch.setattr(waypoints.Keeper, "hold", hold_and_count)
        for stops in range(500):
            taken = itertools.count(1)
            before_each()
            try:
                with waypoints.keeping(waypoints.Keeper()):
                    result = work()
            except KeyboardInterrupt:
                continue
            assert not any(Path(folder).iterdir())
            return result, stops
    pytest.fail("resuming makes no progress")
