"""`trend_test_grid` beside skyborn's `mann_kendall_multidim`, which gives no interval.

skyborn is optional: without it, only our own times are shown.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from hashlib import blake2b
from importlib import import_module
from importlib.util import find_spec
from time import perf_counter, process_time
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

import monotrend
from monotrend.arrays import Floats

from .measure import Ratio, best_in_turns


class Row(NamedTuple):
    name: str
    values: Floats  # time by series
    options: dict[str, Any]
    goal: float
    share: float = 1.0  # of the series that skyborn is timed on, where it is slow


def rows() -> list[Row]:
    random = np.random.default_rng(0)
    short, long = random.normal(size=(40, 20_000)), random.normal(size=(480, 2_000))
    counts = random.poisson(3, short.shape).astype(float)
    gappy = np.where(random.uniform(size=short.shape) < 0.05, np.nan, short)
    plain = {"interval": False}
    return [
        Row("20,000 of 40", short, {}, 1),
        Row("20,000 of 40, no interval", short, plain, 3),
        Row("20,000 counts of 40", counts, {}, 0.5),
        Row("the same, classical, no interval", counts, {"method": "classical", **plain}, 0.3),
        Row("20,000 of 40, 5% missing", gappy, {}, 10, 0.1),
        Row("2,000 of 480", long, {}, 3, 0.1),
        Row("2,000 of 480, period 12", long, {"period": 12}, 1),
    ]


def ours(row: Row, threads: int = 1) -> Callable[[], object]:
    field = xr.DataArray(row.values, dims=("time", "cell"))
    return partial(monotrend.trend_test_grid, field, workers=threads, **row.options)


def theirs(row: Row) -> Callable[[], object]:
    values = row.values[:, : round(row.share * row.values.shape[1])].copy()
    seasonal = {"test": "seasonal", "period": 12} if "period" in row.options else {}
    return partial(import_module("skyborn.calc").mann_kendall_multidim, values, **seasonal)


def against_skyborn(row: Row) -> Ratio:
    each = 1e6 / row.values.shape[1]
    if find_spec("skyborn") is None:
        (seconds,) = best_in_turns(ours(row), clock=process_time)
        return Ratio(f"{row.name}: µs a series", seconds * each, "skyborn is not installed")
    seconds, peer = best_in_turns(ours(row), theirs(row), clock=process_time)
    peer /= row.share
    detail = f"{seconds * each:.3g} against {peer * each:.3g} µs a series"
    return Ratio(f"{row.name}: times as fast as skyborn", peer / seconds, detail, row.goal)


def on_two_threads(row: Row) -> Ratio:
    """On five times the series, so that each thread has several blocks."""
    larger = row._replace(values=np.tile(row.values, 5))
    one, two = best_in_turns(ours(larger, 1), ours(larger, 2), clock=perf_counter, rounds=3)
    detail = f"{two:.2f} against {one:.2f} s"
    return Ratio(f"{row.name}: two threads, times as fast as one", one / two, detail, 1.7)


def machines_own_gain() -> Ratio:
    """What two threads give a job that never needs the GIL. It is 2 on a quiet machine."""

    def on(threads: int) -> None:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(blake2b, [bytes(2**25)] * 8))

    one, two = best_in_turns(partial(on, 1), partial(on, 2), clock=perf_counter, rounds=3)
    return Ratio("hashing, as a control: two threads, times as fast as one", one / two)


def run() -> Iterator[Ratio]:
    all_rows = rows()
    yield from map(against_skyborn, all_rows)
    yield machines_own_gain()
    yield from map(on_two_threads, all_rows)
