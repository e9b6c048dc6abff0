"""`compare=True` gives the peers' figures, and leaves the verdict alone."""

import numpy as np
import pytest
from recorded_answers import RECORDED_NAMES, each_peer_case, floats
from trend_cases import quick, rising


@each_peer_case(*(f"{name}/{data}" for name in RECORDED_NAMES for data in ("plain", "ties")))
@pytest.mark.parametrize("step", [1, 0.25, 7])
def test_the_corrections_are_pymannkendalls_in_any_unit_of_time(case, step):
    x, theirs = case["input"]["x"], case["output"]
    found = quick(x, 1900 + step * np.arange(len(x)), compare=True).comparisons
    ours = found[RECORDED_NAMES[case["name"].split("/")[0]]]
    assert (ours.z, ours.variance) == pytest.approx((theirs["z"], theirs["var_s"]), rel=1e-9)
    assert ours.p_value == pytest.approx(theirs["p"], abs=1e-12)


@each_peer_case("mmky/gaps")
def test_gaps_are_closed_up_before_the_slope_is_taken_as_in_modifiedmk(case):
    ours = quick(case["input"]["x"], compare=True, slope=False).comparisons["yue-wang"]
    assert ours.variance == pytest.approx(case["output"]["new.variance"], rel=1e-9)


@each_peer_case("rkt-seasonal")
def test_the_seasonal_hirsch_slack_test_is_rkts(case):
    result = quick(case["input"]["x"], period=case["input"]["period"], compare=True)
    ours, theirs = result.comparisons["hirsch-slack"], case["output"]
    assert (ours.p_value, ours.variance) == pytest.approx(
        (theirs["sl.corrected"], theirs["varS.corrected"])
    )


@each_peer_case("envstats-hirsch-slack")
def test_without_gaps_the_hirsch_slack_test_is_envstats_too(case):
    result = quick(case["input"]["x"], period=case["input"]["period"], compare=True)
    ours, theirs = result.comparisons["hirsch-slack"], case["output"]
    assert (ours.z, ours.p_value) == pytest.approx((theirs["z"], theirs["p"]))


def test_hirsch_slack_keeps_its_cycles_when_the_first_values_are_missing():
    x = rising(48)
    x[:2] = np.nan
    signs = np.nan_to_num(np.sign(x.reshape(12, 1, 4) - x.reshape(12, 4))).sum(axis=2)
    variance = ((signs**2).sum() / 2 + (signs.sum(axis=1) ** 2).sum()) / 3
    quarters = np.datetime64("2000-01") + 3 * np.arange(48)
    for result in (
        quick(x, period=4, compare=True),
        quick(x[2:], quarters[2:], period=4, compare=True),
    ):
        assert result.comparisons["hirsch-slack"].variance == pytest.approx(variance)


@each_peer_case("rkt-covariable")
def test_the_partial_test_is_rkts(case):
    given = {name.lower(): floats(values) for name, values in case["input"].items()}
    period = given["x"].shape[1] if given["x"].ndim == 2 else None
    result = quick(given["x"].ravel(), covariate=given["z"].ravel(), period=period, compare=True)
    ours, theirs = result.comparisons["partial"], case["output"]
    assert (ours.p_value, ours.variance) == pytest.approx(
        (theirs["partial.sl"], theirs["partial.varS"])
    )


@pytest.mark.parametrize("options", [{}, {"period": 4}, {"covariate": rising(48, seed=1)}])
def test_comparing_changes_no_figure_of_the_test_itself(options):
    plain, compared = (quick(rising(48), compare=flag, **options) for flag in (False, True))
    for field in "trend", "p_value", "statistic", "slope", "mann_kendall":
        assert getattr(plain, field) == getattr(compared, field)
    assert compared.comparisons
    assert not plain.comparisons
