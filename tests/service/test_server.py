"""`monotrend serve` as an operator meets it."""

import os
import shutil
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import psutil
import pytest
from live_server import running_server, wait_until
from numba.core.caching import UserProvidedCacheLocator
from raw_http import answer, asking, endless_null

import monotrend
from monotrend.kernels.sorting import select
from monotrend.null.catalog import shipped_folder
from monotrend.service import settings

NOISE = np.random.default_rng(0).normal(size=100).tolist()
NO_WORK_LIMIT = {"MONOTREND_MAX_WORK_SECONDS": "1e6"}


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]


def test_health_is_ok_with_the_shipped_tables(server):
    health = server.get("/healthz").json()
    assert (health["status"], health["problems"]) == ("ok", [])


@pytest.mark.parametrize(
    ("arguments", "env", "named"),
    [
        (["--workers", "0"], {}, "MONOTREND_WORKERS"),
        ([], {"MONOTREND_MAX_WORK_SECONDS": "soon"}, "MONOTREND_MAX_WORK_SECONDS"),
        (["--tables", "absent"], {}, "absent"),
    ],
)
def test_a_bad_setting_is_named_and_exits_with_2(arguments, env, named):
    command = [sys.executable, "-m", "monotrend", "serve", "--port", "0", *arguments]
    ended = subprocess.run(
        command, env={**os.environ, **env}, capture_output=True, text=True, timeout=120
    )
    assert ended.returncode == 2
    assert named in ended.stderr
    assert "Traceback" not in ended.stderr


@pytest.mark.parametrize(("quota", "workers", "threads"), [(2, 1, 2), (4, 2, 2), (1, 2, 1)])
def test_the_workers_share_the_cpus_that_a_quota_leaves(monkeypatch, quota, workers, threads):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(settings, "usable_cpus", lambda: quota)
    assert settings.Settings(workers=workers).lane_threads == threads


def test_the_service_loads_where_numba_has_nowhere_to_write():
    script = (
        "import monotrend.service.app\n"
        "from monotrend.kernels.sorting import select\n"
        "assert select.stats.cache_path is None\n"
    )
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": os.devnull,
    }
    subprocess.run([sys.executable, "-c", script], env={**os.environ, **nowhere}, check=True)


def test_sigterm_lets_a_request_finish_tells_an_endless_one_to_retry_and_exits_with_0():
    env = {**NO_WORK_LIMIT, "MONOTREND_SHUTDOWN_SECONDS": "2"}
    body = b'{"values": [1, 3, 2, 4, 6, 5]}'
    length = {"Content-Length": str(len(body))}
    with (
        running_server(env=env) as server,
        asking(server, "/v1/trend", body[:9], length) as unfinished,
        asking(server, endless_null()) as endless,
    ):
        wait_until(lambda: server.metric("jobs_running") == 1)
        server.process.send_signal(signal.SIGTERM)
        wait_until(lambda: "Shutting down" in server.log())
        unfinished.send(body[9:])
        status, result = answer(unfinished)
        assert (status, result["n"]) == (200, 6)
        status, problem = answer(endless)
        assert (status, problem["code"]) == (503, "stopping")
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.log()


@pytest.fixture(scope="module")
def damaged_server(tmp_path_factory):
    """It has a truncated table file, a folder that is gone, and no home to write to."""
    folder = tmp_path_factory.mktemp("tables")
    whole = min(shipped_folder().glob("*.h5")).read_bytes()
    (folder / "cut.h5").write_bytes(whole[: len(whole) // 2])
    env = {
        "MONOTREND_TABLES": str(folder / "unmounted"),
        "MONOTREND_ACCESS_LOG": "true",
        "MONOTREND_LOG_LEVEL": "DEBUG",
        **dict.fromkeys(["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"], os.devnull),
        **dict.fromkeys(["NUMBA_DEBUG_CACHE", "PYTHONUNBUFFERED"], "1"),
    }
    with running_server("--tables", folder, env=env) as server:
        yield server, folder


def test_a_truncated_table_shows_in_health_and_the_log_and_changes_no_answer(
    damaged_server, client
):
    server, folder = damaged_server
    health = server.get("/healthz")
    assert (health.status_code, health.json()["status"]) == (200, "degraded")
    assert sorted(fault.split(":")[0] for fault in health.json()["problems"]) == [
        "cut.h5",
        "unmounted",
    ]
    assert str(folder) not in health.text
    assert "cut.h5" in server.log()
    for fields in ({"values": NOISE}, {"values": NOISE, "bandwidth": 31}):
        assert (
            server.post("/v1/trend", json=fields).json()
            == client.post("/v1/trend", json=fields).json()
        )
    assert [path.name for path in folder.iterdir()] == ["cut.h5"]


def test_once_it_is_ready_no_request_loads_or_compiles_a_kernel(damaged_server):
    server, _ = damaged_server
    loaded = server.log().count("[cache] data")
    requests = [("/v1/power", {"n": 50, "slope": 0.1, "simulations": 100})]
    for options in ({}, {"period": 4}, {"order": 3, "method": "romano-tirlea"}):
        requests.append(("/v1/trend", {"values": NOISE * 15, "permutations": 99, **options}))
        requests.append(("/v1/trend/batch", {"series": [{"values": NOISE}] * 3, **options}))
    counts = {"values": np.round(NOISE).tolist()[:40]}
    censored = counts | {"censored": [x < -1 for x in counts["values"]]}
    requests += [
        ("/v1/trend", counts | {"method": "classical", "compare": True}),
        ("/v1/trend", censored | {"non_detects": "pairwise", "period": "auto"}),
        ("/v1/trend", {"values": NOISE, "covariate": NOISE[::-1]}),
        ("/v1/trend/batch", {"series": [{"values": NOISE[i : i + 30]} for i in range(70)]}),
        ("/v1/trend/batch", {"series": [counts] * 70, "interval": False}),
        ("/v1/trend/regional", {"series": [{"values": NOISE}, {"values": NOISE[::-1]}]}),
        ("/v1/change-point", {"values": NOISE}),
        ("/v1/change-point", counts),
    ]
    assert {server.post(path, json=fields).status_code for path, fields in requests} == {200}
    wells = (Path(settings.__file__).parent / "page/examples/synthetic-wells.csv").read_bytes()
    assert server.post("/v1/report", files={"file": wells}, data={"by": "well"}).is_success
    assert server.log().count("[cache] data") == loaded > 0


def test_it_draws_figures_with_no_home(damaged_server):
    server, _ = damaged_server
    assert "<svg" in server.post("/page/figure", files={"file": b"1\n3\n2\n5\n4"}).text


def test_the_log_holds_no_user_data_even_at_its_fullest(damaged_server):
    server, _ = damaged_server
    server.post("/v1/trend", json={"values": [1, "Aswan", 3]})
    server.post("/v1/trend/batch", json={"series": [{"id": "Aswan", "values": [1, 2, 31.4159]}]})
    server.post("/v1/trend/file", files={"file": ("Aswan.csv", b"year,Aswan\n1,31.4159\n")})
    server.get("/Aswan")
    server.get("/v1/null?n=50&statistic=31.4159")
    wait_until(lambda: "/v1/null 200" in server.log())
    assert "Aswan" not in server.log()
    assert "31.4159" not in server.log()


def copy_the_kernel_cache(target):
    def inside(root, folder):
        return Path(root, UserProvidedCacheLocator.get_suitable_cache_subpath(str(folder / "a.py")))

    named = os.environ.get("NUMBA_CACHE_DIR")
    for folder in {path.parent for path in Path(monotrend.__file__).parent.rglob("*.py")}:
        inside(target, folder).mkdir(parents=True)
        for file in (inside(named, folder) if named else folder / "__pycache__").glob("*.nb[ic]"):
            shutil.copy(file, inside(target, folder))


def test_two_workers_start_once_each_over_a_damaged_kernel_cache_and_mend_it(client, tmp_path):
    expected = client.post("/v1/trend", json={"values": NOISE}).json()
    copy_the_kernel_cache(tmp_path)
    damaged = list(tmp_path.glob(f"*/sorting.{select.__name__}*.nbi"))
    for index in damaged:
        index.write_bytes(b"")
    with running_server("--workers", 2, env={"NUMBA_CACHE_DIR": str(tmp_path)}) as server:
        wait_until(lambda: server.metric("workers_ready") == 2)
        assert server.post("/v1/trend", json={"values": NOISE}).json() == expected
        assert server.log().count("Warming up") == 2
        assert "Traceback" not in server.log()
    assert any(index.stat().st_size for index in damaged)


def test_metrics_add_up_over_workers_and_outlive_one_that_is_killed(tmp_path):
    with running_server("--workers", 2, env={"TMPDIR": str(tmp_path)}) as server:
        wait_until(lambda: server.metric("workers_ready") == 2)
        wait_until(lambda: server.log().count("startup complete") == 2)
        children = psutil.Process(server.process.pid).children()
        workers = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
        assert len(workers) == 2
        for paused in workers:  # so that the other one answers
            paused.suspend()
            try:
                replies = [server.post("/v1/trend", json={"values": NOISE}) for _ in range(5)]
                assert Counter(reply.status_code for reply in replies) == {200: 5}
                server.get("/healthz")  # a request is counted just after its reply
            finally:
                paused.resume()
        assert server.metric("requests_total", route="/v1/trend") == 10
        workers[0].kill()
        wait_until(lambda: server.metric("workers_ready") == 1)
        assert server.metric("p_values_total", source="table") == 10
        server.process.terminate()
        assert server.process.wait(120) == 0
    assert not list(tmp_path.glob("monotrend-*"))
