"""Live sampling on one core, beside numpy's shuffle and SciPy's permutation test."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

from monotrend.null.store import NullStore, default_store
from monotrend.options import check_options

from .measure import Ratio, side_by_side

PERMUTATIONS = 9_999
SCIPY_PERMUTATIONS = 199  # it is timed on a sample


def run() -> Iterator[Ratio]:
    uncached = NullStore(default_store().catalog, cache_bytes=0)
    generator = np.random.default_rng(0)
    for n in (50, 200, 1_000, 10_000):
        request = uncached.request(n, check_options({"source": "live"}))
        ours, shuffling, scipy = side_by_side(
            partial(uncached.get, request),
            partial(_only_shuffle, generator, n),
            partial(_scipy_test, generator, n),
            rounds=15 if n <= 1_000 else 3,
        )
        each = 1e9 / (n * PERMUTATIONS)
        yield Ratio(
            f"live sampling, n = {n:,}: times as fast as Generator.permuted",
            shuffling / ours,
            f"{ours * each:.1f} against {shuffling * each:.1f} ns a value",
            at_least=2 if n in (200, 1_000) else None,
        )
        yield Ratio(
            f"live sampling, n = {n:,}: times as fast as scipy permutation_test",
            scipy * PERMUTATIONS / SCIPY_PERMUTATIONS / ours,
        )


def _only_shuffle(generator: np.random.Generator, n: int) -> None:
    # In place and in cache, which is numpy's best case.
    rows = np.tile(np.arange(n), (9 if n > 1_000 else 33, 1))
    for _ in range(PERMUTATIONS // len(rows)):
        generator.permuted(rows, axis=1, out=rows)


def _scipy_test(generator: np.random.Generator, n: int) -> None:
    times = np.arange(n)
    stats.permutation_test(
        (generator.normal(size=n),),
        lambda values: stats.kendalltau(times, values).statistic,
        permutation_type="pairings",
        n_resamples=SCIPY_PERMUTATIONS,
    )
