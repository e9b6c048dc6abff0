"""How many CPUs this process may use, which is the default number of workers everywhere."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import ceil
from pathlib import Path, PurePosixPath


@cache
def usable_cpus() -> int:
    """The CPUs that the process may run on, or fewer where a container has a quota.

    Dask has such a count, but importing it would slow the start of every command.
    """
    affinity = getattr(os, "sched_getaffinity", None)  # Windows and macOS have none
    cpus = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([cpus, *(ceil(quota) for quota in _quotas(Path("/")))])


def _quotas(root: Path) -> Iterator[float]:
    """The CPU quota of each control group that holds this process and has one."""
    for folder in _group_folders(root):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):  # v2, then v1
            with suppress(OSError, ValueError):  # without a quota, v2 says "max" and v1 says -1
                words = " ".join((folder / name).read_text() for name in names).split()
                quota, period = map(int, words)
                if quota > 0 and period > 0:
                    yield quota / period


def _group_folders(root: Path) -> Iterator[Path]:
    """The process's own groups and those above them, since a parent's quota binds it too.

    A container may be told its path on the host while its group is mounted at the top. The top
    is among the parents, so that case is covered as well.
    """
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(path.lstrip("/"))
            for each in (group, *group.parents):
                yield root / "sys/fs/cgroup" / controllers / each
