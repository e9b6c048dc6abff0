"""What holds of every answer, whatever the series."""

import json

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from trend_cases import (
    ALTERNATIVES,
    METHODS,
    codes,
    every_method,
    every_test,
    label,
    noise,
    quick,
    rising,
    tied_series,
)

from monotrend import InputError, trend_test, trend_test_many

few_examples = settings(max_examples=20)
INCREASING = (lambda x: np.exp(x / 2), lambda x: (x - 3.0) ** 3, lambda x: 1e-300 * x, np.sqrt)


@every_test
@few_examples
@given(x=tied_series(), transform=st.sampled_from(INCREASING))
def test_an_increasing_transform_leaves_p_unchanged(options, x, transform):
    plain, transformed = quick(x, **options), quick(transform(np.array(x)), **options)
    for name in ("p_value", "statistic", "trend", "null", "mann_kendall", "lag1_autocorrelation"):
        assert getattr(transformed, name) == getattr(plain, name)


@every_test
@few_examples
@given(x=tied_series(12, 30), seed=st.integers(0, 999), dated=st.booleans())
def test_the_order_of_the_rows_does_not_matter(options, x, seed, dated):
    random, n = np.random.default_rng(seed), len(x)
    # Each step has a value, and some have more: repeats, non-detects and missing ones.
    steps = np.append(np.arange(n), random.integers(0, n, 8))
    values = np.append(x, random.choice([np.nan, *x], 8))
    times = np.datetime64("2001-01") + 3 * steps if dated else steps
    flags, order = (values == min(x)) & (random.random(n + 8) < 0.3), random.permutation(n + 8)
    shuffled = quick(values[order], times[order], censored=flags[order], **options)
    assert shuffled == quick(values, times, censored=flags, **options)


@every_test
@few_examples
@given(x=tied_series(), alternative=st.sampled_from(ALTERNATIVES), alpha=st.floats(0.001, 0.999))
def test_a_trend_is_a_p_within_alpha_in_a_direction_asked_for(options, x, alternative, alpha):
    result = quick(x, alternative=alternative, alpha=alpha, slope=False, **options)
    direction = ("none", "increasing", "decreasing")[naive.sign(result.statistic)]
    found = result.p_value <= alpha and alternative in (direction, "two-sided")
    assert result.trend == (direction if found else "none")
    assert 0 < result.p_value <= 1


def test_a_p_equal_to_alpha_is_a_trend():
    result = trend_test([1, 2, 3, 4], method="classical", alpha=2 / 24)
    assert (result.p_value, result.trend) == (2 / 24, "increasing")


@given(x=tied_series(5, 30), period=st.sampled_from([None, 2, 4]))
def test_textbook_figures_and_the_autocorrelation_are_the_oracles(x, period):
    result, seasons = quick(x, period=period, slope=False), np.arange(len(x)) % (period or 1)
    assert vars(result.mann_kendall) == pytest.approx(naive.textbook(x, seasons))
    expected = naive.lag1_autocorrelation(x, seasons)
    assert result.lag1_autocorrelation == pytest.approx(expected, abs=1e-9)


@pytest.mark.filterwarnings("error")
@every_test
@few_examples
@given(st.lists(st.tuples(st.none() | st.floats(), st.floats() | st.integers(0, 30)), max_size=14))
def test_any_floats_get_a_finite_answer_or_an_input_error(options, rows):
    values, times = [value for value, _ in rows], [time for _, time in rows]
    for given_times in (None, times):
        try:
            answer = quick(values, given_times, **options).to_dict()
        except InputError as error:
            answer = {"code": error.code}
        assert json.loads(json.dumps(answer, allow_nan=False)) == answer


@every_test
@pytest.mark.parametrize("n", [6, 40, 30_000])
def test_a_constant_series_has_no_trend_and_says_why(options, n):
    result = quick([0.1] * n, source="auto", **options)
    assert (result.trend, result.p_value, result.statistic) == ("none", 1, 0)
    assert (result.mann_kendall.z, result.mann_kendall.tau_b, result.slope.estimate) == (0, None, 0)
    assert "constant_series" in codes(result)


@every_method
def test_a_p_too_small_to_hold_is_a_flagged_bound_and_never_zero(method):
    result = trend_test(rising(25_000, rise=1e4), method=method, slope=False)
    assert (result.null.source, result.null.permutations) == ("asymptotic", None)
    assert 0 < result.mann_kendall.p_value <= 1e-300
    assert 0 < result.p_value < 1e-50
    assert result.null.p_is_bound == (result.p_value == 1e-300)


@every_test
def test_independent_values_with_ties_are_rejected_at_alpha_or_less(options):
    count = 4_000
    rows = np.random.default_rng(5).permuted(np.tile(np.arange(24) // 5, (count, 1)), axis=1)
    if "period" in options:  # one pattern of ties in each season, so that the rows share a null
        rows = np.random.default_rng(5).permuted(np.tile(np.arange(6) // 2, (count, 4, 1)), axis=2)
        rows = rows.transpose(0, 2, 1).reshape(count, 24)
    rate = np.mean(trend_test_many(rows, slope=False, **options).p_values <= 0.05)
    assert 0.02 < rate <= 0.05 + 3.5 * np.sqrt(0.05 * 0.95 * (1 / count + 1 / 9_999))


def test_persistence_fools_the_textbook_test_and_not_the_default():
    rows = np.array([noise(100, seed, rho=0.6) for seed in range(1_000)])
    robust, classical = (
        np.mean(trend_test_many(rows, method=method, slope=False).p_values <= 0.05)
        for method in ("robust", "classical")
    )
    assert robust <= 0.05 + 3.5 * np.sqrt(0.05 * 0.95 / 1_000) < 0.2 < classical


@pytest.mark.parametrize(
    "options",
    [
        *({"method": method} for method in METHODS),
        *({"method": method, "order": 5} for method in METHODS),
        {"method": "robust", "period": 100},
    ],
    ids=label,
)
def test_limit_laws_give_uniform_p_values_at_the_shortest_length_they_serve(options):
    rows = np.random.default_rng(3).random((100, 20_001))
    batch = trend_test_many(rows, slope=False, **options)
    assert batch.results[0].null.source == "asymptotic"
    assert stats.kstest(batch.p_values, "uniform").pvalue > 1e-3


@every_method
@pytest.mark.parametrize("run_length", [2, 3, 4])
def test_runs_find_a_sawtooth_that_has_no_global_trend(method, run_length):
    x = np.arange(300) % 10 + noise(300) / 2
    for sign, trend in ((1, "increasing"), (-1, "decreasing")):
        result = quick(sign * x, order=3, run_length=run_length, method=method)
        assert (result.test, result.run_length, result.trend) == ("local", run_length, trend)
    assert quick(x).trend == "none"
