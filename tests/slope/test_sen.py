"""Sen's slope is the exact median of the pairwise slopes, whether listed or selected."""

import tracemalloc

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from trend_cases import noise, quick, refused, tied_series

pytestmark = pytest.mark.filterwarnings("error")


def estimate(values, times=None, **options):
    return quick(values, times, permutations=99, **options).slope.estimate


def listed_median(x, t, period=1):
    i, j = np.triu_indices(len(x), 1)
    i, j = i[(j - i) % period == 0], j[(j - i) % period == 0]
    return np.median((x[j] - x[i]) / (t[j] - t[i]))


@given(x=tied_series(3, 25), data=st.data())
def test_the_line_is_the_oracles_on_uneven_times(x, data):
    t = data.draw(st.lists(st.integers(-99, 99), min_size=len(x), max_size=len(x), unique=True))
    slope, expected = quick(x, t).slope, naive.sens_slope(x, t)
    assert slope.estimate == pytest.approx(float(expected), rel=1e-14, abs=1e-15)
    assert slope.intercept == pytest.approx(float(naive.intercept(x, t, expected)), abs=1e-9)


def awkward_series(n):
    x, i = noise(n, seed=n), np.arange(n, dtype=float)
    return {
        "noise": x,
        "a random walk": x.cumsum(),
        "rounded": (x + i / 100).round(),
        "two values": 1.0 * (x + i / 300 > 1),
        "mostly zeros": np.where(x > 1, x * i, 0),
        "zeros of both signs": 0.0 * x,
        "half zeros, then a rise": np.maximum(i - 0.7071 * n, 0),
        "one step": 1.0 * (i >= n // 2),
        "a line": 3 * i,
        "a line in tenths": 0.1 * i + 0.7,
        "a line with outliers": np.where(x > 0.8, 1e9 * x, i / 3),
        "a staircase": i // 7,
        "a sawtooth": i % 10 + i / 50,
        "a parabola": (i - n / 3) ** 2,
        "last digits": 1 + (x + i / 100).round() * 2.0**-52,
        "a huge offset": 1e15 + (4 * x + i / 10).round(),
        "huge": (x + i / 100) * 1e299,
        "tiny": (x + i / 100) * 1e-303,
        "every magnitude": 10.0 ** np.clip(60 * x + i / 10, -290, 290),
        "tiny beside huge": np.where(x > 2, 1e290, (x + i / 100) * 1e-290),
    }


@pytest.mark.parametrize("kind", awkward_series(3))
@pytest.mark.parametrize("n", [90, 700, 702])  # listed; selected from an even and an odd count
def test_ties_zeros_and_magnitudes_do_not_change_the_median(n, kind):
    x = awkward_series(n)[kind]
    uneven = 1.7e9 + np.cumsum(np.random.default_rng(n).exponential(3, n) + 0.5)
    for t in (np.arange(n, dtype=float), uneven):
        assert estimate(x, t) == pytest.approx(listed_median(x, t), rel=4e-15, abs=0)


@pytest.mark.parametrize("kind", awkward_series(3))
def test_the_seasonal_median_is_of_pairs_within_seasons(kind):
    x, t = awkward_series(901)[kind], np.arange(901.0)
    assert estimate(x, t, period=3) == pytest.approx(listed_median(x, t, 3), rel=4e-15, abs=0)


@pytest.mark.parametrize("n", [40, 600])
@pytest.mark.parametrize(
    ("value_unit", "time_unit"), [(1000, 0), (-1000, 0), (0, 900), (0, -900), (-900, -900)]
)
def test_a_change_of_units_by_powers_of_two_is_exact(n, value_unit, time_unit):
    x, t = (noise(n) + np.arange(n) / 20).round(1), np.arange(n, dtype=float)
    plain, scaled = quick(x, t).slope, quick(np.ldexp(x, value_unit), np.ldexp(t, time_unit)).slope
    for part in ("estimate", "low", "high"):
        assert getattr(scaled, part) == np.ldexp(getattr(plain, part), value_unit - time_unit)


def test_differences_beyond_the_largest_float_do_not_overflow():
    x = [-1.7e308, 1.7e308, -1e308, 1.7e308, 1.6e308, 1e308, 0, 5]
    assert estimate(x) == pytest.approx(float(naive.sens_slope(x)), rel=1e-14)


def test_a_slope_that_no_float_holds_is_refused_and_the_test_is_not():
    x, t = np.arange(9) * 1e300, np.arange(9) * 1e-20
    with refused("slope_overflow", "Rescale"):
        quick(x, t)
    assert quick(x, t, slope=False).trend == "increasing"


def test_a_long_series_needs_memory_in_proportion_to_its_length():
    n = 50_000
    x = (noise(n) + np.arange(n) / 1_000).round(1)
    quick(x[:25_000], source="auto")  # loads the kernels
    tracemalloc.start()
    try:
        slope = quick(x, source="auto").slope
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 400 * n
    # The median slope is the one whose removal leaves as many rising pairs as falling ones.
    tilted = (x - (slope.estimate + hair) * np.arange(n) for hair in (-1e-12, 1e-12))
    under, over = (quick(y, slope=False, source="auto").mann_kendall.s for y in tilted)
    assert under >= 0 >= over
