"""One service worker on loopback: throughput, lookups beside sampling, and memory over time."""

import asyncio
import json
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import count, cycle, takewhile
from statistics import median
from time import perf_counter

import numpy as np
import psutil
from fastapi import FastAPI
from pydantic import BaseModel

from tests.live_server import Server, free_port, running_server, serving, wait_until

from .measure import Ratio

CONNECTIONS = 8
ROUNDS, ROUND_SECONDS = 21, 0.5
MIXED_REQUESTS = 50_000
CACHE_MB = 8  # small enough to be full when the first reading of memory is taken

bare_app = FastAPI()


class _BareBody(BaseModel):
    values: list[float]
    slope: bool = True


@bare_app.post("/v1/trend")
async def _parse_only(body: _BareBody) -> dict[str, int]:
    return {"n": len(body.values)}


@bare_app.get("/healthz")
async def _ready() -> None:
    pass


def run() -> Iterator[Ratio]:
    port = free_port()
    bare = [sys.executable, "-m", "uvicorn", "benchmarks.load:bare_app", "--port", port]
    bare += ["--no-access-log", "--no-proxy-headers", "--no-server-header"]
    with running_server(env={"MONOTREND_CACHE_MB": str(CACHE_MB)}) as server:
        with serving(bare, port, os.environ) as bare_server:
            yield from _throughput(server, bare_server)
        yield _memory(server)
        yield _lookups_beside_sampling(server)


def _throughput(server: Server, bare: Server) -> Iterator[Ratio]:
    for name, slope, goal in (("slope=false", False, 0.60), ("slope and interval", True, 0.35)):
        requests = _lookups(slope=slope)
        rates = [[_rate(each, requests) for each in (server, bare)] for _ in range(ROUNDS)]
        ours, theirs = np.median(rates, axis=0)
        yield Ratio(
            f"requests a second, n = 100, {name} / a bare route",
            median(a / b for a, b in rates),
            f"{ours:,.0f} against {theirs:,.0f}",
            at_least=goal,
        )


def _lookups_beside_sampling(server: Server) -> Ratio:
    requests, seeds = _lookups(slope=True), count()
    quiet, busy = [], []
    for _ in range(3):
        quiet += _send(server, _for_a_round(requests), connections=1)[1]
        busy += asyncio.run(_while_sampling(server, requests, seeds))
        wait_until(lambda: not server.metric("jobs_running", lane="sampling"))
    return Ratio(
        "median lookup while live sampling fills its pool / on a quiet service",
        median(busy) / median(quiet),
        f"{1e6 * median(busy):,.0f} us against {1e6 * median(quiet):,.0f} us",
        at_most=3,
    )


async def _while_sampling(
    server: Server, requests: list[bytes], seeds: Iterator[int]
) -> list[float]:
    """Lookups' latencies while every sampling thread is taken and more jobs wait."""
    queued = partial(asyncio.to_thread, server.metric, "jobs_queued", lane="sampling")
    with ExitStack() as hang_ups:
        while await queued() < 2:
            _, writer = await _connect(server)
            hang_ups.callback(writer.close)
            writer.write(
                _get(f"/v1/null?n=1000&source=live&permutations=500000&seed={next(seeds)}")
            )
        statuses, latencies = await _drive(server, _for_a_round(requests), 1)
        if set(statuses) != {200} or not await queued():
            raise RuntimeError(f"The pool did not stay full, or lookups failed: {statuses}")
    return latencies


def _memory(server: Server) -> Ratio:
    rng, process = np.random.default_rng(1), psutil.Process(server.process.pid)
    patterns: set[tuple[int, ...]] = set()
    others = [
        *_lookups(slope=False)[:3],
        *_lookups(slope=True)[:2],
        _get("/v1/null?n=60&statistic=1.5"),
        _post("/v1/trend", {"values": [1, "two", 3]}),
        _post("/v1/trend/batch", {"series": [{"values": x} for x in rng.random((3, 40)).tolist()]}),
        _get("/healthz"),
    ]

    def mixed(requests: int) -> Iterator[bytes]:
        for _ in range(requests // (len(others) + 1)):
            tied = rng.integers(0, 7, rng.integers(20, 41))
            patterns.add(tuple(np.unique(tied, return_counts=True)[1].tolist()))
            fields = {"values": tied.tolist(), "source": "live", "permutations": 1_999}
            yield _post("/v1/trend", fields)
            yield from others

    sizes = []
    for _ in range(5):
        statuses, _ = _send(server, mixed(MIXED_REQUESTS // 5))
        if statuses[422] != MIXED_REQUESTS // 50 or set(statuses) != {200, 422}:
            raise RuntimeError(f"Unexpected replies: {statuses}")
        sizes.append(process.memory_info().rss / 2**20)
    return Ratio(
        f"memory after {MIXED_REQUESTS:,} mixed requests / after {MIXED_REQUESTS // 5:,}",
        sizes[-1] / sizes[0],
        f"{', '.join(f'{size:.0f}' for size in sizes)} MB; {len(patterns):,} tie patterns; "
        f"cache of {CACHE_MB} MB",
        at_most=1.05,
    )


def _lookups(slope: bool) -> list[bytes]:
    series = np.random.default_rng(0).normal(size=(50, 100)) + 0.01 * np.arange(100)
    return [_post("/v1/trend", {"values": x, "slope": slope}) for x in series.round(6).tolist()]


def _rate(server: Server, requests: list[bytes]) -> float:
    start = perf_counter()
    statuses, latencies = _send(server, _for_a_round(requests))
    if set(statuses) != {200}:
        raise RuntimeError(f"Unexpected replies: {statuses}")
    return len(latencies) / (perf_counter() - start)


def _for_a_round(requests: list[bytes]) -> Iterator[bytes]:
    end = perf_counter() + ROUND_SECONDS
    return takewhile(lambda _: perf_counter() < end, cycle(requests))


# An ordinary HTTP client costs more a request than either server, and would be what is measured.


def _get(target: str) -> bytes:
    return f"GET {target} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode()


def _post(path: str, fields: object) -> bytes:
    body = json.dumps(fields)
    head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n"
    return f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode()


async def _connect(server: Server) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    return await asyncio.open_connection("127.0.0.1", server.port)


def _send(
    server: Server, requests: Iterable[bytes], connections: int = CONNECTIONS
) -> tuple[Counter[int], list[float]]:
    return asyncio.run(_drive(server, iter(requests), connections))


async def _drive(
    server: Server, requests: Iterator[bytes], connections: int
) -> tuple[Counter[int], list[float]]:
    """Send the requests over kept-alive connections, and give their statuses and latencies."""
    statuses: Counter[int] = Counter()
    latencies: list[float] = []

    async def client() -> None:
        reader, writer = await _connect(server)
        for request in requests:
            start = perf_counter()
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(head.partition(b"content-length:")[2].split()[0]))
            latencies.append(perf_counter() - start)
            statuses[int(head[9:12])] += 1
        writer.close()

    await asyncio.gather(*(client() for _ in range(connections)))
    return statuses, latencies
