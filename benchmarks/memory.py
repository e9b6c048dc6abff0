"""The peak memory of the largest jobs, each in a process of its own."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from monotrend import limits

from .measure import Ratio, peak_megabytes

_COMMAND = """
import os, resource, sys
from monotrend.cli import main
resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))
with open(os.devnull, "w") as sys.stdout:
    main(["test", {path!r}, "--wide", {form!r}], standalone_mode=False)
sys.stdout = sys.__stdout__
"""
_REGION = """
import numpy, monotrend
sites = numpy.random.default_rng(0).normal(size=({sites}, {months}))
assert monotrend.trend_test_regional(sites).slope.low is not None
"""


def _write_largest_batch(path: Path) -> None:
    count = limits.MAX_BATCH_SERIES
    length = limits.MAX_BATCH_VALUES // count
    values = np.random.default_rng(0).integers(10_000, size=(count, length))
    header = ",".join(["site", *map(str, range(2020 - length, 2020))])
    rows = np.column_stack([np.arange(count), values])
    np.savetxt(path, rows, "s%d" + ",%d" * length, header=header, comments="")


def run() -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "batch.csv"
        _write_largest_batch(path)
        for form in ("--csv", "--json"):
            peak = peak_megabytes(_COMMAND.format(path=str(path), form=form))
            yield Ratio(
                f"{form} on 100,000 series of 100: peak MB", peak, "under a 1 GB cap", None, 1000
            )

    # Doubling the months doubles the values, and makes four times the pairs.
    _, least, half, whole = (
        peak_megabytes(_REGION.format(sites=sites, months=months))
        for sites, months in ((50, 600), (50, 600), (1_000, 600), (1_000, 1_200))
    )
    yield Ratio("a region of 1,000 sites by 600 months: peak MB", half, f"{least:.0f} for 50 sites")
    yield Ratio(
        "twice the months: times the added memory", (whole - least) / (half - least), "", None, 2.5
    )
