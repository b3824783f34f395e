"""Real processes, stopped in every way. Each must end with the unbroken search's export."""

import contextlib
import hashlib
import os
import random
import resource
import signal
import sys
import time
from pathlib import Path

import psutil
import pytest

import golaysets

from processes import started, wait_for
from support import COMMAND, run, sql

# Enough slices that a search can be caught in the middle, and few enough classes to export.
CLASSES = ("search", "--q", "40", "--size", "2", "--length", "16", "--jobs", "2")
FAMILIES = ("search", "quaternary-256-families", "--jobs", "2")


def exported(catalog):
    (space,) = golaysets.Catalog(catalog).status()
    assert space.complete or space.families_complete
    path = Path(catalog).with_suffix(".csv")
    golaysets.Catalog(catalog).query(families=space.families_complete).export(path)
    with path.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    path.unlink()
    return digest


@pytest.fixture(
    scope="module",
    params=[CLASSES, pytest.param(FAMILIES, marks=pytest.mark.slow)],
    ids=["classes", "families"],
)
def command(request):
    return request.param


@pytest.fixture(scope="module")
def unbroken(command, tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "unbroken.db"
    run(*command, "--catalog", path)
    return exported(path)


def slices_done():
    path = Path("golaysets.db")
    return sql(path, "SELECT count(*) FROM done_slices")[0][0] if path.exists() else 0


def workers_of(search):
    with contextlib.suppress(psutil.NoSuchProcess):  # a short-lived child; the caller asks again
        return [each for each in search.children() if "popen_loky" in " ".join(each.cmdline())]


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_killed_at_seeded_moments_and_resumed(command, unbroken):
    moments = random.Random(7)
    for _ in range(3):
        target = slices_done() + moments.randint(2, 12)
        with started(*COMMAND, *command) as search:
            wait_for(lambda target=target: slices_done() >= target)
            time.sleep(moments.random() / 20)
            children = search.children(recursive=True)
            search.kill()
            assert children
            wait_for(lambda children=children: all(map(is_gone, children)))
        assert golaysets.Catalog().status()[0].missing
    assert golaysets.Catalog().check(sample=100).problems == []
    run(*command)
    assert exported("golaysets.db") == unbroken


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_it_and_says_how_to_go_on(command, number):
    with started(*COMMAND, *command) as search:
        wait_for(lambda: slices_done() >= 3)
        os.killpg(search.pid, number)
        _, messages = search.communicate(timeout=60)
    assert search.returncode == 128 + number
    assert "same command" in messages
    assert "Traceback" not in messages
    assert "\r" not in messages
    assert golaysets.Catalog().runs()[0]["outcome"] == "stopped"
    assert golaysets.Catalog().check(sample=100).problems == []


@pytest.mark.parametrize("delay", [0.05, 0.2])
def test_ctrl_c_while_the_workers_start_prints_no_traceback(delay):
    with started(*COMMAND, *CLASSES) as search:
        wait_for(lambda: workers_of(search))
        time.sleep(delay)
        os.killpg(search.pid, signal.SIGINT)
        _, messages = search.communicate(timeout=60)
    assert search.returncode == 130
    assert "Traceback" not in messages


def test_the_time_limit():
    result = run("search", "quaternary-64", "--time-limit", "3s", "--jobs", 2)
    assert "time limit" in result.stderr
    assert "same command" in result.stderr


def test_readers_are_served_a_second_search_is_refused_and_a_killed_worker_is_replaced(
    command, unbroken
):
    with started(*COMMAND, *command) as search:
        wait_for(lambda: slices_done() >= 3)
        workers_of(search)[0].kill()
        search.suspend()
        assert int(run("query", "--count", *["--families"] * (command == FAMILIES)).stdout) > 0
        assert "slices of the whole search are missing" in run("status").stdout
        assert "in use" in run(*command, code=2).stderr
        search.resume()
        _, messages = search.communicate(timeout=200)
    assert search.returncode == 0
    assert "tried again" in messages
    assert exported("golaysets.db") == unbroken


def test_a_full_disk_leaves_a_sound_catalog(command):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))

    assert "full" in run(*command, code=2, preexec_fn=small_disk).stderr
    assert slices_done()
    assert golaysets.Catalog().check(sample=100).problems == []


def test_shards_cut_in_different_ways_merge_into_the_whole(command, unbroken):
    for name, shard in {"a": "1/2", "b": "2/4", "c": "2/3", "d": "4/4"}.items():
        run(*command, "--shard", shard, "--catalog", f"{name}.db")
    report = run("merge", "a.db", "b.db", "a.db", "c.db", "--catalog", "out.db").stdout
    assert "unfinished shards: 4/4" in report
    run("merge", "d.db", "out.db", "b.db", "--catalog", "out.db")
    assert exported("out.db") == unbroken
    assert len(golaysets.Catalog("out.db").runs()) == 4
    assert golaysets.Catalog("out.db").check(sample=100).problems == []


def test_a_dask_cluster_that_loses_a_worker(command, unbroken):
    distributed = pytest.importorskip("distributed")
    dask = (sys.executable, "-m", "dask")
    local = ("--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", "cluster.json")
    quiet = ("--dashboard-address", "127.0.0.1:0")
    worker = (*dask, "worker", *local, *quiet, "--nthreads", "1", "--no-nanny")
    with (
        started(*dask, "scheduler", *local, *quiet, "--port", "0"),
        started(*worker) as doomed,
        started(*worker),
        distributed.Client(scheduler_file="cluster.json", set_as_default=False) as client,
    ):
        client.wait_for_workers(2, timeout=120)
        with started(*COMMAND, *command, "--scheduler", client.scheduler.address) as search:
            wait_for(lambda: slices_done() >= 5)
            doomed.kill()
            assert search.poll() is None
            _, messages = search.communicate(timeout=200)
    assert search.returncode == 0, messages
    assert exported("golaysets.db") == unbroken
