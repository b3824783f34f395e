import io
import sys
import time

import pytest

from golaysets.core.support import progress

from processes import wait_for


@pytest.mark.parametrize("is_terminal", [False, True])
def test_the_meter_goes_on_through_one_long_piece(monkeypatch, is_terminal):
    monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
    monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.01)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0.01)
    with progress.progress_meter("work", 4, "slices", shown=True) as advance:
        advance(1)
        wait_for(lambda: stream.getvalue().count("25%") > 1)
    assert ("\r" in stream.getvalue()) == is_terminal


def test_only_a_busy_process_without_a_meter_gives_signs_of_life(monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
    monkeypatch.setattr(progress, "QUIET_SECONDS", -1)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0.01)
    with progress.signs_of_life():
        time.sleep(0.1)
        with progress.progress_meter("work", 4, "slices", shown=True):
            monkeypatch.setattr(progress, "_BUSY_SECONDS", -1)
            time.sleep(0.1)
            assert "Still working" not in stream.getvalue()
        wait_for(lambda: "Still working" in stream.getvalue())
