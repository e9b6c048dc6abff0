"""How time and memory grow up to a million values, with the slope and its interval."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import monotrend

from .measure import Ratio, side_by_side

# A process of its own, so that the peak is this work's alone. The interpreter is counted in it.
# On Linux, VmHWM is the one figure that does not inherit the parent's peak.
_PEAK = """
import pathlib, numpy, monotrend
values = numpy.random.default_rng(0).normal(size=1_000_000)
monotrend.trend_test(values.round({digits}))
status = pathlib.Path("/proc/self/status")
if status.exists():
    print(int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024)
else:
    import resource
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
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
        peak = subprocess.check_output([sys.executable, "-c", _PEAK.format(digits=digits)])
        yield Ratio(f"1,000,000 {name} values: peak MB", int(peak) / 1e6, at_most=500)
