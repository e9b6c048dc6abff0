"""The textbook statistics, divided by no variance estimate."""

from math import comb, sqrt

import numpy as np

from ..arrays import Flags, Floats
from ..kernels.ranking import tie_summary
from ..ranks.orderings import Orderings
from . import change_point
from .key import NullKey
from .method import LimitLaw, Method


def _global(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    """T = √n·U."""
    t = np.multiply(orderings.s, sqrt(key.n) / orderings.layout.pairs, dtype=np.float64)
    return t, np.zeros(len(t), np.bool_)


def _local(orderings: Orderings, key: NullKey) -> tuple[Floats, Flags]:
    """T = ΣY / √(nK)."""
    assert key.order is not None
    y = orderings.run_sums(key.order, key.run_length)
    t = y.sum(axis=1) / sqrt(key.n * comb(key.order, key.run_length - 1))
    return t, np.zeros(len(t), np.bool_)


def _limit_law(key: NullKey, ties: Orderings) -> LimitLaw | None:
    if key.test == change_point.TEST:
        return None
    if key.test == "local":
        return LimitLaw(sqrt(1 / 3))
    one_pair = sqrt(key.n) / ties.layout.pairs
    variance, _ = tie_summary(ties.rising[0], ties.layout.edges)
    return LimitLaw(sqrt(variance) * one_pair, continuity=one_pair)


def _trusted_autocorrelation(key: NullKey) -> tuple[float, float]:
    if key.order == 1:  # the signs of single steps hardly feel persistence
        return -1.0, 0.7
    # False alarms rise from 0.1 on. In a short series, noise alone shows more than that.
    return -1.0, max(0.1, 2.3 / sqrt(key.n) - 2.5 / key.n)


METHOD = Method(
    definition=1,
    statistics={
        "global": _global,
        "seasonal": _global,
        "local": _local,
        change_point.TEST: change_point.classical,
    },
    default_bandwidth=None,
    trusted_autocorrelation=_trusted_autocorrelation,
    limit_law=_limit_law,
    negligible_ties={change_point.TEST: 0.005},
    counts_inversions=True,
)
