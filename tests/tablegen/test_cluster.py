"""Builds with real processes, some of them killed. All must give the same tables."""

import json
import signal
import subprocess
import sys

import psutil
import pytest
from built_tables import built
from click.testing import CliRunner
from distributed import Client
from live_server import wait_until

from monotrend.cli import main
from monotrend.null.catalog import Catalog
from monotrend.null.table_file import digest

# Five blocks each for n = 11 and 12, and one enumeration.
WANTED = {"n": "7,11,12", "permutations": 4_200_000}
FLAGS = [f"--{name}={value}" for name, value in WANTED.items()]
LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


@pytest.fixture(scope="module")
def expected():
    return sorted(map(digest, built(**WANTED)))


@pytest.fixture
def start():
    """Starts Python modules as processes, and ends any that outlive the test."""
    processes = []

    def run(*arguments, stderr=subprocess.DEVNULL):
        command = [sys.executable, "-m", *map(str, arguments)]
        processes.append(psutil.Popen(command, stderr=stderr, text=True))
        return processes[-1]

    yield run
    for process in processes:
        if process.poll() is None:
            process.kill()
        process.communicate()


@pytest.fixture
def build(start, tmp_path):
    def run(*arguments):
        command = ["monotrend", "tables", "build", "--out", tmp_path, *FLAGS, *arguments]
        return start(*command, stderr=subprocess.PIPE)

    return run


@pytest.fixture
def scheduler(start, tmp_path):
    """A `dask scheduler` process, and its address."""
    file = tmp_path / "scheduler.json"
    process = start("dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file)
    wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return process, json.loads(file.read_text())["address"]


def wait_until_midway(process, folder):
    wait_until(lambda: any(folder.glob("checkpoint-*")) or process.poll() is not None)
    assert process.poll() is None


def digests_when_done(process, folder):
    _, errors = process.communicate(timeout=180)
    assert process.returncode == 0, errors
    assert "Traceback" not in errors
    assert not [*folder.glob("checkpoint-*"), *folder.glob("unpacked-*")]
    catalog = Catalog([folder])
    catalog.check()
    return sorted(entry["digest"] for entry in catalog.entries())


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_one_worker_gives_the_same_tables(build, tmp_path, expected):
    assert digests_when_done(build("--workers", 1), tmp_path) == expected


def test_two_workers_give_the_same_tables_on_loopback_and_hold_the_folder(
    build, tmp_path, expected
):
    process = build("--workers", 2)
    wait_until_midway(process, tmp_path)
    process.suspend()
    family = [process, *process.children(recursive=True)]
    sockets = [connection for member in family for connection in member.net_connections()]
    second = CliRunner().invoke(main, ["tables", "build", "--out", str(tmp_path), "--n", "20"])
    process.resume()
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    assert second.exit_code == 2
    assert "Another build" in second.stderr
    assert digests_when_done(process, tmp_path) == expected


def test_a_build_that_is_killed_and_resumed_gives_the_same_tables(build, tmp_path, expected):
    process = build("--workers", 1)
    wait_until_midway(process, tmp_path)
    children = process.children(recursive=True)
    process.kill()
    wait_until(lambda: all(map(has_ended, children)))
    assert any(tmp_path.glob("checkpoint-*"))
    assert digests_when_done(build("--workers", 2), tmp_path) == expected


def test_an_interrupted_build_saves_and_stops_without_a_traceback(build, tmp_path):
    process = build("--workers", 1)
    wait_until_midway(process, tmp_path)
    for child in process.children(recursive=True):
        child.send_signal(signal.SIGINT)  # as a terminal's Ctrl-C would
    process.terminate()
    _, errors = process.communicate(timeout=180)
    assert process.returncode == 1
    assert "Run the same command again" in errors
    assert "Traceback" not in errors
    assert any(tmp_path.glob("checkpoint-*"))


def test_a_scheduler_that_loses_a_worker_midway_gives_the_same_tables(
    start, build, scheduler, tmp_path, expected
):
    _, address = scheduler
    worker = ["dask", "worker", address, *LOOPBACK, "--nthreads", 1, "--no-nanny"]
    doomed = start(*worker)
    process = build("--scheduler", address)
    with Client(address, set_as_default=False) as client:
        wait_until_midway(process, tmp_path)
        doomed.suspend()
        wait_until(lambda: any(client.processing().values()))  # it dies with blocks in hand
    doomed.kill()
    start(*worker)
    assert digests_when_done(process, tmp_path) == expected


def test_a_build_whose_scheduler_dies_stops_and_says_so(build, scheduler, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "2s")
    scheduling, address = scheduler
    process = build("--scheduler", address)
    assert "once a worker joins" in process.stderr.readline()
    scheduling.kill()
    _, errors = process.communicate(timeout=180)
    assert process.returncode == 1
    assert "the connection to the cluster was lost" in errors
