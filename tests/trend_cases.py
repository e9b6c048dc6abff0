"""Series, option sets and shortcuts that the library's tests share."""

from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from monotrend import InputError, trend_test
from monotrend.engine.single import Analysis
from monotrend.null.catalog import Catalog
from monotrend.null.store import NullStore
from monotrend.options import check_options

DATA = Path(__file__).parent / "data"

METHODS = ("robust", "romano-tirlea", "classical")
SEASONAL_METHODS = ("robust", "classical")
ALTERNATIVES = ("two-sided", "increasing", "decreasing")
EVERY_TEST = (
    *({"method": method} for method in METHODS),
    *({"method": method, "order": 3} for method in METHODS),
    *({"method": method, "order": 3, "run_length": 3} for method in METHODS),
    *({"method": method, "period": 4} for method in SEASONAL_METHODS),
)
INTEGER_DTYPES = ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64")
FLOAT_DTYPES = ("float16", "float32", "float64", "longdouble")

# Few draws, for tests of something other than the p-value's precision.
QUICK = {"source": "live", "permutations": 199}


def label(options):
    return "-".join(f"{name}={value}" for name, value in options.items()).removeprefix("method=")


every_test = pytest.mark.parametrize("options", EVERY_TEST, ids=label)
every_method = pytest.mark.parametrize("method", METHODS)


def quick(values, times=None, **options):
    return trend_test(values, times, **(QUICK | options))


def noise(n, seed=0, rho=0.0):
    """Gaussian AR(1) noise with a standard deviation of 1."""
    x = np.random.default_rng(seed).normal(size=n)
    for i in range(1, n if rho else 0):
        x[i] = rho * x[i - 1] + np.sqrt(1 - rho**2) * x[i]
    return x


def rising(n, seed=0, rise=3.0):
    return noise(n, seed) + np.linspace(0, rise, n)


@st.composite
def tied_series(draw, shortest=8, longest=40):
    """Integers with anything from heavy ties to none."""
    n = draw(st.integers(shortest, longest))
    levels = draw(st.sampled_from([2, 3, 8, 1_000]))
    return draw(st.lists(st.integers(0, levels - 1), min_size=n, max_size=n))


def without_tables(**settings):
    return NullStore(Catalog([]), **settings)


def analysis(values, times=None, *, nulls, censored=None, **options):
    """`trend_test` before it is run, on a store that the test controls."""
    return Analysis.of(values, times, censored, check_options(options), nulls)


def codes(result):
    return [caution.code for caution in result.warnings]


def message_of(result, code):
    (message,) = [caution.message for caution in result.warnings if caution.code == code]
    return message


@contextmanager
def refused(code, naming=None):
    """Expect an `InputError` with this code, whose message matches a pattern."""
    with pytest.raises(InputError, match=naming) as caught:
        yield
    assert caught.value.code == code
