"""A real server with one thread a lane and a queue of two."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import numpy as np
import pytest
from live_server import running_server, wait_until
from raw_http import answer, asking, endless_null

SETTINGS = {"THREADS": 1, "QUEUE": 2, "MAX_WORK_SECONDS": 1e6, "BODY_TIMEOUT_SECONDS": 1}


def noise(n):
    return np.random.default_rng(n).normal(size=n).tolist()


def sampling(server):
    """The jobs running and the jobs queued."""
    return tuple(server.metric(f"jobs_{state}", lane="sampling") for state in ("running", "queued"))


def caught_up(server):
    """The event loop has read what was sent before, once it has answered a later request."""
    assert server.get("/healthz").status_code == 200


@pytest.fixture(scope="module")
def small_server():
    with running_server(env={f"MONOTREND_{k}": str(v) for k, v in SETTINGS.items()}) as server:
        yield server


@pytest.fixture
def server(small_server):
    yield small_server
    wait_until(lambda: sampling(small_server) == (0, 0), 30)
    assert "Traceback" not in small_server.log()
    assert " ERROR " not in small_server.log()


@contextmanager
def occupied(server, jobs):
    with ExitStack() as stack:
        for queued in range(jobs):
            stack.enter_context(asking(server, endless_null()))
            wait_until(lambda queued=queued: sampling(server) == (1, queued))
        yield


def test_a_full_queue_answers_503_while_lookups_of_any_size_go_on(server):
    cached = {"values": noise(3000), "permutations": 99}
    assert server.post("/v1/trend", json=cached).status_code == 200
    with occupied(server, 3):
        refused = server.get(endless_null())
        assert (refused.status_code, refused.json()["code"]) == (503, "busy")
        assert 1 <= int(refused.headers["retry-after"]) <= 30
        lookups = [{"values": noise(100)}, cached, {"values": noise(100_000), "slope": False}]
        sources = [server.post("/v1/trend", json=each).json()["null"]["source"] for each in lookups]
        assert sources == ["table", "live", "asymptotic"]
        batch = {"series": [{"values": noise(50)}] * 300}
        assert len(server.post("/v1/trend/batch", json=batch).json()["results"]) == 300
        assert server.get("/v1/null?n=50").status_code == 200
        assert sampling(server) == (1, 2)


def test_a_flood_gets_only_200s_and_503s_and_then_the_service_recovers(server):
    def ask(seed):
        fields = {"values": noise(100), "source": "live" if seed % 2 else "auto", "seed": seed}
        return server.post("/v1/trend", json={**fields, "permutations": 100_000}).status_code

    with ThreadPoolExecutor(40) as clients:
        with occupied(server, 1):
            flood = [clients.submit(ask, seed) for seed in range(120)]
            wait_until(lambda: any(each.done() for each in flood[1::2]))
        statuses = [each.result() for each in flood]
    assert set(statuses[0::2]) == {200}
    assert set(statuses[1::2]) == {200, 503}
    assert ask(121) == 200


def test_many_clients_of_one_null_take_one_place_and_compute_it_once(server):
    target = "/v1/null?n=77&source=live&statistic=2&seed=5"
    jobs, misses = server.metric("jobs_total", outcome="done"), server.metric("cache_misses_total")
    with ExitStack() as stack:
        with occupied(server, 1):
            clients = [stack.enter_context(asking(server, target)) for _ in range(20)]
            caught_up(server)
            assert sampling(server) == (1, 1)
        first, *others = map(answer, clients)
    assert first[0] == 200
    assert others == [first] * 19
    assert server.metric("jobs_total", outcome="done") == jobs + 1
    assert server.metric("cache_misses_total") <= misses + 2  # the other is the endless one


def test_work_goes_on_until_its_last_client_hangs_up(server):
    target, abandoned = endless_null(), server.metric("jobs_total", outcome="abandoned")
    hung_up = server.metric("requests_total", status="499")
    with ExitStack() as second_client:
        with asking(server, target):
            wait_until(lambda: sampling(server) == (1, 0))
            second_client.enter_context(asking(server, target))
            caught_up(server)
        wait_until(lambda: server.metric("requests_total", status="499") == hung_up + 1)
        assert sampling(server) == (1, 0)
    wait_until(lambda: sampling(server) == (0, 0), 30)
    assert server.metric("jobs_total", outcome="abandoned") == abandoned + 1


def test_a_queued_job_gives_up_its_place_when_its_client_hangs_up(server):
    with occupied(server, 1):
        with asking(server, endless_null()):
            wait_until(lambda: sampling(server) == (1, 1))
        wait_until(lambda: sampling(server) == (1, 0), 30)


@pytest.mark.parametrize(
    ("path", "fields"),
    [
        (
            "/v1/trend/batch",
            {"series": [{"values": noise(n)} for n in range(2000, 2010)], "permutations": 10**7},
        ),
        ("/v1/power", {"n": 1000, "slope": 0.001, "simulations": 10**6}),
    ],
)
def test_a_batch_or_a_study_takes_one_place_and_stops_on_a_hang_up(server, path, fields):
    with asking(server, path, fields):
        wait_until(lambda: sampling(server) == (1, 0))
    wait_until(lambda: sampling(server) == (0, 0), 30)


@pytest.mark.parametrize("path", ["/v1/trend", "/v1/trend/batch", "/v1/trend/file", "/v1/power"])
def test_a_declared_length_past_the_limit_is_refused_unread(server, path):
    with asking(server, path, b"", {"Content-Length": str(64 * 2**20 + 1)}) as connection:
        status, problem = answer(connection)
    assert (status, problem["code"]) == (413, "body_too_large")


@pytest.mark.parametrize("path", ["/v1/trend", "/v1/trend/file"])
def test_a_chunked_body_is_cut_off_at_the_limit(server, path):
    head = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    with asking(server, path, iter([head, *[b" " * 2**20] * 65]), headers) as connection:
        status, problem = answer(connection)
    assert (status, problem["code"]) == (413, "body_too_large")


def test_a_body_that_stops_coming_times_out(server):
    with asking(server, "/v1/trend", b'{"values"', {"Content-Length": "100"}) as connection:
        status, problem = answer(connection)
    assert (status, problem["code"]) == (408, "body_timeout")


def test_a_client_that_hangs_up_midway_through_its_body_is_no_fault(server):
    hung_up = server.metric("requests_total", status="499")
    with asking(server, "/v1/trend", b'{"values"', {"Content-Length": "100"}):
        pass
    wait_until(lambda: server.metric("requests_total", status="499") == hung_up + 1, 30)
