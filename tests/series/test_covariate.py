"""The test with a covariate, against the oracle."""

import naive
import numpy as np
import pandas as pd
import pytest
from naive import covariate
from recorded_answers import FURTHER
from trend_cases import SEASONAL_METHODS, message_of, noise, quick, refused

from monotrend import trend_test, trend_test_many


def record(n, seed, decimals=9):
    logs = noise(n, seed + 50) + np.linspace(0, 2, n) + np.sin(np.arange(n) * np.pi / 2)
    x = logs + noise(n, seed, 0.3) + np.linspace(0, seed % 3 - 1, n)
    return x, np.round(np.exp(logs), decimals)


@pytest.mark.parametrize("case", FURTHER["covariate"])
def test_the_statistic_and_slope_are_the_recorded_ones(case):
    result = quick(case["values"], covariate=case["covariate"])
    found = result.statistic, result.slope.estimate
    assert found == pytest.approx((case["statistic"], case["slope"]), rel=1e-9)


@pytest.mark.parametrize("period", [None, 4])
@pytest.mark.parametrize(("n", "seed"), [(21, 0), (22, 1), (37, 2), (61, 3), (62, 4)])
def test_the_statistic_and_slope_are_the_oracles_either_side_of_each_degree(period, n, seed):
    x, w = record(n, seed, decimals=0 if seed % 2 else 9)
    x[4], w[9] = np.nan, np.nan
    (t,) = np.nonzero(~np.isnan(x + w))
    seasons = (t % (period or 1)).tolist()
    given = x[t].tolist(), w[t].tolist(), t.tolist(), seasons
    y, kappa = covariate.adjusted(*given), covariate.kappa(*given)
    y = [float(value) for value in y]
    for method in SEASONAL_METHODS:
        result = quick(x, covariate=w, period=period, method=method)
        assert result.n == n - 2
        assert result.statistic == pytest.approx(
            kappa * naive.statistic(y, method, seasons=seasons)
        )
    slope = naive.sens_slope(y, t.tolist(), seasons)
    assert result.slope.estimate == pytest.approx((period or 1) * slope)


def test_the_fit_follows_uneven_times_given_in_any_order():
    (x, w), t = record(25, seed=5), np.cumsum(0.1 + noise(25, 6) ** 2)
    shuffled = np.random.default_rng(0).permutation(25)
    result = quick(x[shuffled], t[shuffled], covariate=w[shuffled])
    given = x.tolist(), w.tolist(), t.tolist()
    expected = covariate.statistic(*given), covariate.slope(*given)
    assert (result.statistic, result.slope.estimate) == pytest.approx(expected)


@pytest.mark.parametrize("period", [None, 3])
def test_skewed_values_shrink_the_statistic_as_the_oracle_says(period):
    x, w = record(30, seed=9)
    x, w, seasons = np.exp(2 * x).tolist(), w.tolist(), [i % (period or 1) for i in range(30)]
    skewed, normal = (covariate.kappa(y, w, seasons=seasons) for y in (x, noise(30).tolist()))
    assert skewed < 0.9 * normal
    expected = covariate.statistic(x, w, seasons=seasons)
    assert quick(x, covariate=w, period=period).statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    "shape", [lambda z: np.exp(2 * z), lambda z: np.maximum(z - 0.84, 0)], ids=["skewed", "zeros"]
)
@pytest.mark.parametrize("period", [None, 12])
def test_the_error_of_the_fit_does_not_leak_the_covariates_trend_into_the_values(shape, period):
    count = 400
    x, w = np.random.default_rng(0).normal(size=(2, count, 120))
    pairs = zip(shape(x), w + np.linspace(-1, 1, 120), strict=True)
    found = [trend_test(a, covariate=b, period=period, slope=False).trend for a, b in pairs]
    # The test is approximate: 4% to 8% here. With κ = √(1 − R²) it would be 30% or more.
    assert 1 - found.count("none") / count < 0.08 + 3.5 * np.sqrt(0.08 * 0.92 / count)


def test_the_log_scale_is_offered_where_it_could_mend_a_poor_fit():
    def cures(values, **options):
        warnings = quick(values, covariate=w, **options).warnings
        return [cure for c in warnings if c.code == "covariate_adjusted" for cure in c.cures]

    x, w = record(300, seed=9)
    assert cures(np.exp(x)) == [{"scale": "log"}]
    assert cures(np.exp(x), scale="log") == cures(np.exp(x) - 5) == cures(x + 50) == []


def test_a_covariate_from_other_years_is_refused_with_cures_that_work():
    x, w = record(30, seed=1)
    values, flows = pd.Series(x, range(1990, 2020)), pd.Series(w, range(1995, 2025))
    with refused("invalid_covariate", "partly matches"):
        quick(values, covariate=flows)
    with refused("invalid_covariate", "partly matches"):
        trend_test_many(values.to_frame("a"), covariate=flows.to_frame("a"))
    lined_up = quick(values, covariate=flows.reindex(values.index))
    assert lined_up.statistic == pytest.approx(quick(x[5:], covariate=w[:25]).statistic)
    for by_position in flows.to_numpy(), flows.reset_index(drop=True):
        assert quick(values, covariate=by_position) == quick(values, covariate=w)


def test_two_covariates_are_refused_as_such():
    with refused("invalid_covariate", "one covariate"):
        quick(noise(30), covariate=np.column_stack([noise(30, 1), noise(30, 2)]))


def test_the_fits_error_is_named_where_only_the_textbook_test_finds_a_trend():
    t = np.arange(40)
    result = trend_test(noise(40) + 0.1 * t, covariate=t + noise(40, 1))
    assert "the covariate's fit" in message_of(result, "textbook_disagrees")


def test_a_covariate_with_two_levels_is_fitted_by_one_term():
    x, w = record(30, seed=7)
    wet = (w > np.median(w)).astype(float)
    expected = covariate.statistic(x.tolist(), wet.tolist())
    assert quick(x, covariate=wet).statistic == pytest.approx(expected)


def test_on_the_log_scale_the_logarithms_are_fitted():
    x, w = record(30, seed=8)
    ours, plain = quick(np.exp(x), covariate=w, scale="log"), quick(x, covariate=w)
    assert (ours.statistic, ours.p_value, ours.slope.estimate) == pytest.approx(
        (plain.statistic, plain.p_value, plain.slope.estimate)
    )


@pytest.mark.parametrize("tied", [False, True])
def test_the_p_value_comes_from_all_orderings_without_ties(tied):
    x, w = [3, 1, 4, 7, 6, 9.5], [2, 1, 5, 3, 6, 4]
    if tied:
        x[2], w[2] = x[0], w[0]
    draws = naive.null_draws(range(6))
    share = naive.hits(draws, covariate.statistic(x, w)) / len(draws)
    assert trend_test(x, covariate=w).p_value == pytest.approx(share)


@pytest.mark.parametrize("seed", range(4))
def test_the_interval_ends_where_the_test_of_the_residuals_starts_to_reject(seed):
    x, w = record(40, seed)
    slope = trend_test(x, covariate=w, method="classical").slope

    def trend(beta):
        rest = x - beta * np.arange(40)
        return trend_test(rest, covariate=w, method="classical", slope=False).trend

    margin = 0.02 * (slope.high - slope.low)
    trials = slope.low - margin, slope.low + margin, slope.high - margin, slope.high + margin
    assert list(map(trend, trials)) == ["increasing", "none", "none", "decreasing"]
