"""The change-point statistics against their formulas, other packages and enumeration."""

from itertools import permutations

import numpy as np
import pytest
from naive import change_point as naive
from recorded_answers import FURTHER, each_peer_case
from trend_cases import noise
from uncompiled_kernels import uncompiled

from monotrend import InputError, null_distribution
from monotrend.limits import MAX_VALUES
from monotrend.methods import method_named
from monotrend.methods.change_point import pettitt_figures, splits
from monotrend.null import sampling
from monotrend.null.key import key_for
from monotrend.options import Options
from monotrend.ranks.layout import regular_layout
from monotrend.ranks.orderings import rank, untied

both_methods = pytest.mark.parametrize("method", ["robust", "classical"])


def ranked(*rows):
    return rank(np.array(rows, float), regular_layout(len(rows[0]), None))


def key(n, method="robust", **options):
    return key_for(n, Options(method=method, **options), "change-point")


def statistics(*rows, method="robust", **options):
    statistic = method_named(method).statistics["change-point"]
    return statistic(ranked(*rows), key(len(rows[0]), method, **options))[0].tolist()


@pytest.mark.parametrize("case", FURTHER["change_point"], ids=lambda case: len(case["values"]))
def test_the_product_and_the_oracle_both_give_the_reference_statistic(case):
    values, expected = case["values"], pytest.approx(case["statistic"], rel=1e-12)
    assert statistics(values)[0] == expected
    assert naive.statistic(values) == expected
    assert splits(ranked(values).scores)[0].item() == naive.split(values)[0] == case["n_before"]


@each_peer_case("pettitt/")
def test_the_textbook_figures_are_those_of_r_trend(case):
    values, peer = case["input"]["x"], case["output"]
    ranks, expected = ranked(values), pytest.approx((peer["U"], peer["p"]), rel=1e-12)
    figures = pettitt_figures(ranks)
    assert (figures.u, figures.p_value) == expected
    assert naive.pettitt(values) == expected
    assert splits(ranks.scores)[0].item() == peer["K"]


@both_methods
@pytest.mark.parametrize("n", [3, 4, 7, 12, 33, 70])
def test_the_statistic_is_its_formula_with_and_without_ties(method, n):
    rows = [noise(n, n, 0.7).tolist(), noise(n, n + 1).round().tolist(), [1] * n, [*range(n)]]
    rows += [[0] + [1] * (n - 1), [1] * (n - 1) + [0]]
    for bandwidth in [None, n - 2] if method == "robust" else [None]:
        expected = [naive.statistic(row, method, bandwidth) for row in rows]
        found = statistics(*rows, method=method, bandwidth=bandwidth)
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-12)


@both_methods
def test_uncompiled_kernels_give_the_same_statistic(method):
    rows = noise(40).tolist(), noise(40, 1).round().tolist()
    compiled = statistics(*rows, method=method)
    with uncompiled():
        assert statistics(*rows, method=method) == pytest.approx(compiled, rel=1e-12)


def test_of_several_equal_peaks_the_first_is_the_change_even_where_their_signs_differ():
    n_before, peaks = splits(ranked([0, 2, 2, 0], [2, 0, 0, 2], [0, 1, 1, 2], [1] * 4).scores)
    assert (n_before.tolist(), peaks.tolist()) == ([1, 1, 1, 1], [2, -2, 3, 0])


def test_the_sums_of_the_longest_series_do_not_overflow():
    n_before, peaks = splits(untied(regular_layout(MAX_VALUES, None)).scores)
    assert (n_before.item(), peaks.item()) == (MAX_VALUES // 2, MAX_VALUES**2 // 4)


@both_methods
@pytest.mark.parametrize("n", range(3, 9))
def test_without_ties_all_orderings_make_a_symmetric_null(method, n):
    draws = np.sort(sampling.enumerate_all([key(n, method)])[0])
    np.testing.assert_allclose(draws, -draws[::-1], rtol=1e-12)


@both_methods
def test_the_null_of_a_short_series_is_the_count_of_the_oracle_s_orderings(method):
    draws = np.array([naive.statistic(row, method) for row in permutations(range(5))])
    null = null_distribution(5, test="change-point", method=method)
    for t in draws:
        assert null.p_value(t) == np.mean(np.abs(draws) >= abs(t) - 1e-9)
        assert null.p_value(t, "increasing") == np.mean(draws >= t - 1e-9)


@both_methods
def test_a_very_long_series_is_permuted_since_the_trend_tests_limit_laws_do_not_apply(method):
    null = null_distribution(20_001, test="change-point", method=method, permutations=99)
    assert null.source == "live"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"test": "change-point", "period": 4}, "no seasonal form. Leave period out"),
        ({"test": "change-point", "order": 2}, "no local form. Leave order out"),
        ({"test": "change-point", "method": "romano-tirlea"}, "has no change-point test"),
        ({"test": "seasonal"}, "The seasonal test needs period"),
        ({"test": "change-point", "period": "auto"}, "period must be a whole number"),
        ({"test": "pettitt"}, "test must be one of"),
    ],
)
def test_options_that_do_not_suit_the_named_test_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        null_distribution(40, **options)
