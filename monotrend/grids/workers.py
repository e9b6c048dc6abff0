"""Running a grid's blocks side by side: on threads, on a Dask cluster, or in an array's graph."""

import threading
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from itertools import count, product
from typing import Any

import numpy as np

from .. import __version__, progress
from ..arrays import Ints
from .blocks import Block, even_parts, places_of
from .cells import Answers, CellTest
from .field import Field
from .packing import Packing

Finished = Iterator[tuple[Ints, Answers]]

_BYTES_A_CHUNK = 2**24


def on_threads(test: CellTest, blocks: Iterator[Block], workers: int) -> Finished:
    """This thread reads, a little ahead of those that test."""
    stopping = threading.Event()
    running: dict[Future[Answers], Ints] = {}

    def stop_if_asked(*_: object) -> None:
        if stopping.is_set():
            raise CancelledError

    def work(values: Any) -> Answers:
        with progress.watching(stop_if_asked):
            return test(values)

    def finished() -> Finished:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            yield running.pop(future), future.result()

    with ThreadPoolExecutor(workers, "monotrend-grid") as pool:
        try:
            for places, values in blocks:
                running[pool.submit(work, values)] = places
                if len(running) > 2 * workers:
                    yield from finished()
            while running:
                yield from finished()
        finally:
            stopping.set()


def on_cluster(test: CellTest, blocks: Iterator[Block], client: Any) -> Finished:
    """Only this process reads, so the workers need share no disk with it.

    A block's values are part of its task, so the scheduler can give a lost one to another worker.
    """
    from ..clusters import finished_tasks

    tasks = ((places, (test, values, __version__)) for places, values in blocks)
    return finished_tasks(client, _test_on_worker, tasks)


def _test_on_worker(test: CellTest, values: Any, version: str) -> Answers:
    if version != __version__:
        raise RuntimeError(f"a worker has monotrend {__version__}, and this machine {version}")
    return test(values)


def in_graph(test: CellTest, field: Field, workers: int | None) -> Finished:
    """Test a Dask array chunk by chunk, on whichever scheduler Dask is set to use."""
    from dask.base import compute
    from dask.delayed import delayed

    array, last = field.chunked, len(field.sizes)
    if len(test.needed) < field.length:
        array = array[..., test.needed]
    if last:
        sides = dict.fromkeys(range(last), "auto") | {last: -1}
        array = array.rechunk(sides, block_size_limit=_BYTES_A_CHUNK)
    else:
        array = array.rechunk(-1)
    task = delayed(_test_chunk)
    packing, chunks = field.pieces[0].packing, array.to_delayed().ravel()
    # Dask would take a dataclass apart, and build it anew for every task.
    shared = delayed((test, packing, __version__), traverse=False)
    settings: Any = {} if workers is None else {"num_workers": workers}
    answers = list(compute(*(task(shared, chunk) for chunk in chunks), **settings))
    edges = [np.cumsum([0, *sizes]).tolist() for sizes in array.chunks[:-1]]
    for at, tile in zip(count(), product(*(map(slice, each, each[1:]) for each in edges))):
        yield places_of(tile, array.shape[:-1]), answers[at]
        answers[at] = None


def _test_chunk(shared: tuple[CellTest, Packing, str], chunk: Any) -> Answers:
    test, packing, version = shared
    if np.ma.isMaskedArray(chunk):
        rows = np.where(chunk.mask, np.nan, packing.unpacked(chunk.data))
    else:
        rows = packing.unpacked(np.asarray(chunk))
    rows = rows.reshape(-1, chunk.shape[-1])
    answers, places = Answers.blank(len(rows), test.options), np.arange(len(rows))
    for part in even_parts(len(rows), test.cells_a_block):
        answers.put(places[part], _test_on_worker(test, rows[part], version))
    return answers
