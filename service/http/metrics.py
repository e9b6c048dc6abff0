"""Prometheus metrics. With several workers, each writes to files that a scrape adds up."""

import collections
import os
from collections.abc import Iterable
from pathlib import Path

import psutil  # type: ignore[import-untyped, unused-ignore]
from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    generate_latest,
    multiprocess,
)

from monotrend.null.store import NullStore

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"

_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 60)


class Metrics:
    """Labels take their values from small fixed sets, never from a request's text."""

    def __init__(self, nulls: NullStore) -> None:
        self._nulls = nulls
        self._registry = CollectorRegistry()
        self._requests = self._counter("requests", "Requests answered.", "route", "status")
        self._latency = Histogram(
            "monotrend_request_seconds",
            "Time from a request's headers to its reply.",
            ["route"],
            registry=self._registry,
            buckets=_BUCKETS,
        )
        p_values = self._counter("p_values", "P-values given, by their null's source.", "source")
        self.p_values = {
            source: p_values.labels(source)
            for source in ("enumerated", "table", "asymptotic", "live")
        }
        self.queued = self._gauge("jobs_queued", "Jobs that wait for a thread.", "lane")
        self.running = self._gauge("jobs_running", "Jobs on a thread.", "lane")
        self.jobs = self._counter("jobs", "Jobs ended: done or abandoned.", "lane", "outcome")
        self.ready_workers = self._gauge("workers_ready", "Worker processes that are ready.")
        self._cache_bytes = self._gauge("cache_bytes", "The size of the cached nulls.")
        self._hits = self._counter("cache_hits", "Nulls found in the cache.")
        self._misses = self._counter("cache_misses", "Nulls not found in the cache.")
        self._hits_seen = self._misses_seen = self._bytes_seen = 0
        self._by_outcome: dict[tuple[str, int], tuple[Counter, Histogram]] = {}

    def observe(self, route: str, status: int, seconds: float) -> None:
        """Count one finished request."""
        outcome = route, status
        if outcome not in self._by_outcome:  # finding a label costs more than the counting
            self._by_outcome[outcome] = self._requests.labels(*outcome), self._latency.labels(route)
        requests, latency = self._by_outcome[outcome]
        requests.inc()
        latency.observe(seconds)
        self._follow_cache()

    def count_p_values(self, sources: Iterable[str]) -> None:
        for source, count in collections.Counter(sources).items():
            self.p_values[source].inc(count)

    def exposition(self) -> bytes:
        """The metrics of all the workers, as Prometheus text."""
        folder = os.environ.get(FOLDER_VARIABLE)
        if not folder:
            return generate_latest(self._registry)
        for file in Path(folder).glob("gauge_live*.db"):
            if not psutil.pid_exists(int(file.stem.rpartition("_")[2])):
                file.unlink(missing_ok=True)  # a worker that was killed has no queue or cache
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        return generate_latest(registry)

    def _follow_cache(self) -> None:
        hits, misses, size = self._nulls.hits, self._nulls.misses, self._nulls.cached_bytes
        if hits != self._hits_seen:
            self._hits.inc(hits - self._hits_seen)
        if misses != self._misses_seen:
            self._misses.inc(misses - self._misses_seen)
        if size != self._bytes_seen:
            self._cache_bytes.set(size)
        self._hits_seen, self._misses_seen, self._bytes_seen = hits, misses, size

    def _counter(self, name: str, help: str, *labels: str) -> Counter:
        return Counter(f"monotrend_{name}", help, labels, registry=self._registry)

    def _gauge(self, name: str, help: str, *labels: str) -> Gauge:
        return Gauge(
            f"monotrend_{name}", help, labels, registry=self._registry, multiprocess_mode="livesum"
        )
