"""Grids on a Dask cluster, with one real worker that is killed."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import xarray as xr
from click.testing import CliRunner
from distributed import Client, LocalCluster
from live_server import wait_until
from made_up_grids import grid, saved

from monotrend import trend_test_grid
from monotrend.cli import main
from monotrend.grids import cells, workers

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}


@pytest.fixture
def cluster():
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **LOOPBACK) as cluster:
        yield cluster


def test_a_worker_that_is_killed_midway_does_not_change_the_output(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "_TESTED_VALUES", 90)
    data, address, out = grid(shape=(10, 15)), cluster.scheduler_address, tmp_path / "out.nc"
    line = ["grid", str(saved(data, tmp_path / "in.nc")), "--out", str(out), "--scheduler", address]
    joining = f"-m dask worker {address} --nthreads 1 --no-nanny --no-dashboard --host 127.0.0.1"
    doomed = psutil.Popen(
        [sys.executable, *joining.split(), "--dashboard-address", "127.0.0.1:0"],
        stderr=subprocess.DEVNULL,
    )
    put, finished = cells.Answers.put, []

    def put_and_kill(*given):
        put(*given)
        if len(finished) == 5:
            doomed.suspend()
        finished.append(None)

    def has_blocks_in_hand():
        return any(worker.processing for worker in list(cluster.scheduler.workers.values()))

    monkeypatch.setattr(cells.Answers, "put", put_and_kill)
    pool = ThreadPoolExecutor(1)
    running = pool.submit(CliRunner().invoke, main, line)
    pool.shutdown(wait=False)  # so that a run that hangs fails the test
    try:
        wait_until(lambda: running.done() or (len(finished) > 5 and has_blocks_in_hand()))
    finally:
        doomed.kill()
        doomed.wait()
        was_midway = len(finished) < 50
        cluster.scale(1)
    done = running.result(120)
    assert (done.exit_code, was_midway, len(finished)) == (0, True, 50), done.output
    xr.testing.assert_identical(xr.load_dataset(out, engine="h5netcdf"), trend_test_grid(data))


def test_a_chunked_array_is_tested_on_the_open_clients_cluster(cluster):
    cluster.scale(1)
    with Client(cluster):
        trends = trend_test_grid(grid().chunk(time=7, lat=2))
        assert any("test_chunk" in name for name in cluster.scheduler.task_prefixes)
    xr.testing.assert_identical(trends, trend_test_grid(grid()))


def test_a_worker_with_another_version_refuses_its_block():
    with pytest.raises(RuntimeError, match=r"this machine 0\.0\.1"):
        workers._test_on_worker(None, None, "0.0.1")
