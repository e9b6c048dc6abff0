"""The library's calls, once their null is cached, beside pyMannKendall's Hamed-Rao test."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from pymannkendall import hamed_rao_modification_test as hamed_rao

import monotrend

from .measure import Ratio, side_by_side


def run() -> Iterator[Ratio]:
    # Its variance can come out negative.
    warnings.filterwarnings("ignore", module="pymannkendall")
    generator = np.random.default_rng(0)
    for n, slope, goal in ((100, True, 5), (1_000, True, 5), (10_000, True, 20), (100, False, 30)):
        values = generator.normal(size=n)
        ours, theirs = side_by_side(
            partial(monotrend.trend_test, values, slope=slope),
            partial(hamed_rao, values),
            rounds=25 if n <= 1_000 else 2,
        )
        yield Ratio(
            f"trend_test(slope={slope}), n = {n:,}: times as fast as Hamed-Rao",
            theirs / ours,
            f"{ours * 1e3:.3g} against {theirs * 1e3:.3g} ms",
            at_least=goal,
        )

    series = generator.normal(size=(100_000, 50))
    batch = partial(monotrend.trend_test_many, series, slope=False)
    ours, framed, sample = side_by_side(
        batch,
        lambda: batch().to_frame(),
        lambda: [hamed_rao(row) for row in series[:500]],
        rounds=3,
    )
    loop = sample * len(series) / 500
    name = "trend_test_many(slope=False), 100,000 of 50"
    yield Ratio(f"{name}: times as fast", loop / ours, f"{ours:.2f} against {loop:.0f} s", 200)
    yield Ratio(
        "the same with to_frame(): times as long", framed / ours, f"{framed:.2f} s", None, 4
    )
