import json
import pickle
from datetime import date
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from naive import change_point as naive
from recorded_answers import FURTHER
from trend_cases import noise

from monotrend import ChangePointResult, InputError, change_point_test

NILE = pd.read_csv(Path(__file__).parents[2] / "examples" / "nile.csv", index_col=0).iloc[:, 0]


def quick(values, times=None, **options):
    return change_point_test(values, times, **({"source": "live", "permutations": 999} | options))


def stepped(n=40, at=25, size=5.0, seed=0):
    return noise(n, seed) + size * (np.arange(n) >= at)


def codes(result):
    return [caution.code for caution in result.warnings]


def test_the_nile_fell_by_260_after_1898():
    result = change_point_test(NILE)
    assert isinstance(result, ChangePointResult)
    assert result.statistic == pytest.approx(-3.51442, abs=5e-6)
    assert (result.change, result.last_before, result.first_after) == ("fall", 1898, 1899)
    assert (result.n_before, result.shift, result.better_fit) == (28, -260, "step")
    assert result.level_after - result.level_before == -260
    assert (result.pettitt.u, result.pettitt.p_value) == pytest.approx(naive.pettitt(list(NILE)))
    assert result.p_value < 0.001
    assert result.summary.startswith("Fall in level detected after 1898 (p ")
    assert result.summary.endswith("The shift is -260. A step fits better than a steady trend.")


@pytest.mark.parametrize("case", FURTHER["change_point"], ids=lambda case: len(case["values"]))
def test_the_result_has_the_reference_figures(case):
    result = quick(case["values"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-12)
    assert result.n_before == case["n_before"]
    assert result.shift == pytest.approx(naive.shift(case["values"]))
    e = np.array(naive.residuals(case["values"]))
    assert result.lag1_autocorrelation == pytest.approx(e[1:] @ e[:-1] / (e @ e))


@pytest.mark.parametrize("method", ["robust", "classical"])
@pytest.mark.parametrize("values", [[1, 1, 2, 5, 5, 5], [4, 9, 9, 1, 2, 1]])
def test_with_ties_each_p_value_is_the_share_of_all_orderings(values, method):
    t = naive.statistic(values, method)
    statistic_of = {row: naive.statistic(row, method) for row in {*permutations(values)}}
    draws, slack = np.array([*statistic_of.values()]), 1e-9 * max(1, abs(t))
    reach = {
        "two-sided": np.abs(draws) >= abs(t) - slack,
        "increasing": draws >= t - slack,
        "decreasing": draws <= t + slack,
    }
    for alternative, hits in reach.items():
        result = change_point_test(values, method=method, alternative=alternative)
        assert (result.null.source, result.null.ties) == ("enumerated", "conditioned")
        assert result.p_value == pytest.approx(hits.mean())


def test_a_one_sided_test_finds_only_its_own_direction():
    rise, fall = (quick(stepped(), alternative=side) for side in ("increasing", "decreasing"))
    assert (rise.change, fall.change) == ("rise", "none")
    assert fall.p_value > 0.99
    assert fall.summary.startswith("No fall in level detected (one-sided p")
    assert "textbook_disagrees" not in codes(fall)


def test_a_steady_trend_is_told_from_a_step():
    assert quick(np.arange(60) + 5 * noise(60)).better_fit == "steady"
    assert quick(stepped()).better_fit == "step"
    assert quick([0] * 12 + [1] * 12).better_fit == "step"
    assert quick(noise(300)).better_fit == "unclear"


def test_the_better_fit_is_the_one_whose_squares_are_smaller_by_a_tenth():
    rows = [(noise(25, seed) + np.linspace(0, seed % 5, 25)).tolist() for seed in range(40)]
    expected = [naive.better_fit(x) for x in rows]
    assert [quick(x).better_fit for x in rows] == expected
    assert set(expected) == {"step", "steady", "unclear"}


@pytest.mark.parametrize("n", [3, 30])
def test_a_constant_series_is_a_result(n):
    result = change_point_test([2.5] * n)
    assert (result.change, result.statistic, result.p_value, result.shift) == ("none", 0, 1, 0)
    assert (result.pettitt.p_value, result.better_fit) == (1, "unclear")
    assert codes(result) == ["constant_series"]
    assert "likeliest" not in repr(result)


@pytest.mark.parametrize(("order", "n_before", "shift"), [(1, 1, 4), (-1, 19, -4)])
def test_a_shift_at_either_end_is_a_result_with_the_chance_of_that_place(order, n_before, shift):
    result = change_point_test(([1] + [5] * 19)[::order])
    assert (result.n_before, result.shift, result.change) == (n_before, shift, "none")
    assert result.p_value == pytest.approx(2 / 20, abs=4 * result.null.standard_error)
    assert "cannot_reach_alpha" in codes(result)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (None, (2, 4)),
        (range(2001, 2008), (2003, 2005)),
        (np.arange(7) / 4 + 0.1, (0.6, 1.1)),
        ([2**60 + i for i in range(7)], (2**60 + 2, 2**60 + 4)),
        ([date(2020, month, 1) for month in range(1, 8)], ("2020-03-01", "2020-05-01")),
        (pd.date_range("2020", periods=7, freq="6h"), ("2020-01-01T12:00", "2020-01-02T00:00")),
        (
            pd.date_range("2020", periods=7, freq="h", tz="America/St_Johns"),
            ("2020-01-01T02:00-03:30", "2020-01-01T04:00-03:30"),
        ),
    ],
)
def test_the_times_of_a_shift_are_those_given_on_either_side_of_a_gap(times, expected):
    result = quick([1, 3, 2, None, 8, 7, 9], times)
    assert (result.last_before, result.first_after) == expected
    assert (result.n, result.n_missing, result.n_before) == (6, 1, 3)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()


def test_values_are_put_in_order_of_time():
    values, order = stepped(), np.random.default_rng(1).permutation(40)
    assert quick(values[order], order) == quick(values, range(40))


def test_on_the_log_scale_the_shift_is_a_ratio_and_p_is_the_same():
    values = np.exp(stepped())
    linear, log = quick(values), quick(values, scale="log")
    assert log.p_value == linear.p_value
    assert log.shift == pytest.approx(naive.shift(np.log(values).tolist()))
    assert log.level_after / log.level_before == pytest.approx(np.exp(log.shift))
    assert f"The shift is +{100 * np.expm1(log.shift):,.0f}%." in log.summary


def test_values_under_the_highest_limit_tie_and_make_the_shift_approximate():
    values = stepped() + 10
    limit, censored = np.sort(values)[5], values == np.sort(values)[5]
    result = quick(values, censored=censored)
    assert result.statistic == pytest.approx(naive.statistic(np.maximum(values, limit).tolist()))
    assert result.shift == pytest.approx(naive.shift(np.maximum(values, limit).tolist()))
    assert "The shift is about +" in result.summary
    assert codes(result) == ["non_detects"]
    assert "pairwise" not in result.warnings[0].message


def test_a_shift_among_many_non_detects_has_no_size():
    values = np.maximum(stepped(), 1)
    result = quick(values, censored=values == 1)
    assert (result.change, result.shift, result.level_before) == ("rise", None, None)
    assert codes(result) == ["non_detects", "shift_withheld"]
    assert "The shift is" not in repr(result)


def test_values_near_the_largest_float_give_a_shift_or_say_that_it_is_too_large():
    assert quick([-1.7e308, -1.6e308, -1.5e308, 1e307, 0, 2e307]).shift == pytest.approx(1.7e308)
    with pytest.raises(InputError, match="too large for a float"):
        quick([-1.7e308] * 3 + [1.7e308] * 3)


def test_a_yearly_cycle_is_pointed_out_with_a_cure_that_this_test_takes():
    values = 3 * np.sin(np.arange(96) * np.pi / 6) + noise(96)
    result = quick(values, pd.date_range("2001", periods=96, freq="MS"))
    (caution,) = [c for c in result.warnings if c.code == "seasonal_cycle"]
    assert caution.cures == ({"aggregate": "year"},)


def test_persistence_misleads_the_textbook_test_and_both_methods_say_so():
    walks = [noise(100, seed).cumsum() for seed in range(40)]
    robust = [quick(walk) for walk in walks]
    assert sum("textbook_disagrees" in codes(result) for result in robust) > 20
    assert sum("strong_autocorrelation" in codes(result) for result in robust) > 20
    assert all("strong_autocorrelation" in codes(quick(w, method="classical")) for w in walks)


def test_a_shift_of_zero_between_mostly_equal_values_is_explained():
    result = quick([0] * 60 + [0, 0, 1] * 20)
    assert (result.change, result.shift) == ("rise", 0)
    assert "shift_pinned_by_ties" in codes(result)


def test_what_was_done_to_the_input_is_said():
    assert "merged_times" in codes(quick(stepped(), np.arange(40) // 2))


@pytest.mark.parametrize(
    ("options", "code", "cause"),
    [
        ({"period": 12}, "conflicting_options", "no seasonal form"),
        ({"period": "auto"}, "conflicting_options", "Leave period out"),
        ({"order": 2}, "conflicting_options", "no local form"),
        ({"covariate": np.arange(40)}, "conflicting_options", "takes no covariate"),
        ({"non_detects": "pairwise"}, "conflicting_options", "highest detection limit"),
        ({"per": "decade"}, "conflicting_options", "no slope"),
        ({"method": "romano-tirlea"}, "conflicting_options", "has no change-point test"),
        ({"method": "classical", "bandwidth": 3}, "conflicting_options", "no bandwidth"),
        ({"alfa": 0.1}, "unknown_field", "no option 'alfa'"),
        ({"bandwidth": 39}, "invalid_bandwidth", "at most 38"),
        ({"scale": "log"}, "invalid_scale", "positive values"),
        ({"source": "table", "bandwidth": 2}, "no_table", "change-point robust test"),
    ],
)
def test_an_option_that_makes_no_sense_is_refused_with_its_reason(options, code, cause):
    with pytest.raises(InputError, match=cause) as raised:
        change_point_test(stepped(), **options)
    assert raised.value.code == code


def test_a_result_survives_pickling_and_shows_itself_in_a_notebook():
    result = quick(NILE)
    assert pickle.loads(pickle.dumps(result)) == result
    assert "between 1898 and 1899, with 28 before and 72 after" in result._repr_html_()


def test_the_niles_p_comes_from_a_shipped_table_and_agrees_with_permuting_its_own_ranks():
    result = change_point_test(NILE)
    assert (result.null.source, result.null.permutations) == ("table", 1_000_000)
    live = change_point_test(NILE, source="live", permutations=200_000)
    assert abs(result.p_value - live.p_value) < 4 * live.null.standard_error
