from pathlib import Path

import numpy as np
import pytest

import golaysets

from support import EXAMPLE_7, entries_of, run


def test_the_plot_draws_a_cancelling_sum_and_a_flat_total():
    real, imaginary, power = golaysets.plot(entries_of(EXAMPLE_7)).axes
    assert np.allclose(real.lines[-1].get_ydata(), [64] + [0] * 15)
    assert np.allclose(imaginary.lines[-1].get_ydata(), 0)
    assert np.allclose(power.lines[4].get_ydata(), 4)
    assert power.lines[0].get_ydata().max() == pytest.approx(2.2615, abs=1e-3)


@pytest.mark.parametrize(
    ("extension", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plot_files(extension, mark):
    Path("$a_{.txt").write_text("+++\n+-\n")
    for source in ("q4s4L16-01-1be62-0000a8a8", "$a_{.txt"):
        golaysets.plot(source, f"out.{extension}")
        assert Path(f"out.{extension}").read_bytes().startswith(mark)
    assert "extension" in run("plot", "$a_{.txt", "out.gif", code=2).stderr
