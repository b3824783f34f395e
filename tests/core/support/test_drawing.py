"""Seeds keep their samples. The numbers here are those of release 1.0 on Python 3.11."""

import hashlib
import os
import random
import subprocess
import sys

import pytest

import golaysets
from golaysets.core.support.drawing import Drawing

SEEDS = (0, 1, -5, 2**70, "3/4")
BOUNDS = (1, 2, 3, 21, 22, 85, 86, 2**32 - 1, 2**32, 2**32 + 1, 10**18)


def digest(items):
    return hashlib.sha256(repr(list(items)).encode()).hexdigest()[:16]


@pytest.mark.parametrize("seed", SEEDS)
def test_fractions_are_the_ones_that_python_promises(seed):
    ours, theirs = Drawing(seed), random.Random(seed)
    assert [ours.fraction() for _ in range(700)] == [theirs.random() for _ in range(700)]


def test_every_kind_of_draw_is_pinned():
    drawn = []
    for drawing in map(Drawing, SEEDS):
        drawn += [drawing.below(bound) for bound in (*BOUNDS, 10**40)]
        drawn += [drawing.sample(n, min(n, k)) for n in BOUNDS for k in (0, 1, 5, 6, 22)]
        drawn += [drawing.weighted([0.1, 1, 0.5], 50), drawing.choice("abc"), drawing.shuffled(9)]
    assert digest(drawn) == "01d1491bc00f4af7"


def test_a_sample_of_a_space_is_pinned(searched):
    catalog = searched(4, 4, 64, sample=50, seed=7)
    assert digest(entry.label for entry in catalog.query()) == "dec939b69ab2aabb"


def test_a_sample_of_a_family_is_pinned():
    drawn = golaysets.family_classes("fq4s4L64-210-7a8d9eda8-08001b8b9", sample=300, seed=3)
    assert digest(entry.label for entry in drawn) == "42a7d944c32076ea"


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no CPU affinity here")
def test_only_granted_cores_are_usable():
    program = """
import os
from golaysets.core.support.threads import usable_cores
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
assert usable_cores() == 1
"""
    subprocess.run([sys.executable, "-c", program], check=True)
