"""The older variants of the test give the figures of R's packages and of pyMannKendall."""

import tracemalloc
from dataclasses import astuple
from itertools import pairwise

import numpy as np
import pymannkendall as mk
import pytest
from naive import comparisons as naive
from recorded_answers import RECORDED_NAMES, each_peer_case, floats
from scipy.stats import theilslopes

from monotrend.methods.comparisons import corrections, hirsch_slack, partial

PYMANNKENDALL = {
    "hamed-rao": mk.hamed_rao_modification_test,
    "yue-wang": mk.yue_wang_modification_test,
    "prewhitening": mk.pre_whitening_modification_test,
    "trend-free-prewhitening": mk.trend_free_pre_whitening_modification_test,
}
MODIFIEDMK = {
    "mmkh": ("hamed-rao", "Corrected Zc", "new P-value", "new.variance"),
    "mmky": ("yue-wang", "Corrected Zc", "new P-value", "new.variance"),
    "pwmk": ("prewhitening", "Z-Value", "P-value", "Var(S)"),
    "tfpwmk": ("trend-free-prewhitening", "Z-Value", "P-value", "Var(S)"),
}


def corrected(x):
    return corrections(x, theilslopes(x).slope)


def assert_undefined(comparison, words):
    assert astuple(comparison)[:3] == (None, None, None)
    assert words in comparison.reason


def assert_scores_are(comparison, scores):
    assert (comparison.z, comparison.variance) == pytest.approx((naive.z(*scores), scores[1]))


@pytest.mark.parametrize("name", PYMANNKENDALL)
@pytest.mark.parametrize("n", [9, 24, 45])
def test_the_corrections_are_their_formulas(name, n):
    # These have an even count of pairs, so the slope ties no two detrended values by rounding.
    x = np.random.default_rng(n).normal(size=n).cumsum()
    assert_scores_are(corrected(x)[name], getattr(naive, name.replace("-", "_"))(x.tolist()))


@each_peer_case(*MODIFIEDMK)
def test_the_corrections_are_modifiedmks_with_gaps_and_ties_too(case):
    name, *fields = MODIFIEDMK[case["name"].split("/")[0]]
    x = floats(case["input"]["x"])
    *numbers, reason = astuple(corrected(x[~np.isnan(x)])[name])
    assert numbers == pytest.approx([case["output"][field] for field in fields], rel=1e-9, abs=0)
    assert reason is None


@each_peer_case(*(f"{name}/gaps" for name in RECORDED_NAMES))
def test_with_gaps_pymannkendall_differs_only_in_taking_its_slope_before_closing_them(case):
    x, theirs = floats(case["input"]["x"]), case["output"]
    (t,) = np.nonzero(~np.isnan(x))
    ours = corrections(x[t], theilslopes(x[t], t).slope)[RECORDED_NAMES[case["name"].split("/")[0]]]
    assert (ours.z, ours.variance) == pytest.approx((theirs["z"], theirs["var_s"]), rel=1e-9)


@pytest.mark.parametrize("decimals", [0, 12])
@pytest.mark.parametrize("n", [8, 31, 200])
def test_the_corrections_are_pymannkendalls(n, decimals):
    x = np.round(np.random.default_rng(n).normal(size=n).cumsum(), decimals)
    for name, ours in corrected(x).items():
        theirs = PYMANNKENDALL[name](x)
        assert astuple(ours)[:3] == pytest.approx((theirs.z, theirs.p, theirs.var_s)), name


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_negative_hamed_rao_variance_is_a_reason_and_not_a_nan():
    rows = np.random.default_rng(0).normal(size=(300, 30))
    failed = [x for x in rows if corrected(x)["hamed-rao"].reason]
    assert failed
    for x in failed:
        assert mk.hamed_rao_modification_test(x).var_s < 0
        assert_undefined(corrected(x)["hamed-rao"], "negative")


@pytest.mark.filterwarnings("error")
def test_constant_and_straight_series_have_no_autocorrelation_to_correct_for():
    for comparison in corrections(np.full(12, 0.1), 0.0).values():
        assert_undefined(comparison, "constant")
    found = corrected(3 + 0.1 * np.arange(20))
    assert found.pop("prewhitening").z > 5
    for comparison in found.values():
        assert_undefined(comparison, "straight line")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_the_corrections_do_not_depend_on_the_unit(scale):
    x = np.random.default_rng(1).normal(size=40)
    assert corrected(x * scale) == corrected(x)


@each_peer_case("rkt-regional/plain", "rkt-regional/ties", "rkt-regional/gaps", "rkt-seasonal")
def test_hirsch_slack_is_rkts(case):
    given, theirs = case["input"], case["output"]
    table = floats(given["X"]) if "X" in given else floats(given["x"]).reshape(-1, given["period"])
    ours = hirsch_slack(table.T)
    assert (ours.p_value, ours.variance) == pytest.approx(
        (theirs["sl.corrected"], theirs["varS.corrected"]), rel=1e-9
    )
    assert np.sign(ours.z) == np.sign(theirs["S"])


def test_hirsch_slack_adds_up_the_covariances_of_many_blocks():
    generator = np.random.default_rng(2)
    table = np.round(generator.normal(size=(150, 11)) / 9 + np.arange(11))
    table[generator.random(table.shape) < 0.05] = np.nan
    assert_scores_are(hirsch_slack(table), naive.hirsch_slack(table.tolist()))


def test_hirsch_slack_says_why_it_has_no_answer():
    table = np.random.default_rng(3).normal(size=(3, 10))
    assert hirsch_slack(table).reason is None
    assert_undefined(hirsch_slack(np.array([table[0], -table[0]])), "zero")
    table[:, 4] = np.nan
    assert_undefined(hirsch_slack(table), "this record has 9")
    assert_undefined(hirsch_slack(np.zeros((2, 100_000))), "too long")


def test_hirsch_slack_needs_memory_for_the_values_and_not_for_their_pairs():
    table = np.random.default_rng(4).normal(size=(200, 300))
    tracemalloc.start()
    hirsch_slack(table)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3 * table.nbytes


@each_peer_case("rkt-covariable")
def test_the_partial_test_is_rkts(case):
    given = {name.lower(): np.atleast_2d(floats(v).T) for name, v in case["input"].items()}
    present = ~np.isnan(given["x"])
    edges = np.concatenate([[0], present.sum(axis=1).cumsum()])
    ours, theirs = partial(given["x"][present], given["z"][present], edges), case["output"]
    assert (ours.p_value, ours.variance) == pytest.approx(
        (theirs["partial.sl"], theirs["partial.varS"]), rel=1e-9
    )


@pytest.mark.parametrize("edges", [[0, 300], [0, 1, 1, 9, 200, 300]])
def test_the_partial_test_counts_pairs_tied_in_either_variable(edges):
    x, w = np.round(np.random.default_rng(5).normal(size=(2, 300)).cumsum(axis=0))
    blocks = [(x[a:b].tolist(), w[a:b].tolist()) for a, b in pairwise(edges)]
    assert_scores_are(partial(x, w, np.array(edges)), naive.partial(blocks))


@pytest.mark.filterwarnings("error")
def test_the_partial_test_says_why_it_has_no_answer():
    x, whole = np.random.default_rng(6).normal(size=20), np.array([0, 20])
    for values, covariate in (x, np.exp(x)), (x, -x), (x, 0 * x), (0 * x, x):
        assert_undefined(partial(values, covariate, whole), "nothing is left")
    assert_undefined(partial(x, x, np.arange(21)), "two values")
