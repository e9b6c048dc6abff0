"""Each warning fires where it should, and seldom on plain noise."""

from collections import Counter

import naive
import numpy as np
import pytest
from trend_cases import codes, every_test, message_of, noise, quick, rising

from monotrend import trend_test, trend_test_many


def test_an_ordinary_trend_has_no_warning():
    assert quick(rising(60)).warnings == []


@every_test
def test_no_threshold_is_passed_by_over_a_twentieth_of_plain_noise(options):
    count, rows = 400, np.random.default_rng(0).normal(size=(400, 120))
    results = trend_test_many(rows, slope=False, permutations=999, **options).results
    fired = Counter(code for result in results for code in codes(result))
    # These two state facts about the statistic, and have no threshold to choose.
    del fired["sign_disagrees"], fired["variance_floor"]
    assert max(fired.values(), default=0) <= 0.05 * count + 3 * np.sqrt(0.05 * 0.95 * count)


def test_too_few_values_to_reach_alpha_give_the_smallest_p():
    message = message_of(trend_test([1, 2, 3, 4]), "cannot_reach_alpha")
    assert "0.0833" in message
    assert "more values" in message
    assert "cannot_reach_alpha" not in codes(trend_test([1, 2, 3, 4], alternative="increasing"))
    assert "cannot_reach_alpha" not in codes(trend_test([2, 1, 5, 3, 4]))


def test_too_few_draws_to_reach_alpha_ask_for_more():
    assert "more permutations" in message_of(quick(rising(40), alpha=0.001), "cannot_reach_alpha")


def test_one_value_above_a_run_of_ties_cannot_reach_alpha():
    assert "fewer ties" in message_of(trend_test([0] * 19 + [1]), "cannot_reach_alpha")


def test_the_published_variance_floor_is_reported_exactly_when_it_is_hit():
    rows = [noise(10, seed).tolist() for seed in range(60)]
    fired = ["variance_floor" in codes(quick(x, method="romano-tirlea")) for x in rows]
    assert fired == [naive.paper_variance(x, 2) < 0.001 for x in rows]
    assert any(fired)
    assert "variance_floor" not in codes(quick(range(10)))


@pytest.mark.parametrize(
    ("method", "n", "rho", "fires"),
    [
        ("robust", 300, 0.6, False),
        ("robust", 300, 0.99, True),
        ("classical", 300, 0.4, True),
        ("classical", 300, -0.6, False),
        ("romano-tirlea", 300, 0.4, False),
        ("romano-tirlea", 300, 0.95, True),
        ("romano-tirlea", 200, -0.8, True),
    ],
)
def test_autocorrelation_is_called_strong_where_the_method_loses_its_level(method, n, rho, fires):
    result = quick(noise(n, rho=rho), method=method)
    assert ("strong_autocorrelation" in codes(result)) == fires


def test_a_steep_trend_is_not_taken_for_autocorrelation():
    assert "strong_autocorrelation" not in codes(quick(rising(200, rise=6), method="classical"))


def test_a_trend_that_only_the_textbook_test_finds_is_reported_for_its_own_side():
    walks = [noise(40, seed).cumsum() for seed in range(40)]
    fired = 0
    for x in walks:
        result = quick(x)
        expected = result.trend == "none" and result.mann_kendall.p_value <= 0.01
        assert ("textbook_disagrees" in codes(result)) == expected
        other_side = "decreasing" if result.statistic > 0 else "increasing"
        assert "textbook_disagrees" not in codes(quick(x, alternative=other_side))
        fired += expected
    assert fired


def test_a_local_statistic_against_the_plain_count_of_runs_is_reported():
    rows = [noise(12, seed).tolist() for seed in range(40)]
    fired = ["sign_disagrees" in codes(quick(x, order=3)) for x in rows]
    assert fired == [sum(naive.run_scores(x, 3)) * naive.statistic(x, order=3) < 0 for x in rows]
    assert any(fired)


@pytest.mark.parametrize(
    ("start", "step", "n", "length", "advice"),
    [
        (None, 1, 72, 12, "divides 12 steps"),
        (np.datetime64("2001-01"), 1, 72, 12, "period 12"),
        (np.datetime64("2001-01"), 3, 40, 4, "period 4"),
        (2001.0, 1 / 12, 72, 12, "period 12"),
        (np.datetime64("2001-01-01"), 1, 1_461, 365.25, "Aggregate them to years"),
        (np.datetime64("2001-01-01T00"), 1, 240, 24, "daily cycle"),
    ],
)
def test_a_cycle_with_no_period_is_reported_with_its_cure(start, step, n, length, advice):
    steps = np.arange(n)
    times = None if start is None else start + step * steps
    x = rising(n) + 2 * np.sin(2 * np.pi * steps / length)
    assert advice in message_of(quick(x, times), "seasonal_cycle")
    assert "seasonal_cycle" not in codes(quick(x, times, period=round(length)))
    assert "seasonal_cycle" not in codes(quick(noise(n, rho=0.6), times))


def test_a_slope_that_ties_pin_at_zero_is_reported():
    assert "slope_pinned_by_ties" in codes(quick([0] * 9 + [1, 2, 3]))
    assert "slope_pinned_by_ties" not in codes(quick([0, 0, 1, 1, 2, 2]))
    assert "slope_pinned_by_ties" not in codes(quick([0] * 9 + [1, 2, 3], slope=False))


@pytest.mark.parametrize(
    "marker", [-99.9, -999, -9_999, -999.9, -999.99, -32_768, -99_999, 1e20, 9.969209968386869e36]
)
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_number_that_looks_like_a_missing_marker_is_tested_and_reported(marker, dtype):
    result = quick(np.array([*rising(20), marker], dtype))
    assert (result.n, result.n_missing) == (21, 0)
    assert f"{marker:.7g}" in message_of(result, "possible_missing_marker")


def test_such_a_number_among_its_like_is_a_measurement():
    assert "possible_missing_marker" not in codes(quick([-999, -990, -950, -800, -870, -700]))


def test_one_or_two_detections_show_no_cycle():
    dates = ["2001-01", "2001-04", "2001-07", "2001-10", "2002-01", "2002-04", "2002-08"]
    dates += ["2002-10", "2003-01", "2003-04", "2003-07", "2003-10"]
    for detected in ([6], [2, 10]):
        x = np.isin(np.arange(12), detected) + 1.0
        assert "seasonal_cycle" not in codes(quick(x, dates, censored=x == 1))


def test_a_trend_that_the_textbook_test_is_far_from_finding_is_reported():
    batch = trend_test_many(np.random.default_rng(0).normal(size=(3_000, 12)), slope=False)
    frame = batch.to_frame()
    expected = (frame.trend != "none") & (frame.mann_kendall_p_value > 0.2)
    assert frame.warnings.str.contains("textbook_finds_none").tolist() == expected.tolist()
    assert expected.any()


def test_a_random_walks_trend_is_doubted_and_a_steady_rise_is_not():
    shocks = np.random.default_rng(0).normal(size=(300, 60))
    walks = trend_test_many(shocks.cumsum(axis=1), slope=False)
    found = [result for result in walks if result.trend != "none"]
    doubted = [result for result in found if "may_be_random_walk" in codes(result)]
    assert len(doubted) > len(found) / 2
    assert all("may_be_random_walk" not in codes(r) for r in walks if r.trend == "none")
    assert "local test with order 1" in message_of(doubted[0], "may_be_random_walk")
    for steady in (shocks + np.linspace(0, 3, 60), (shocks + 2).cumsum(axis=1)):
        frame = trend_test_many(steady, slope=False).to_frame()
        assert not frame.warnings.str.contains("may_be_random_walk").any()


def test_following_a_warnings_cure_ends_the_warning():
    x = rising(72) + 2 * np.sin(np.pi * np.arange(72) / 6)
    cases = [
        (x, {"times": np.datetime64("2001-01") + np.arange(72)}, "seasonal_cycle"),
        (noise(300, rho=0.5), {"method": "classical"}, "strong_autocorrelation"),
        (rising(40), {"alpha": 0.001}, "cannot_reach_alpha"),
        (x, {"censored": np.arange(72) % 3 == 0}, "slope_withheld"),
    ]
    for values, options, code in cases:
        ((cure,),) = [w.cures for w in quick(values, **options).warnings if w.code == code]
        assert code not in codes(quick(values, **(options | cure)))
