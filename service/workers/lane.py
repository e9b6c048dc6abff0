"""A few threads behind a bounded queue, running jobs that stop when nobody waits for them."""

import asyncio
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from math import ceil
from typing import Any

from monotrend.progress import watching

from ..http.metrics import Metrics
from ..http.replies import Busy


class _Abandoned(BaseException):
    """Raised inside a job to stop it. No `except Exception` on the way may swallow it."""


class Job:
    """One call on a lane's thread. `outcome` is its result, on the event loop."""

    outcome: asyncio.Future[Any]

    def __init__(self, work: Callable[[], Any], seconds: float) -> None:
        self.seconds = seconds
        self.waiters = 0
        self.abandoned = False
        self._work: Callable[[], Any] | None = work

    def run(self) -> Any:
        work, self._work = self._work, None
        with watching(self._stop_if_abandoned):
            return work() if work else None

    def abandon(self) -> None:
        """Never start the work, or stop it at its next progress report."""
        self.abandoned = True
        self._work = None  # the executor keeps a cancelled job until its turn, but not its data
        self.outcome.cancel()

    def _stop_if_abandoned(self, stage: str, done: int, total: int) -> None:
        if self.abandoned:
            raise _Abandoned


class Lane:
    """Full when `queue` jobs wait, or when they hold over `patience` seconds' work a thread."""

    def __init__(
        self, name: str, threads: int, queue: int, patience: float, metrics: Metrics, nice: int = 0
    ) -> None:
        self._threads, self._queue, self._patience = threads, queue, patience
        self._executor = ThreadPoolExecutor(threads, f"monotrend-{name}", _be_nice, (nice,))
        self._lock = threading.Lock()
        self._queued: set[Job] = set()
        self._running: set[Job] = set()
        self._queued_gauge = metrics.queued.labels(name)
        self._running_gauge = metrics.running.labels(name)
        self._done = metrics.jobs.labels(name, "done")
        self._abandoned = metrics.jobs.labels(name, "abandoned")

    def submit(self, work: Callable[[], Any], seconds: float, *, admitted: bool = False) -> Job:
        """Queue the work or raise `Busy`. A request that is `admitted` is never turned away."""
        job = Job(work, seconds)
        with self._lock:
            if not admitted:
                self._check_room()
            self._queued.add(job)
            self._publish()
        future = self._executor.submit(copy_context().run, self._run, job)
        future.add_done_callback(lambda ended: self._forget(job) if ended.cancelled() else None)
        job.outcome = asyncio.wrap_future(future)
        return job

    def close(self) -> None:
        with self._lock:
            jobs = self._queued | self._running
        for job in jobs:
            job.abandon()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def _check_room(self) -> None:
        excess = len(self._queued) + len(self._running) - self._threads
        if excess < 0:
            return
        backlog = sum(job.seconds for job in self._queued) / self._threads
        if excess >= self._queue or backlog > self._patience:
            raise Busy(max(1, min(ceil(backlog), 30)))

    def _run(self, job: Job) -> Any:
        with self._lock:
            self._queued.remove(job)
            self._running.add(job)
            self._publish()
        try:
            return job.run()
        except _Abandoned:
            return None
        finally:
            self._forget(job)

    def _forget(self, job: Job) -> None:
        with self._lock:
            (self._abandoned if job.abandoned else self._done).inc()
            self._queued.discard(job)
            self._running.discard(job)
            self._publish()

    def _publish(self) -> None:
        self._queued_gauge.set(len(self._queued))
        self._running_gauge.set(len(self._running))


def _be_nice(steps: int) -> None:
    """Let the event loop have a core first. Only on Linux does a thread have its own priority."""
    if steps and sys.platform == "linux":
        with suppress(OSError):
            os.nice(steps)
