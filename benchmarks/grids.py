"""How `monotrend grid` grows to a million cells, and what a grid adds to the cost of a batch."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import process_time

import h5netcdf
import numpy as np
import xarray as xr

import monotrend

from .measure import Ratio, printed_and_peak

YEARS = 40

# A process of its own, so that the peak is this work's alone. A tiny file goes first, so that the
# time leaves out loading the code, which would hide how the rest grows.
_MEASURED = """
import sys, time
import monotrend.cli, xarray
for path in sys.argv[1:]:
    start = time.process_time()
    {job}
print(time.process_time() - start)
"""
_COMMAND = (
    "monotrend.cli.main(['grid', path, '--out', path + '.nc', '--workers', '2', {flags}], "
    "standalone_mode=False)"
)
_CHUNKED = (
    "monotrend.trend_test_grid(xarray.open_dataarray(path, engine='h5netcdf', chunks={}), "
    "workers=2)"
)


def write_file(path: Path, rows: int, columns: int) -> Path:
    """Compressed one year at a time, as is usual, which is the worst order to read by cells."""
    random = np.random.default_rng(0)
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {"time": YEARS, "y": rows, "x": columns}
        time = file.create_variable("time", ("time",), data=365.0 * np.arange(YEARS))
        time.attrs.update(units="days since 1981-07-01", calendar="noleap")
        storage = {"chunks": (1, rows, columns), "compression": "gzip", "compression_opts": 1}
        values = file.create_variable("tas", ("time", "y", "x"), "f4", **storage)
        for year in range(YEARS):
            values[year] = random.normal(0.02 * year, size=(rows, columns))
    return path


def seconds_and_peak(job: str, *paths: Path) -> tuple[float, float]:
    printed, peak = printed_and_peak(_MEASURED.format(job=job), *map(str, paths))
    return float(printed[-1]), peak


def against_a_batch() -> Ratio:
    rows = np.random.default_rng(0).normal(size=(100_000, YEARS))
    data = xr.DataArray(rows.T.reshape(YEARS, 250, 400).copy(), dims=("time", "y", "x"))
    jobs = (
        lambda: monotrend.trend_test_grid(data, workers=1),
        lambda: monotrend.trend_test_many(rows),
    )
    taken = np.empty((5, 2))
    for turn, job in np.ndindex(taken.shape):
        start = process_time()
        jobs[job]()
        taken[turn, job] = process_time() - start
    grid, batch = np.median(taken, axis=0)
    name = "100,000 cells in memory: times the CPU time of a batch"
    return Ratio(name, grid / batch, f"{grid:.2f} against {batch:.2f} s", at_most=1.2)


def run() -> Iterator[Ratio]:
    yield against_a_batch()
    with tempfile.TemporaryDirectory() as folder:
        small = write_file(Path(folder, "small.nc"), 250, 400)
        large = write_file(Path(folder, "large.nc"), 1_000, 1_000)
        tiny = write_file(Path(folder, "tiny.nc"), 10, 10)
        short, _ = seconds_and_peak(_COMMAND.format(flags=""), tiny, small)
        long, peak = seconds_and_peak(_COMMAND.format(flags=""), tiny, large)
        _, with_map = seconds_and_peak(_COMMAND.format(flags="'--plot', path + '.png'"), large)
        _, chunked = seconds_and_peak(_CHUNKED, large)
    yield Ratio(
        "A file of 1,000,000 cells: times the CPU time of 100,000",
        long / short,
        f"{long:.1f} against {short:.1f} s",
        at_most=12,
    )
    yield Ratio("A file of 1,000,000 cells by 40 years: peak MB", peak, at_most=1_000)
    yield Ratio("The same, with its map: peak MB", with_map, at_most=1_000)
    yield Ratio("The same, as a Dask array in the file's chunks: peak MB", chunked, at_most=1_000)
