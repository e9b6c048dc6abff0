"""Every statistic against the oracle."""

import math

import naive
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from trend_cases import METHODS, SEASONAL_METHODS, every_method, every_test, noise, tied_series

from monotrend.methods import method_named
from monotrend.null.key import key_for
from monotrend.options import check_options
from monotrend.ranks.layout import Layout
from monotrend.ranks.orderings import rank


def statistics(rows, seasons=None, **options):
    rows = np.array(rows, np.float64)
    n = rows.shape[1]
    if seasons is None and "period" in options:
        seasons = np.arange(n) % options["period"]
    layout = Layout(n, None if seasons is None else np.array(seasons))
    key = key_for(n, check_options(options))
    statistic = method_named(key.method).statistics[key.test]
    return statistic(rank(layout.by_season(rows), layout), key)[0].tolist()


def close_to(expected):
    # Under the floor of 1e-12, a rounding error in a sum that is truly 0 grows by a million.
    return pytest.approx(expected, rel=1e-9, abs=1e-9)


def bandwidths(method, n):
    return st.none() if method == "classical" else st.none() | st.integers(1, n - 2)


@every_method
@given(x=tied_series(3, 45), data=st.data())
def test_global_statistics_are_the_oracles(method, x, data):
    options = {"method": method, "bandwidth": data.draw(bandwidths(method, len(x)))}
    assert statistics([x], **options) == close_to([naive.statistic(x, **options)])


@every_method
@given(x=tied_series(3, 24), data=st.data())
def test_local_statistics_are_the_oracles(method, x, data):
    order = data.draw(st.integers(1, min(len(x) - 2, 7)))
    options = {
        "method": method,
        "order": order,
        "run_length": data.draw(st.integers(2, min(order + 1, 6))),
        "bandwidth": data.draw(bandwidths(method, len(x))),
    }
    assert statistics([x], **options) == close_to([naive.statistic(x, **options)])


@pytest.mark.parametrize("method", SEASONAL_METHODS)
@given(x=tied_series(6, 45), period=st.integers(2, 5), data=st.data())
def test_seasonal_statistics_with_gaps_are_the_oracles(method, x, period, data):
    strides = st.lists(st.sampled_from([1, 1, 2, 3]), min_size=len(x), max_size=len(x))
    seasons = (np.cumsum(data.draw(strides)) % period).tolist()
    assume(len(set(seasons)) < len(x))
    options = {"method": method, "bandwidth": data.draw(bandwidths(method, len(x)))}
    expected = naive.statistic(x, seasons=seasons, **options)
    assert statistics([x], seasons, period=period, **options) == close_to([expected])


@every_test
@pytest.mark.parametrize("n", [13, 129])
def test_rows_with_different_ties_go_through_the_kernels_together(options, n):
    rows = [np.round(noise(n, seed), decimals).tolist() for seed, decimals in enumerate((9, 0, 1))]
    given = dict(options)
    period = given.pop("period", 1)
    seasons = [i % period for i in range(n)]
    expected = [naive.statistic(row, seasons=seasons, **given) for row in rows]
    assert statistics(rows, **options) == close_to(expected)


@pytest.mark.parametrize("method", METHODS[:2])
def test_the_widest_bandwidth_on_a_long_series_is_the_oracles(method):
    x = np.round(noise(531, rho=0.5), 1).tolist()
    options = {"method": method, "bandwidth": 256}
    assert statistics([x], **options) == close_to([naive.statistic(x, **options)])


@pytest.mark.parametrize("method", METHODS[:2])
def test_default_bandwidths_are_integer_roots(method):
    options = check_options({"method": method})
    near_powers = [
        root**power + step for root in (10, 64, 99) for power in (2, 3) for step in (-1, 0)
    ]
    for n in (*range(3, 130), *near_powers):
        b = key_for(n, options).bandwidth
        if method == "robust":
            assert b == naive.default_bandwidth(method, n)
        else:
            assert b**3 <= n < (b + 1) ** 3


@every_test
def test_negating_a_series_changes_the_sign_alone_except_in_the_published_global_test(options):
    x = np.round(noise(30, rho=0.4), 1)
    forward, negated = statistics([x, -x], **options)
    symmetric = negated == pytest.approx(-forward, rel=1e-10)
    assert forward * negated < 0
    assert symmetric == (options != {"method": "romano-tirlea"})


@every_method
def test_no_sum_overflows_at_a_million_values(method):
    n = 1_000_000
    x = np.arange(n) // 2
    u = 1 - 1 / (n - 1)
    v = (2 * (2 * x + 1.5) - n - 1) / n
    w = v + 1 / n
    lagged = sum((w[:-k] * w[k:]).sum() for k in range(1, 101 if method == "romano-tirlea" else 1))
    paper = 4 / 9 * (1 - 3 / (n**2 - 1)) + 8 / (3 * n) * lagged
    variance = {"classical": 1, "robust": 1e-12, "romano-tirlea": paper}[method]
    assert statistics([x], method=method) == close_to([math.sqrt(n / variance) * u])
