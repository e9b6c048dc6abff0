"""Gathering a batch's series into groups that can go through the kernels together."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .. import progress
from ..arrays import Floats
from ..errors import InputError
from ..methods.key import NullKey
from ..null.key import key_for
from ..null.sampling import CHUNK_VALUES
from ..options import Options
from ..ranks.layout import Layout, layout_of
from ..ranks.orderings import Orderings, rank
from ..series.collection import Entry, Matrix
from ..series.preparation import prepare
from ..series.record import Series


@dataclass(frozen=True)
class Group:
    """Series with one key and one layout, few enough to stay in the CPU's cache."""

    key: NullKey
    places: list[int]  # in the batch
    ranks: Orderings
    series: Callable[[int], Series]  # by row


def groups_of(
    entries: Sequence[Entry], options: Options, fail: Callable[[int, InputError], None]
) -> Iterator[Group]:
    """Check and rank every series. `fail` hears of each one that cannot be tested."""
    remaining = np.ones(len(entries), np.bool_)
    if isinstance(entries, Matrix):
        for group in _complete_rows(entries, options):
            remaining[group.places] = False
            yield group
    alike: defaultdict[Layout, list[tuple[int, Series]]] = defaultdict(list)
    for place in remaining.nonzero()[0].tolist():
        progress.report("Reading series", place, len(entries))
        _, values, times, censored = entries[place]
        try:
            series = prepare(values, times, censored, period=options.period, per=options.per)
            key_for(len(series.values), options)
            alike[layout_of(series, options.period)].append((place, series))
        except InputError as error:
            fail(place, error)
    for layout, members in alike.items():
        for part in _chunks(len(members), layout.n):
            places, chunk = [place for place, _ in members[part]], [s for _, s in members[part]]
            ranks = rank(layout.by_season(np.array([s.ranked_values for s in chunk])), layout)
            yield Group(key_for(layout.n, options), places, ranks, chunk.__getitem__)


def _complete_rows(matrix: Matrix, options: Options) -> Iterator[Group]:
    """Rows with nothing missing are all put in order alike, so that is worked out once."""
    try:
        template = prepare(
            np.arange(matrix.rows.shape[1]),
            matrix.times,
            None,
            period=options.period,
            per=options.per,
        )
        key = key_for(len(template.values), options)
        layout = layout_of(template, options.period)
    except InputError:
        return  # each row will meet its own error
    if template.n_merged:
        return
    complete = np.flatnonzero(np.isfinite(matrix.rows).all(axis=1))
    time_order = template.values.astype(np.int64)
    for part in _chunks(len(complete), key.n):
        rows = matrix.rows[complete[part]].take(time_order, axis=1)
        ranks = rank(layout.by_season(rows), layout)
        yield Group(key, complete[part].tolist(), ranks, partial(_with_values, template, rows))


def _with_values(template: Series, rows: Floats, row: int) -> Series:
    return replace(template, values=rows[row])


def _chunks(count: int, n: int) -> Iterator[slice]:
    step = max(1, CHUNK_VALUES // n)
    return (slice(start, start + step) for start in range(0, count, step))
