"""The log scale, an automatic period, pairwise non-detects and covariates, alone and in batches."""

from math import exp, log

import numpy as np
import pandas as pd
import pytest
from scipy.stats import theilslopes
from trend_cases import QUICK, codes, label, message_of, noise, quick, refused, rising

from monotrend import null_distribution, power, trend_test, trend_test_many

YEARS = np.arange(2001, 2021)
DECAY = 40_000 * np.exp(-0.4 * np.arange(20) + noise(20) / 3)
MONTHS = pd.date_range("2001", periods=72, freq="MS")
CYCLE = 3 * np.sin(np.arange(72) * np.pi / 6)


def test_the_log_scale_fits_ln_x_and_leaves_p_alone():
    result, of_logs = quick(DECAY, YEARS, scale="log"), quick(np.log(DECAY), YEARS)
    slope, b = result.slope, theilslopes(np.log(DECAY), YEARS).slope
    assert result.p_value == quick(DECAY, YEARS).p_value
    assert (slope.scale, slope.low, slope.high) == ("log", of_logs.slope.low, of_logs.slope.high)
    expected = b, 100 * (exp(b) - 1), log(2) / -b
    assert (slope.estimate, slope.percent, slope.half_life) == pytest.approx(expected)
    assert f"is {slope.percent:.3g}% per unit of time" in result.summary
    assert f"a half-life of {slope.half_life:.3g} units of time." in result.summary
    assert quick(DECAY[::-1], scale="log").slope.half_life is None


def test_a_linear_slope_is_a_percentage_of_the_median_only_of_positive_values():
    slope = quick(DECAY).slope
    assert slope.percent == pytest.approx(100 * slope.estimate / np.median(DECAY))
    assert slope.half_life is None
    assert quick([0, *DECAY]).slope.percent is None


def test_a_fall_of_nearly_everything_is_not_written_as_one_of_100_percent():
    assert "is -99.99% per step" in quick(np.exp(-9.0 * np.arange(9)), scale="log").summary


@pytest.mark.parametrize("bad", [0, -1])
def test_the_log_scale_refuses_a_value_or_a_limit_that_is_not_positive(bad):
    with refused("invalid_scale", "1 of the 21 is zero or negative"):
        quick([*DECAY, bad], scale="log")
    with refused("invalid_scale"):
        quick([*DECAY, 5, bad], censored=[False] * 20 + [True] * 2, scale="log")
    batch = trend_test_many(np.array([DECAY, [bad, *DECAY[1:]]]), scale="log", **QUICK)
    assert [result.error and result.error.code for result in batch] == [None, "invalid_scale"]


def test_the_joint_intercept_keeps_to_the_data_beside_a_gap():
    t = np.array([0, 1, 2, 3, 4, 100, 101, 102, 103.0]) + 1900
    x = np.array([3, -1, 0, 1, -2, 50, 51, 50, 52.0])
    slope = quick(x, t).slope
    assert slope.intercept_joint == pytest.approx(theilslopes(x, t, method="joint").intercept)
    assert slope.intercept == pytest.approx(theilslopes(x, t).intercept)
    assert abs(slope.intercept_joint - slope.intercept) > 0.5


def test_without_an_interval_the_slope_is_the_same_and_no_end_is_called_open():
    result = quick(DECAY, interval=False)
    assert (result.slope.estimate, result.slope.low) == (quick(DECAY).slope.estimate, None)
    assert "interval" not in result.summary
    assert "open_interval" not in codes(quick([1, 3, 2], interval=False))


@pytest.mark.parametrize(
    ("values", "times", "options", "period"),
    [
        (rising(72) + CYCLE, MONTHS, {}, 12),
        ((rising(72) + CYCLE)[::3], MONTHS[::3], {}, 4),
        (rising(72), MONTHS, {}, None),
        ((rising(72) + CYCLE)[:44], MONTHS[:44], {}, None),
        (rising(72) + CYCLE, None, {}, None),
        (rising(72) + CYCLE, MONTHS, {"order": 1}, None),
        (rising(72) + CYCLE, MONTHS, {"method": "romano-tirlea"}, None),
    ],
    ids=["monthly", "quarterly", "no cycle", "under four years", "no dates", "local", "published"],
)
def test_an_automatic_period_gives_the_test_that_naming_it_would(values, times, options, period):
    result = quick(values, times, period="auto", **options)
    assert result.period == period
    assert result == quick(values, times, period=period, **options)


def test_a_period_cannot_be_automatic_where_there_is_no_series():
    with refused("invalid_period"):
        null_distribution(48, period="auto")
    with refused("invalid_period"):
        power(48, 0.1, period="auto")


@pytest.mark.parametrize(
    "options",
    [
        {"period": "auto"},
        {"period": "auto", "scale": "log", "compare": True},
        {"alternative": "decreasing", "per": "decade"},
        {"per": "day", "method": "classical", "source": "auto"},
        {"period": "auto", "covariate": noise(72, 9)},
    ],
    ids=lambda options: label(options)[:40],
)
@pytest.mark.parametrize("form", [np.array, list])
def test_rows_with_cycles_and_gaps_get_the_answers_that_they_get_alone(options, form):
    rows = [rising(72, seed) + CYCLE * (seed % 2) + 20 for seed in range(8)]
    for row, gaps in zip(rows[2:], [[0], [0, 1, 40], [9], [71], range(30), [5]], strict=True):
        row[gaps] = np.nan
    batch = trend_test_many(form(rows), MONTHS, adjust="none", **(QUICK | options))
    for result, row in zip(batch, rows, strict=True):
        alone = quick(row, MONTHS, **options).to_dict()
        assert {name: result.to_dict()[name] for name in alone} == alone


def test_with_one_limit_under_all_detections_the_pairwise_test_is_the_other():
    x = rising(40) + 3
    values, below = np.maximum(x, 3), x < 3
    pairwise, recensored = (
        trend_test(values, censored=below, non_detects=rule) for rule in ("pairwise", "recensor")
    )
    assert (pairwise.statistic, pairwise.null) == (recensored.statistic, recensored.null)
    assert "The Akritas-Theil-Sen slope is" in pairwise.summary


def test_equal_detections_give_a_pairwise_slope_of_exactly_zero():
    result = quick([5, 9, 5, 5, 5, 1, 5], censored=np.arange(7) == 1, non_detects="pairwise")
    assert result.slope.estimate == 0


def test_a_pairwise_slope_needs_three_detections():
    x = np.arange(12.0, 0, -1)
    assert "slope_withheld" in codes(quick(x, censored=x < 11, non_detects="pairwise"))
    assert quick(x, censored=x < 10, non_detects="pairwise").slope.estimate == pytest.approx(-1)
    assert "constant_series" in codes(quick(x, censored=x > 0, non_detects="pairwise"))


@pytest.mark.parametrize("options", [{"order": 2}, {"method": "romano-tirlea"}], ids=label)
def test_a_test_with_no_pairwise_form_says_so(options):
    with refused("conflicting_options", "recensor"):
        quick(DECAY, non_detects="pairwise", **options)


@pytest.mark.parametrize(
    ("options", "code", "naming"),
    [
        ({"covariate": np.ones(20)}, "invalid_covariate", "constant"),
        ({"covariate": np.arange(20) % 4, "period": 4}, "invalid_covariate", "within each season"),
        ({"covariate": YEARS}, "invalid_covariate", "function of time"),
        ({"covariate": np.exp(-YEARS / 100)}, "invalid_covariate", "function of time"),
        ({"covariate": YEARS // 4}, "invalid_covariate", "function of time"),
        ({"covariate": noise(19)}, "length_mismatch", "covariate"),
        ({"covariate": [1, 3, 2, 4] + [None] * 16}, "too_few_values", "at least 5"),
        ({"covariate": noise(20), "order": 2}, "conflicting_options", "local"),
        ({"covariate": noise(20), "censored": DECAY < 100}, "conflicting_options", "non-detects"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_covariate_that_cannot_be_used_is_refused(options, code, naming):
    with refused(code, naming):
        quick(DECAY, **options)


def test_a_covariate_that_drives_the_trend_leaves_none_and_says_what_it_did():
    w = rising(80, 3)
    x = 2 * w + noise(80, 4) / 2
    assert trend_test(x).trend == "increasing"
    result = trend_test(x, covariate=[None, *w[1:]])
    assert result.summary.startswith("No trend detected beyond the covariate")
    assert (result.n, result.n_missing) == (79, 1)
    assert "1 value with no covariate" in message_of(result, "covariate_adjusted")


@pytest.mark.parametrize(
    "x", [np.full(20, 0.1), np.arange(20) % 2 * 0.3], ids=["flat", "explained"]
)
def test_rounding_is_not_ranked_where_a_covariate_leaves_nothing(x):
    result = quick(x, covariate=np.arange(20) % 2)
    assert (result.p_value, "constant_series" in codes(result)) == (1, True)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_a_clean_up_that_ends_in_non_detects_is_not_taken_for_a_random_walk(scale):
    x = np.exp(5 - 0.2 * np.arange(40) + noise(40) / 2)
    result = quick(np.maximum(x, 5), censored=x < 5, non_detects="pairwise", scale=scale)
    assert (result.trend, "may_be_random_walk" in codes(result)) == ("decreasing", False)
    # Over half are non-detects, so the median that a linear slope is a share of is not known.
    assert (result.slope.percent is None) == (scale == "linear")


@pytest.mark.filterwarnings("error")
def test_a_trial_slope_that_leaves_no_pair_to_compare_is_accepted():
    x = [9, 8, 12, 12, 12, 12, 9, 12, 9, 10, 12, 12, 10, 8, 9, 10, 8, 9, 10]
    below = ~np.isin(np.arange(19), [0, 1, 6, 16])
    slope = quick(x, censored=below, non_detects="pairwise", period=4, method="classical").slope
    assert slope.low is None or slope.low <= slope.estimate
