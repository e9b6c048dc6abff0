"""Runs blocks on a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

import dask
from distributed import Client, KilledWorker, LocalCluster, as_completed
from distributed.comm.addressing import get_address_host

from monotrend.errors import InputError, short_repr

from .job import MergeTree, run_block
from .tally import Tally

# Enough that no worker waits for the client, and few enough to keep memory flat.
_TASKS_A_THREAD = 3

_LOCAL_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.limit": "1h",  # compiling a kernel holds the interpreter for seconds
    # Dask's default makes the allocator hand every large array back to the system.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**28,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
}

# Ctrl-C reaches every process on the terminal. The build stops its own workers.
_IGNORE_INTERRUPTS = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"


class ClusterError(RuntimeError):
    """The cluster could not finish a block."""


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


@contextmanager
def remote_cluster(address: str) -> Iterator[Client]:
    """A connection to a running scheduler."""
    try:
        if not get_address_host(address):  # Dask would pick a host of its own
            raise ValueError(address)
        client = Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            "invalid_scheduler",
            f"No Dask scheduler answers at {short_repr(address)}. Start one, or check the address, "
            "which looks like tcp://127.0.0.1:8786.",
        ) from error
    with client:
        yield client


def finished_blocks(
    client: Client, blocks: Iterator[tuple[MergeTree, int]]
) -> Iterator[tuple[MergeTree, int, list[Tally]]]:
    """Run the blocks, a few a worker at a time, and yield each as it finishes."""
    running: dict[Any, tuple[MergeTree, int]] = {}
    finishing = as_completed(loop=client.loop)

    def top_up() -> None:
        threads = max(1, sum(client.nthreads().values()))  # workers come and go
        for tree, block in islice(blocks, max(0, _TASKS_A_THREAD * threads - len(running))):
            future = client.submit(run_block, tree.job, block, pure=False, retries=2)
            running[future] = tree, block
            finishing.add(future)

    try:
        top_up()
        for future in finishing:
            tallies = future.result()
            tree, block = running.pop(future)
            future.release()
            yield tree, block, tallies
            top_up()
    except KilledWorker as error:
        raise ClusterError("one block ended several workers, which may lack memory") from error
    except (CancelledError, OSError) as error:
        raise ClusterError("the connection to the cluster was lost") from error
    except Exception as error:  # whatever a worker raised
        raise ClusterError(f"a block failed: {error}") from error
