"""Running tasks on a Dask cluster, a few at a time."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from distributed import Client, KilledWorker, as_completed
from distributed.comm.addressing import get_address_host

from .errors import InputError, short_repr

Label = TypeVar("Label")
Outcome = TypeVar("Outcome")

# Enough that no worker waits for the client, and few enough to keep memory flat.
_TASKS_A_THREAD = 3


class ClusterError(RuntimeError):
    """The cluster could not finish a block."""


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


def finished_tasks(
    client: Client,
    function: Callable[..., Outcome],
    tasks: Iterator[tuple[Label, tuple[Any, ...]]],
) -> Iterator[tuple[Label, Outcome]]:
    """Call `function` with each task's arguments, and yield its label and outcome as it ends."""
    running: dict[Any, Label] = {}
    finishing = as_completed(loop=client.loop)

    def top_up() -> None:
        threads = max(1, sum(client.nthreads().values()))  # workers come and go
        for label, arguments in islice(tasks, max(0, _TASKS_A_THREAD * threads - len(running))):
            future = client.submit(function, *arguments, pure=False, retries=2)
            running[future] = label
            finishing.add(future)

    try:
        top_up()
        for future in finishing:
            outcome = future.result()
            label = running.pop(future)
            future.release()
            yield label, outcome
            top_up()
    except InputError:  # from making the tasks
        raise
    except KilledWorker as error:
        raise ClusterError("one block ended several workers, which may lack memory") from error
    except (CancelledError, OSError) as error:
        raise ClusterError("the connection to the cluster was lost") from error
    except Exception as error:  # whatever a worker raised
        raise ClusterError(f"a block failed: {error}") from error
