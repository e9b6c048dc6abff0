"""Decides where a request's work runs, so that a lookup never waits behind heavy work.

Trivial work runs on the event loop, since the hop to a thread would cost more. The rest takes one
of three lanes: `quick` and `large` where every null is at hand, and `sampling` where one is not.
"""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from starlette.requests import ClientDisconnect, Request

from monotrend.errors import InputError
from monotrend.null.request import NullRequest
from monotrend.null.store import NullStore

from ..http.metrics import Metrics
from ..http.replies import Busy
from ..settings import Settings
from .lane import Job, Lane

T = TypeVar("T")

TRIVIAL_BYTES, QUICK_BYTES = 16 * 2**10, 2**20
TRIVIAL_SECONDS, QUICK_SECONDS = 0.002, 0.25
MAX_WAITERS = 1_024  # for one null
_NULLS_OF_ONE_SERIES = 2  # its own, and the tie-free one behind its slope's interval


class Plan(NamedTuple, Generic[T]):
    """Checked work, and what it will cost."""

    work: Callable[[], T]
    seconds: float  # on one core, the pending nulls included
    pending: Sequence[NullRequest] = ()
    simulates: bool = False  # on its own account


class Pool:
    """Use it on the event loop, and only once the request's body has been read."""

    def __init__(self, settings: Settings, nulls: NullStore, metrics: Metrics) -> None:
        self.nulls = nulls
        self._max_seconds = settings.max_work_seconds
        threads, queue, patience = settings.lane_threads, settings.queue, 2 * self._max_seconds
        self._quick = Lane("quick", threads, 4 * queue, patience, metrics)
        self._large = Lane("large", threads, queue, patience, metrics, nice=5)
        self._sampling = Lane("sampling", threads, queue, patience, metrics, nice=5)
        self._in_flight: dict[NullRequest, Job] = {}

    async def read(self, request: Request, work: Callable[[], T], size: float) -> T:
        """Run work that samples nothing and costs in proportion to `size` bytes of input."""
        lane = self._quick if size <= QUICK_BYTES else self._large
        result: T = await _outcome(request, lane.submit(work, 0))
        return result

    async def answer(
        self, request: Request, plan: Callable[[], Plan[T]], size: float, *, inline: bool = False
    ) -> T:
        """Make the plan from `size` bytes of input, and carry it out or refuse it.

        `inline` promises that a small input is planned in no time.
        """
        inline = inline and size <= TRIVIAL_BYTES
        work, seconds, pending, simulates = (
            plan() if inline else await self.read(request, plan, size)
        )
        if seconds > self._max_seconds:
            raise self._too_much_work(seconds)
        # Many nulls might push each other out of the cache, so their work computes them itself.
        shared = 0 < len(pending) <= _NULLS_OF_ONE_SERIES
        if shared:
            for null in pending:
                await self._share(request, null, admitted=null is not pending[0])
            seconds -= sum(null.seconds for null in pending if self.nulls.has(null))
            pending = [null for null in pending if not self.nulls.has(null)]
        if pending or simulates:
            lane = self._sampling
        elif inline and seconds <= TRIVIAL_SECONDS:
            return work()
        else:
            lane = self._quick if seconds <= QUICK_SECONDS else self._large
        result: T = await _outcome(request, lane.submit(work, seconds, admitted=shared))
        return result

    def close(self) -> None:
        for lane in (self._quick, self._large, self._sampling):
            lane.close()

    async def _share(self, request: Request, null: NullRequest, admitted: bool) -> None:
        """Wait for a null. All who want it wait for one job, and take one place in the queue."""
        job = self._in_flight.get(null)
        if job is None:
            if self.nulls.has(null):
                return
            compute = partial(self.nulls.get, null)
            job = self._sampling.submit(compute, null.seconds, admitted=admitted)
            self._in_flight[null] = job
        elif job.waiters >= MAX_WAITERS:
            raise Busy
        try:
            await _outcome(request, job)
        finally:
            if not job.waiters:
                del self._in_flight[null]

    def _too_much_work(self, seconds: float) -> InputError:
        return InputError(
            "too_much_work",
            f"This request would take about {seconds:,.1f} core-seconds, and the limit is "
            f"{self._max_seconds:g}. Ask for fewer permutations, simulations, series or values, "
            "or use the library or the command line.",
        )


async def _outcome(request: Request, job: Job) -> Any:
    """The job's result. If the client hangs up and no other waits, the job is abandoned."""
    hang_up = asyncio.ensure_future(_hang_up(request))
    job.waiters += 1
    try:
        await asyncio.wait([job.outcome, hang_up], return_when=asyncio.FIRST_COMPLETED)
        if not job.outcome.done():
            raise ClientDisconnect
        return job.outcome.result()
    finally:
        hang_up.cancel()
        job.waiters -= 1
        if not job.waiters and not job.outcome.done():
            job.abandon()


async def _hang_up(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
