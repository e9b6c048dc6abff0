"""Side-by-side timing, peak memory, and the row that every benchmark reports."""

import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median
from time import perf_counter

# On Linux, VmHWM is the one figure that does not inherit the parent's peak.
_PRINT_PEAK = """
import pathlib, resource
status = pathlib.Path("/proc/self/status")
if status.exists():
    print(int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@dataclass(frozen=True)
class Ratio:
    """One measured figure, with the goal it is held to, if it has one."""

    name: str
    value: float
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self) -> str:
        goal = ""
        if self.at_least is not None:
            goal = f">= {self.at_least:g} {'ok' if self.value >= self.at_least else 'MISSED'}"
        if self.at_most is not None:
            goal = f"<= {self.at_most:g} {'ok' if self.value <= self.at_most else 'MISSED'}"
        return f"{self.name:<66} {self.value:>9.4g}  {goal:<15} {self.detail}"


def side_by_side(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each job's median seconds a call. They take turns, after one call each to warm up."""
    for job in jobs:
        job()
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start, calls = perf_counter(), 0
            while calls == 0 or perf_counter() - start < 0.1:
                job()
                calls += 1
            taken.append((perf_counter() - start) / calls)
    return [median(taken) for taken in times]


def best_in_turns(
    *jobs: Callable[[], object], clock: Callable[[], float], rounds: int = 5
) -> list[float]:
    """Each job's least seconds on this clock. They take turns, after one call each to warm up."""
    for job in jobs:
        job()
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for place, job in enumerate(jobs):
            start = clock()
            job()
            best[place] = min(best[place], clock() - start)
    return best


def printed_and_peak(script: str, *arguments: str) -> tuple[list[str], float]:
    """The words that a script prints in a new process, and that process's peak memory in MB."""
    command = [sys.executable, "-c", script + _PRINT_PEAK, *arguments]
    *printed, peak = subprocess.check_output(command, text=True).split()
    return printed, int(peak) / 1e6


def peak_megabytes(script: str) -> float:
    """The peak memory of a new process that runs a script, with its interpreter counted in."""
    return printed_and_peak(script)[1]
