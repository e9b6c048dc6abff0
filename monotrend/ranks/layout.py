"""Which positions of a series share a season."""

from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from ..arrays import Flags, Floats, Int32s, Ints
from ..errors import InputError
from ..kernels.cosines import first_cosine
from ..series.record import Series

Array = TypeVar("Array", Floats, Ints, Flags)


class Layout:
    """Kernels take a series season by season. One without a period is a single season."""

    def __init__(self, n: int, seasons: Ints | None = None) -> None:
        self.n = n
        #: Where each value, taken season by season, stands in time. Empty for a single season.
        self.places = np.empty(0, np.int64)
        sizes = np.array([n])
        if seasons is not None:
            # Seasons are ordered by first appearance, so the month a record starts in is moot.
            _, firsts, labels = np.unique(seasons, return_index=True, return_inverse=True)
            self.places = np.argsort(firsts[labels], kind="stable")
            sizes = np.bincount(labels)[np.argsort(firsts)]
        #: Season i is the slice from edges[i] to edges[i + 1].
        self.edges: Ints = np.concatenate([[0], np.cumsum(sizes)])
        self.sizes: list[int] = sizes.tolist()
        self.pairs = sum(size * (size - 1) // 2 for size in self.sizes)
        self._identity = (self.edges.tobytes(), self.places.tobytes())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layout) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def cosine(self) -> Floats:
        return first_cosine(self.n)

    @cached_property
    def untied_scores(self) -> Int32s:
        """One row of scores that rise within each season."""
        middles = np.repeat(self.edges[:-1] + self.edges[1:] - 1, self.sizes)
        return np.array([2 * np.arange(self.n) - middles], np.int32)

    @property
    def nbytes(self) -> int:
        """About how much memory this holds."""
        return 2 * self.places.nbytes + 3 * self.edges.nbytes + 8 * self.n

    def by_season(self, values: Array) -> Array:
        """Values in time order (along the last axis), regrouped season by season."""
        return values.take(self.places, axis=-1) if len(self.places) else values


def regular_layout(n: int, period: int | None) -> Layout:
    """The layout of n values without gaps."""
    # Long ones are not kept: they are large, and cheap beside the rest of their work.
    return (_kept_layout if n <= 2_000 else _regular_layout)(n, period)


def _regular_layout(n: int, period: int | None) -> Layout:
    return Layout(n, None if period is None else np.arange(n) % period)


_kept_layout = lru_cache(maxsize=256)(_regular_layout)


def layout_of(series: Series, period: int | None) -> Layout:
    n = len(series.values)
    if period is None:
        return regular_layout(n, None)
    assert series.steps is not None
    gapless = series.steps[-1] - series.steps[0] == n - 1
    layout = regular_layout(n, period) if gapless else Layout(n, series.steps % period)
    if not layout.pairs:
        raise InputError(
            "too_few_values",
            "No season has two values, so there is nothing to compare. Give a longer record or "
            "a shorter period.",
        )
    return layout
