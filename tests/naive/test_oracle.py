"""The oracle itself gives the answers that were computed elsewhere."""

import math

import pytest
from recorded_answers import FURTHER, each_peer_case

import naive
from naive import covariate, groups, pairwise, regional, warning_rules


@pytest.mark.parametrize("case", FURTHER["pairwise"])
def test_the_pairwise_statistic_is_the_recorded_one(case):
    given = case["values"], case["censored"]
    assert pairwise.kendall_s(*given) == case["s"]
    assert pairwise.statistic(*given) == pytest.approx(case["statistic"], rel=1e-9)


@each_peer_case("cenken")
def test_the_zero_range_is_the_recorded_one_and_holds_nadas_slope(case):
    x, censored, t = (case["input"][name] for name in ("x", "censored", "t"))
    low, high = pairwise.zero_range(x, censored, t)
    assert [low, high] == pytest.approx(case["not_from_peer"]["zero_range"], abs=1e-11)
    assert low <= case["output"]["slope"] <= high
    tau = pairwise.kendall_s(x, censored) / math.comb(len(x), 2)
    assert tau == pytest.approx(case["output"]["tau"])


def test_without_non_detects_the_middle_of_the_zero_range_is_sens_slope():
    x = [3, 1, 4, 1, 5, 9, 2, 6, 5]
    assert sum(pairwise.zero_range(x, [False] * 9)) / 2 == naive.sens_slope(x)


def test_the_zero_range_has_no_upper_end_if_every_non_detect_precedes_the_one_detection():
    assert pairwise.zero_range([1, 1, 5], [True, True, False]) == (4, None)


@pytest.mark.parametrize("case", FURTHER["regional"])
def test_the_regional_index_and_statistic_are_the_recorded_ones(case):
    assert list(regional.index(case["sites"]).values()) == pytest.approx(case["index"], abs=1e-11)
    assert regional.statistic(case["sites"]) == pytest.approx(case["statistic"], rel=1e-9)


@each_peer_case("rkt-regional")
def test_the_pooled_slope_and_regional_kendall_test_are_rkts(case):
    sites, theirs = list(zip(*case["input"]["X"], strict=True)), case["output"]
    ours = regional.textbook(sites)
    assert (ours["s"], ours["variance"], ours["p_value"], regional.pooled_slope(sites)) == (
        pytest.approx([theirs[name] for name in ("S", "varS", "sl", "B")])
    )


@pytest.mark.parametrize("case", FURTHER["covariate"])
def test_the_covariates_figures_are_the_recorded_ones(case):
    x, w = case["values"], case["covariate"]
    found = covariate.kappa(x, w), covariate.statistic(x, w), covariate.slope(x, w)
    assert found == pytest.approx((case["kappa"], case["statistic"], case["slope"]), rel=1e-9)


@each_peer_case("envstats-heterogeneity")
def test_homogeneity_is_envstats(case):
    x, period, theirs = case["input"]["x"], case["input"]["period"], case["output"]
    seasons = [([v for v in x[first::period] if v is not None], None) for first in range(period)]
    assert list(groups.homogeneity(seasons).values()) == pytest.approx(
        [theirs["chisq_het"], theirs["df"], theirs["p_het"]]
    )


@pytest.mark.parametrize(("n", "point"), [(20, 32), (30, 35), (100, 40)])
def test_the_roughness_of_random_walks_has_its_stated_95_percent_point(n, point):
    assert warning_rules.roughness_of_walks(n) == pytest.approx(point, abs=1)
