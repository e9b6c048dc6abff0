"""What the regional test makes of its sites. Its numbers are checked in tests/methods."""

import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, codes, message_of, noise, quick, refused, rising

from monotrend import trend_test_file, trend_test_regional

YEARS = np.arange(1991, 2021)
SITES = {name: rising(30, seed) + 10 * seed + 5 for seed, name in enumerate("abcd")}
MONTHS = pd.date_range("2001", periods=72, freq="MS")


def regional(series, times=None, **options):
    return trend_test_regional(series, times, **(QUICK | options))


def test_each_site_has_the_figures_that_it_has_alone():
    result = regional(SITES, YEARS, scale="log")
    assert (result.test, result.n, result.trend) == ("regional", 30, "increasing")
    for group, (name, x) in zip(result.groups, SITES.items(), strict=True):
        alone = quick(x, YEARS, scale="log")
        expected = name, 30, alone.mann_kendall.s, alone.mann_kendall.tau_a, alone.slope.estimate
        assert tuple(vars(group).values()) == expected
    assert "mean ranks of 4 sites" in result.summary
    assert "homogeneity" in repr(result)


def test_sites_are_lined_up_by_time_and_not_by_position():
    padded = SITES | {"d": np.where(YEARS < 2011, np.nan, SITES["d"])}
    own = {name: pd.Series(x, YEARS).dropna()[::-1] for name, x in padded.items()}
    one, other = regional(padded, YEARS), regional(own)
    assert (one.statistic, one.slope, one.groups) == (other.statistic, other.slope, other.groups)


def test_a_sites_level_and_unit_do_not_move_p():
    assert regional(SITES | {"a": 1e6 + 500 * SITES["a"]}).p_value == regional(SITES).p_value


@pytest.mark.parametrize("empty", [[], [np.nan] * 30, [1, 2] + [None] * 28], ids=len)
def test_a_site_with_under_three_values_is_left_out_and_named(empty):
    result = regional(SITES | {"dry": empty}, YEARS)
    assert result.statistic == regional(SITES, YEARS).statistic
    assert "'dry'" in message_of(result, "sites_left_out")


def test_constant_sites_are_a_result():
    result = regional({"a": [1] * 9, "b": [2] * 9})
    assert (result.p_value, result.slope.estimate, result.homogeneity) == (1, 0, None)
    assert codes(result) == ["constant_series"]


def test_groups_that_move_in_opposite_directions_are_reported():
    assert "opposite_trends" not in codes(regional(SITES))
    assert "sites rise" in message_of(regional(SITES | {"a": -SITES["a"]}), "opposite_trends")
    x = noise(72) + np.linspace(0, 20, 72) * np.where(np.arange(72) % 12 < 6, 1, -1)
    result = quick(x, MONTHS, period=12)
    assert "seasons rise" in message_of(result, "opposite_trends")
    assert [(g.name, g.s > 0) for g in result.groups[5:7]] == [("June", True), ("July", False)]


def test_a_region_with_a_yearly_cycle_is_found_to_have_one():
    sites = [rising(72, seed) + 3 * np.sin(np.arange(72) * np.pi / 6) for seed in range(3)]
    assert regional(sites, MONTHS, period="auto") == regional(sites, MONTHS, period=12)


def test_a_warning_about_several_sites_is_given_once():
    censored = {name: x == x.min() for name, x in SITES.items()}
    result = regional(SITES, censored=censored)
    assert "likewise at 3 others" in message_of(result, "non_detects")
    assert result.slope.approximate


def dated(shift, months=MONTHS):
    return pd.Series(noise(len(months), shift), months + pd.Timedelta(days=shift))


@pytest.mark.parametrize(
    ("series", "options", "code", "naming"),
    [
        ({"a": SITES["a"]}, {}, "too_few_series", "1 such site"),
        ({"a": dated(0), "b": dated(3)}, {}, "unshared_times", "no times in common.*aggregate"),
        ({"a": dated(0, MONTHS[:9]), "b": dated(0, MONTHS[9:])}, {}, "unshared_times", "in common"),
        ({"a": dated(0), "b": dated(3), "c": dated(0, MONTHS[:5])}, {}, "unshared_times", "Most"),
        ({"a": SITES["a"], "b": SITES["b"][1:]}, {}, "invalid_times", "29 values without times"),
        (SITES | {"e": ["x"] * 30}, {}, "invalid_values", "Site 'e'"),
        (SITES | {"e": -SITES["a"]}, {"scale": "log"}, "invalid_scale", "Site 'e'"),
        (SITES, {"order": 2}, "conflicting_options", "local"),
        (SITES, {"covariate": noise(30)}, "conflicting_options", "covariate"),
        (
            SITES,
            {"non_detects": "pairwise", "censored": {"a": YEARS < 1995}},
            "conflicting_options",
            "recensor",
        ),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_sites_that_cannot_be_tested_together_are_refused(series, options, code, naming):
    with refused(code, naming):
        regional(series, **options)


def test_a_files_sites_give_the_librarys_answer(tmp_path):
    path = tmp_path / "sites.csv"
    frame = pd.DataFrame(SITES).assign(year=YEARS)
    frame.melt("year", var_name="site").to_csv(path, index=False)
    result = trend_test_file(path, by="site", regional=True, **QUICK)
    assert (result.statistic, result.n) == (pytest.approx(regional(SITES, YEARS).statistic), 30)
    frame[["year", "a"]].to_csv(path, index=False)
    with refused("too_few_series", "--by"):
        trend_test_file(path, regional=True)


def test_a_slope_that_the_test_rejects_has_no_interval_and_a_warning():
    t = np.arange(60)
    sites = noise(540).reshape(9, 60) + t * 0.1
    sites[0] -= 0.2 * t
    for site in range(1, 9):  # one falling site is sampled four times as often as the rising ones
        sites[site, t % 4 != site % 4] = np.nan
    result = regional(sites)
    assert result.slope.estimate < 0 < result.statistic
    assert (result.slope.low, result.slope.high) == (None, None)
    assert ("uneven_sites" in codes(result), "open_interval" in codes(result)) == (True, False)
    assert "uneven_sites" not in codes(regional(sites[1:])) + codes(regional(SITES, interval=False))
