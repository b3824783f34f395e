"""The PMEPR beside NumPy's FFT at the oversampling that an error of 1e-6 needs."""

import math
import sys
from pathlib import Path

import numpy as np
from timing import report, seconds

from golaysets.core.sequences.pmepr import peak_ratios

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from support import random_recipe


def by_oversampling(sequences, samples):
    return [(np.abs(np.fft.fft(1j**f, samples)) ** 2).max() / len(f) for f in sequences]


rng = np.random.default_rng(0)
for size, n in [(4, 2), (4, 3), (4, 5), (2, 10)]:
    length = size**n
    sequences = np.concatenate([random_recipe(rng, 4, size, n).build()[0] for _ in range(500)])
    # The highest sample is at least cos²((L − 1)·π/(2·samples)) of a peak that is at most `size`.
    needed = (length - 1) * math.pi / 2 * math.sqrt(size / 1e-6)
    samples, few = 2 ** math.ceil(math.log2(needed)), sequences[:16]
    assert np.allclose(peak_ratios(few, 4), by_oversampling(few, samples), rtol=0, atol=1e-6)
    ours = seconds(peak_ratios, sequences, 4) / len(sequences)
    theirs = seconds(by_oversampling, few, samples) / len(few)
    report(
        f"size {size}, length {length}, oversampled {samples // length} times",
        f"{ours * 1e6:.1f} µs beside {theirs * 1e6:,.0f} µs: {theirs / ours:,.0f}x",
    )
