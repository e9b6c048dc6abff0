"""Runs blocks on a Dask cluster."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import dask
from distributed import Client, LocalCluster

from monotrend.clusters import finished_tasks

from .job import MergeTree, run_block
from .tally import Tally

_LOCAL_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.limit": "1h",  # compiling a kernel holds the interpreter for seconds
    # Dask's default makes the allocator hand every large array back to the system.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**28,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
}

# Ctrl-C reaches every process on the terminal. The build stops its own workers.
_IGNORE_INTERRUPTS = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"


@contextmanager
def local_cluster(workers: int) -> Iterator[Client]:
    """Single-threaded worker processes on this machine, reachable on loopback only."""
    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=0,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            preload=[_IGNORE_INTERRUPTS],
            silence_logs=logging.CRITICAL,
        )
        stack.enter_context(cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))


def finished_blocks(
    client: Client, blocks: Iterator[tuple[MergeTree, int]]
) -> Iterator[tuple[MergeTree, int, list[Tally]]]:
    """Run the blocks, a few a worker at a time, and yield each as it finishes."""
    tasks = (((tree, block), (tree.job, block)) for tree, block in blocks)
    for (tree, block), tallies in finished_tasks(client, run_block, tasks):
        yield tree, block, tallies
