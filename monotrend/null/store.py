"""Where nulls come from: the tables, and a cache of computed nulls that is bounded in bytes."""

import os
import threading
from collections import OrderedDict
from functools import lru_cache

from .. import limits, progress
from ..options import MethodName, Option, Options, Source, check_null_options
from ..ranks.layout import regular_layout
from .catalog import Catalog, default_folders
from .choice import choose_null
from .distribution import NullDistribution
from .key import TEST, TestName, key_for
from .request import NullRequest

LENGTH = Option(
    "n", int, ..., "The number of values.", low=limits.MIN_VALUES, high=limits.MAX_VALUES
)

_ENTRY_OVERHEAD = 4096  # the Python objects around a cached null's arrays


class NullStore:
    """Hands out null distributions to any number of threads, computing each once."""

    def __init__(self, catalog: Catalog, cache_bytes: int = 256 * 2**20) -> None:
        self.catalog = catalog
        self.cached_bytes = self.hits = self.misses = 0
        self._capacity = cache_bytes
        self._cache: OrderedDict[NullRequest, NullDistribution] = OrderedDict()
        self._under_way: dict[NullRequest, threading.Event] = {}
        self._lock = threading.Lock()

    def request(self, n: int, options: Options, test: str | None = None) -> NullRequest:
        """The request for the null of n values without ties or gaps."""
        key = key_for(LENGTH.checked(n), options, TEST.checked(test))
        return choose_null(key, regular_layout(key.n, key.period), None, options, self.catalog)[0]

    def has(self, request: NullRequest) -> bool:
        """Whether `get` will answer without heavy work."""
        return request.route in ("table", "limit") or request in self._cache

    def get(self, request: NullRequest) -> NullDistribution:
        while True:
            with self._lock:
                null = self._cache.get(request)
                if null is not None:
                    self._cache.move_to_end(request)
                    self.hits += 1
                    return null
                finished = self._under_way.get(request)
                if finished is None:
                    self._under_way[request] = threading.Event()
                    self.misses += 1
                    break
            # If the thread at work is stopped, the next turn of the loop takes over from it.
            while not finished.wait(0.05):
                progress.report("Waiting", 0, 1)
        try:
            null = request.compute(self.catalog)
            self._keep(request, null)
            return null
        finally:
            with self._lock:
                self._under_way.pop(request).set()

    def _keep(self, request: NullRequest, null: NullDistribution) -> None:
        if _size(request, null) > self._capacity:
            return
        with self._lock:
            self._cache[request] = null
            self.cached_bytes += _size(request, null)
            while self.cached_bytes > self._capacity:
                self.cached_bytes -= _size(*self._cache.popitem(last=False))


def _size(request: NullRequest, null: NullDistribution) -> int:
    return request.nbytes + null.nbytes + _ENTRY_OVERHEAD


def default_store() -> NullStore:
    """This process's store, over the shipped tables and those in MONOTREND_TABLES."""
    return _store_for(os.environ.get("MONOTREND_TABLES"))


@lru_cache(maxsize=1)
def _store_for(_setting: str | None) -> NullStore:
    return NullStore(Catalog(default_folders()))


def null_distribution(
    n: int,
    *,
    test: TestName | None = None,
    method: MethodName = "robust",
    order: int | None = None,
    run_length: int = 2,
    period: int | None = None,
    bandwidth: int | None = None,
    source: Source = "auto",
    permutations: int = 9_999,
    seed: int | None = None,
) -> NullDistribution:
    """The null distribution of a test's statistic, for n values without ties or gaps.

    Parameters
    ----------
    n
        The number of values.
    test
        "change-point" for the null of `change_point_test`. By default it is that of the trend test
        that `order` and `period` ask for.
    method, order, run_length, period, bandwidth, source, permutations, seed
        As for `trend_test`, except that `period` cannot be "auto".

    Returns
    -------
    NullDistribution
        It gives p-values and critical values, and says where they come from.

    Notes
    -----
    Without ties the null depends only on n and these options, so a table usually holds it.
    docs/tables.md lists the tables that are shipped.

    References
    ----------
    Romano and Tirlea, "Permutation Testing for Monotone Trend".

    Examples
    --------
    >>> null = null_distribution(5, method="classical")
    >>> null.p_value(5**0.5, "increasing") == 1 / 120  # the one ordering that only rises
    True
    """
    given = dict(locals())
    del given["n"], given["test"]
    nulls = default_store()
    return nulls.get(nulls.request(n, check_null_options(given), test))
