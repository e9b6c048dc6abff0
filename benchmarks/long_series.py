"""How time and memory grow up to a million values, with the slope and its interval."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import monotrend

from .measure import Ratio, peak_megabytes, side_by_side

_JOB = """
import numpy, monotrend
monotrend.trend_test(numpy.random.default_rng(0).normal(size=1_000_000).round({digits}))
"""


def run() -> Iterator[Ratio]:
    noise = np.random.default_rng(0).normal(size=1_000_000)
    for name, digits in (("continuous", 15), ("rounded", 1)):
        values = noise.round(digits)
        short, long = side_by_side(
            partial(monotrend.trend_test, values[:100_000]),
            partial(monotrend.trend_test, values),
            rounds=15,
        )
        yield Ratio(
            f"1,000,000 {name} values: times as long as 100,000",
            long / short,
            f"{long:.2f} against {short:.3f} s",
            at_most=15,
        )
        peak = peak_megabytes(_JOB.format(digits=digits))
        yield Ratio(f"1,000,000 {name} values: peak MB", peak, at_most=500)
