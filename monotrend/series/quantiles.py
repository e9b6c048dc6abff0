"""Medians and other quantiles of groups of values, some of which may be censored."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints


class Quantiles(NamedTuple):
    values: Floats  # NaN for a group with no value
    below: Flags | None
    above: Flags | None


def group_quantiles(
    values: Floats,
    starts: Ints,
    share: float = 0.5,
    below: Flags | None = None,
    above: Flags | None = None,
) -> Quantiles:
    """A quantile of each run of the last axis, from one of `starts` to the next, without NaNs.

    It is interpolated between two neighbouring values, with the censored ones at their limits.
    It is a non-detect if even the upper of the two depends on how low the non-detects lie, so it
    never gets a limit above all those given. Values above a ceiling mirror that.
    """
    sizes = np.diff(starts, append=values.shape[-1])
    counts = np.add.reduceat(values == values, starts, axis=-1, dtype=np.int64)
    position = share * np.maximum(counts - 1, 0)
    position = np.round(position, 9)  # 0.95 * 20 must be 19
    lower, upper = np.floor(position).astype(np.int64), np.ceil(position).astype(np.int64)

    def at(these: Floats, *ranks: Ints) -> list[Floats]:
        ordered = _sorted_within(these, starts, sizes)
        return [np.take_along_axis(ordered, starts + rank, axis=-1) for rank in ranks]

    low, high = at(values, lower, upper)
    weight = position - lower
    with np.errstate(invalid="ignore"):
        found = np.where(low == high, low, low * (1 - weight) + high * weight)
    if below is not None:
        below = at(np.where(below & (values == values), -np.inf, values), upper)[0] < high
    if above is not None:
        above = at(np.where(above & (values == values), np.inf, values), lower)[0] > low
        if below is not None:
            above &= ~below
    return Quantiles(found, below, above)


def _sorted_within(values: Floats, starts: Ints, sizes: Ints) -> Floats:
    """Each run in order, with its NaNs last. Runs of one size are sorted together."""
    ordered = values.copy()
    for size in set(sizes.tolist()) - {1}:
        places = starts[sizes == size, None] + np.arange(size)
        runs = values.take(places, axis=-1)
        runs.sort()
        ordered[..., places] = runs
    return ordered
