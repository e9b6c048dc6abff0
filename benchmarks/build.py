"""How a table build scales with workers, and that its memory does not grow with permutations."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

import psutil

from .measure import Ratio

# Twenty lengths from the middle of the shipped global pair, at the shipped million permutations.
WORK = ("--n", "501:520", "--method", "robust,romano-tirlea")
FEW, MANY = 8_000_000, 80_000_000


@contextmanager
def building(*arguments: str) -> Iterator[psutil.Popen]:
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "monotrend", "tables", "build", "--out", folder]
        process = psutil.Popen(
            [*command, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
        yield process
        _, errors = process.communicate()
        if process.returncode:
            raise RuntimeError(errors)


def seconds(*arguments: str) -> float:
    start = perf_counter()
    with building(*arguments):
        pass
    return perf_counter() - start


def peak_megabytes(permutations: int) -> float:
    """The most memory that the command and its workers hold together."""
    peak = 0
    with building("--n", "11", "--workers", "2", "--permutations", str(permutations)) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            sleep(0.05)
    return peak / 1e6


def run() -> Iterator[Ratio]:
    seconds(*WORK, "--permutations", "100", "--workers", "1")  # compiles the kernels
    one, two = (seconds(*WORK, "--workers", workers) for workers in "12")
    yield Ratio(
        "table build, whole command: two workers against one",
        one / two,
        f"{one:.1f} s and {two:.1f} s",
        at_least=1.8,
    )
    few, many = peak_megabytes(FEW), peak_megabytes(MANY)
    yield Ratio(
        "table build, peak memory: ten times the permutations",
        many / few,
        f"{few:.0f} MB and {many:.0f} MB",
        at_most=1.15,
    )
