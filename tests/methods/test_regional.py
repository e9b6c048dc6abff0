"""The regional test, groups and homogeneity, against the oracle, R's rkt and EnvStats."""

import naive
import numpy as np
import pytest
from naive import groups, regional
from recorded_answers import FURTHER, each_peer_case, floats
from trend_cases import QUICK, SEASONAL_METHODS, noise, quick

from monotrend import trend_test, trend_test_regional


def region(seed, n=24, sites=4, decimals=1, gaps=0.15):
    generator = np.random.default_rng(seed)
    x = noise(n, seed, 0.4) + generator.normal(size=(sites, n)) + np.linspace(0, seed % 3 - 1, n)
    x = np.round(x * generator.uniform(0.5, 3, (sites, 1)), decimals)
    return np.where(generator.random(x.shape) < gaps, np.nan, x)


def assert_groups_are(result, records, per=1):
    """Each record is a group's values, their times and their seasons."""
    assert len(result.groups) == len(records)
    for group, (x, t, seasons) in zip(result.groups, records, strict=True):
        found = {"n": group.n, "s": group.s, "tau_a": group.tau_a, "slope": group.slope / per}
        assert found == pytest.approx(groups.figures(x, t, seasons))
    expected = groups.homogeneity([(x, seasons) for x, _, seasons in records])
    assert {name: getattr(result.homogeneity, name) for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("case", FURTHER["regional"])
def test_the_statistic_is_the_recorded_one(case):
    result = trend_test_regional(floats(case["sites"]), **QUICK)
    assert result.test == "regional"
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-9)


@pytest.mark.parametrize("method", SEASONAL_METHODS)
@pytest.mark.parametrize("period", [None, 3])
@pytest.mark.parametrize("seed", range(6))
def test_the_statistic_slope_and_textbook_figures_are_the_oracles(method, period, seed):
    x = region(seed, 21 + seed, decimals=(0, 1, 9)[seed % 3], gaps=0.2 * (seed % 2))
    x[:, 5] = np.nan if seed > 3 else x[:, 5]
    result = trend_test_regional(x, method=method, period=period, **QUICK)
    sites, seasons = x.tolist(), [i % (period or 1) for i in range(x.shape[1])]
    assert result.statistic == pytest.approx(regional.statistic(sites, seasons, method=method))
    slope = regional.pooled_slope(sites, None, seasons)
    assert result.slope.estimate == pytest.approx((period or 1) * slope)
    textbook = regional.textbook(sites, seasons)
    assert {key: getattr(result.mann_kendall, key) for key in textbook} == pytest.approx(textbook)
    records = [(x, t, labels) for t, x, labels in regional.records(sites, seasons)]
    assert_groups_are(result, records, period or 1)


def test_the_p_value_is_that_of_all_orderings_of_the_times():
    sites = [[1, 3, 2, 5, 4, 6], [2, 2, None, 3, 1, 7], [5, 4, 6, None, 6, 8]]
    index = list(regional.index(sites).values())
    draws = naive.null_draws(index)
    share = naive.hits(draws, naive.statistic(index)) / len(draws)
    assert trend_test_regional(floats(sites)).p_value == pytest.approx(share)


def test_the_slope_follows_uneven_times():
    x, t = region(1), np.cumsum(1 + np.abs(noise(24, 7)))
    slope = trend_test_regional(x, t, **QUICK).slope.estimate
    assert slope == pytest.approx(regional.pooled_slope(x.tolist(), t.tolist()))


def test_a_site_with_two_values_changes_nothing():
    x, short = region(2), [[9.0, -9.0] + [np.nan] * 22]
    plain, more = (trend_test_regional(sites, **QUICK) for sites in (x, np.vstack([x, short])))
    assert (more.statistic, more.mann_kendall) == (plain.statistic, plain.mann_kendall)
    assert more.slope.estimate == plain.slope.estimate


def test_copies_of_one_site_are_no_more_evidence_than_that_site():
    x = noise(30, seed=4) + np.linspace(0, 1, 30)
    one, copies = trend_test(x), trend_test_regional(x + np.arange(8)[:, None])
    assert (copies.statistic, copies.p_value) == pytest.approx((one.statistic, one.p_value))
    ends = one.slope.low, one.slope.high
    assert (copies.slope.low, copies.slope.high) == pytest.approx(ends, abs=0.02 * np.ptp(ends))


@pytest.mark.parametrize("seed", range(4))
def test_the_interval_ends_where_the_test_of_the_residuals_starts_to_reject(seed):
    x = region(seed, 40, decimals=12)
    slope = trend_test_regional(x, method="classical").slope

    def trend(beta):
        return trend_test_regional(x - beta * np.arange(40), method="classical", slope=False).trend

    margin = 0.05 * (slope.high - slope.low)
    trials = slope.low - margin, slope.low + margin, slope.high - margin, slope.high + margin
    assert list(map(trend, trials)) == ["increasing", "none", "none", "decreasing"]


@each_peer_case("rkt-regional")
def test_the_textbook_figures_slope_and_hirsch_slack_test_are_rkts(case):
    result = trend_test_regional(floats(case["input"]["X"]).T, compare=True, **QUICK)
    ours, theirs = result.mann_kendall, case["output"]
    assert (ours.s, ours.variance, ours.p_value, ours.tau_a, result.slope.estimate) == (
        pytest.approx([theirs[name] for name in ("S", "varS", "sl", "tau", "B")])
    )
    if "sl.corrected" in theirs:
        corrected = result.comparisons["hirsch-slack"]
        assert (corrected.p_value, corrected.variance) == pytest.approx(
            (theirs["sl.corrected"], theirs["varS.corrected"])
        )


@each_peer_case("envstats-heterogeneity")
def test_the_seasons_figures_and_homogeneity_are_envstats(case):
    result, theirs = quick(case["input"]["x"], period=case["input"]["period"]), case["output"]
    assert [group.s for group in result.groups] == theirs["seasonal_S"]
    ours = result.homogeneity
    assert (ours.chi_square, ours.df, ours.p_value) == pytest.approx(
        (theirs["chisq_het"], theirs["df"], theirs["p_het"])
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_seasons_figures_are_the_oracles_with_a_constant_season_too(seed):
    (x,) = region(seed, 43, sites=1)
    x[1::4] = 2.5 if seed % 2 else x[1::4]
    times = [[i for i in range(first, 43, 4) if not np.isnan(x[i])] for first in range(4)]
    assert_groups_are(quick(x, period=4), [(x[t].tolist(), t, None) for t in times], per=4)
