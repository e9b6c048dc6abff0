"""Whole processes on a small file: beside a script for the same job, and with no kernel cached."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from .measure import Ratio, side_by_side

NILE = Path(__file__).parents[1] / "examples" / "nile.csv"
SCRIPT = """
import sys, pandas, pymannkendall
print(pymannkendall.hamed_rao_modification_test(pandas.read_csv(sys.argv[1])["flow"]))
"""
LIBRARY_CALL = """
import sys, monotrend, numpy
years, flow = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
print(monotrend.trend_test(flow, years))
"""
WITHOUT_TUNING = "from monotrend.cli import main; main()"


def python(*arguments: object, **variables: str) -> None:
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, env=os.environ | variables, check=True, capture_output=True)


def warm(*arguments: object) -> None:
    """The first call, which is not timed, fills the cache."""
    python(*arguments, _MONOTREND_COMPILE="1")


def cold(*arguments: object) -> None:
    with TemporaryDirectory() as empty:
        python(*arguments, _MONOTREND_COMPILE="", NUMBA_CACHE_DIR=empty)


def run() -> Iterator[Ratio]:
    command, call = ("-m", "monotrend", "test", NILE), ("-c", LIBRARY_CALL, NILE)
    theirs, untuned, warm_command, cold_command, warm_call, cold_call = side_by_side(
        partial(python, "-c", SCRIPT, NILE),
        partial(warm, "-c", WITHOUT_TUNING, "test", NILE),
        *(partial(start, *job) for job in (command, call) for start in (warm, cold)),
        rounds=11,
    )
    for name, ours, other, goal in [
        ("monotrend test on the Nile / pandas and pyMannKendall", warm_command, theirs, 1),
        ("the same command, default / tuned garbage collector", untuned, warm_command, None),
        ("monotrend test on the Nile, empty cache / full cache", cold_command, warm_command, 3),
        ("trend_test on the Nile, empty cache / full cache", cold_call, warm_call, 3),
    ]:
        yield Ratio(name, ours / other, f"{ours:.2f} s against {other:.2f} s", at_most=goal)
