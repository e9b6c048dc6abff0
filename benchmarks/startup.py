"""The whole `monotrend test` process on a small file, beside a script that does the same job."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from .measure import Ratio, side_by_side

NILE = Path(__file__).parents[1] / "examples" / "nile.csv"
SCRIPT = """
import sys, pandas, pymannkendall
print(pymannkendall.hamed_rao_modification_test(pandas.read_csv(sys.argv[1])["flow"]))
"""


def python(*arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


def run() -> Iterator[Ratio]:
    # The warm-up call is the first run, which may compile the kernels.
    ours, theirs = side_by_side(
        lambda: python("-m", "monotrend", "test", NILE),
        lambda: python("-c", SCRIPT, NILE),
        rounds=11,
    )
    detail = f"{ours:.2f} s against {theirs:.2f} s"
    yield Ratio(
        "monotrend test on the Nile / pandas and pyMannKendall", ours / theirs, detail, at_most=1
    )
