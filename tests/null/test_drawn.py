"""Enumerated and sampled nulls against the oracle's enumeration."""

from math import sqrt

import naive
import numpy as np
import pytest
from trend_cases import ALTERNATIVES, analysis, every_test, noise, without_tables

from monotrend import trend_test
from monotrend.null.drawn import DrawnNull


@every_test
@pytest.mark.parametrize("x", [[2, 5, 1, 3, 4], [0, 1, 0, 0, 2, 2]], ids=["untied", "tied"])
def test_enumerated_p_values_are_the_oracles(options, x):
    given, seasons = dict(options), None
    if given.pop("period", None):
        x = [*x, 7, None, 1, 6, 0]
        seasons = [i % 4 for i, value in enumerate(x) if value is not None]
    present = [value for value in x if value is not None]
    draws = naive.null_draws(present, seasons, **given)
    observed = naive.statistic(present, seasons=seasons, **given)
    for alternative in ALTERNATIVES:
        result = trend_test(x, alternative=alternative, slope=False, **options)
        assert result.p_value == naive.hits(draws, observed, alternative) / len(draws)
        assert (result.null.source, result.null.permutations) == ("enumerated", len(draws))


@every_test
def test_sampled_p_values_are_within_their_standard_error_of_enumerated_ones(options):
    x = [1, 0, 2, 0, 3, 1, 5, 3]
    if "period" in options:
        x = [*x, 0, 4, 1, 1, 2, 0, 6, 2]
    nulls, options = without_tables(), {**options, "source": "live"}
    for alternative in ALTERNATIVES:
        exact, live = (
            analysis(
                x, nulls=nulls, alternative=alternative, permutations=count, slope=False, **options
            ).run()
            for count in (400_000, 20_000)
        )
        p = exact.p_value
        assert (exact.null.source, live.null.source) == ("enumerated", "live")
        assert abs(live.p_value - p) <= 4 * sqrt(p * (1 - p) / 20_000) + 1 / 20_000
        assert live.null.standard_error == sqrt(live.p_value * (1 - live.p_value) / 20_000)


def test_a_sampled_p_value_counts_the_observed_ordering_and_is_a_bound_without_hits():
    null = DrawnNull(np.array([-3.0, -1.0, 0.0, 1.0, 1.0, 2.0, 2.0]), enumerated=False)
    assert [null.p_value(1, side) for side in ALTERNATIVES] == [7 / 8, 5 / 8, 6 / 8]
    assert [null.p_value(3, side) for side in ALTERNATIVES] == [2 / 8, 1 / 8, 1]
    assert [null.report(3, side).p_is_bound for side in ALTERNATIVES] == [False, True, False]


@pytest.mark.parametrize("atom", [0.0, 0.25, 1.0, 4e6])
def test_a_draw_within_a_billionth_of_the_statistic_reaches_it(atom):
    null = DrawnNull(np.array([-9e9, atom, atom, 9e9]), enumerated=True)
    slack = 1e-9 * max(1, atom)
    assert null.p_value(atom + 0.9 * slack, "increasing") == 3 / 4
    assert null.p_value(atom + 1.1 * slack, "increasing") == 1 / 4
    assert null.p_value(atom - 0.9 * slack, "decreasing") == 3 / 4
    assert null.p_value(atom - 1.1 * slack, "decreasing") == 1 / 4
    assert null.p_value(-atom - 0.9 * slack) == 1
    assert null.p_value(-atom - 1.1 * slack) == 2 / 4


def test_a_long_series_is_sampled_live_and_gets_the_same_answer_each_time():
    first, second = (analysis(noise(1_237), nulls=without_tables()).run() for _ in range(2))
    assert (first.null.source, first.null.permutations) == ("live", 9_999)
    assert first == second
