"""Many rows get the very lines that each gets alone."""

import numpy as np
import pytest
from uncompiled_kernels import uncompiled

from monotrend.methods import method_named
from monotrend.null.key import key_for
from monotrend.options import check_options
from monotrend.ranks.layout import Layout, regular_layout
from monotrend.ranks.orderings import rank
from monotrend.slope.estimators import Sen
from monotrend.slope.fit import fit_line
from monotrend.slope.many import fit_lines, sen
from monotrend.slope.many.robust import constants_for, robust_in_lanes

pytestmark = pytest.mark.filterwarnings("error")


def awkward_rows(n, seed):
    x, i = np.random.default_rng([n, seed]).normal(size=n), np.arange(n, dtype=float)
    return [
        x,
        x.cumsum(),
        288 + (x + i / 50).astype(np.float32).astype(float),
        (x + i / n).round(),
        (x + i / n).round(1),
        np.exp(3 * x),
        1.0 * (x + i / n > 1),
        np.where(x > 1, x * i, 0),
        0.0 * x,
        3 * i,
        0.1 * i + 0.7,
        i + x / 100,
        np.where(x > 0.8, 1e9 * x, i / 3),
        np.where(x > 1.5, 1e20, x),
        i // 7,
        (i - n / 3) ** 2,
        1 + (x + i / 100).round() * 2.0**-52,
        1e15 + (4 * x + i / 10).round(),
        x * 3e307,
        (x + i / 100) * 1e-313,
        10.0 ** np.clip(60 * x + i / 10, -290, 290),
    ]


def both_ways(values, times, layout, critical=2.2, seed=None, **options):
    key, by_season = key_for(layout.n, check_options(options)), layout.by_season
    ranks, directions = rank(by_season(values), layout), np.arange(len(values)) % 3 - 1
    alone = [
        fit_line(by_season(x), by_season(t), t, Sen(ranks.row(row), key, seed), critical, direction)
        for row, (x, t, direction) in enumerate(
            zip(values, np.broadcast_to(times, values.shape), directions, strict=True)
        )
    ]
    found = fit_lines(values, times, ranks, key, critical, directions, seed).T
    return found, np.array(alone)


@pytest.mark.parametrize("method", ["robust", "classical", "romano-tirlea"])
@pytest.mark.parametrize("n", [3, 7, 36, 41, 270])
@pytest.mark.parametrize("own_times", [False, True])
def test_each_row_has_exactly_the_line_that_it_has_alone(n, own_times, method):
    values = np.array(awkward_rows(n, 0) + awkward_rows(n, 1))
    times = np.arange(n, dtype=float)[None]
    if own_times:
        times = 1.7e9 + np.random.default_rng(n).exponential(3, values.shape).cumsum(axis=1)
    found = both_ways(values, times, regular_layout(n, None), method=method)
    np.testing.assert_array_equal(*found)


@pytest.mark.parametrize("method", ["robust", "classical"])
@pytest.mark.parametrize(("n", "period"), [(9, 4), (61, 4), (480, 12)])
def test_seasonal_rows_have_exactly_the_lines_that_they_have_alone(n, period, method):
    steps = np.sort(np.random.default_rng(n).choice(n + n // 8, n, replace=False))
    values, layout = np.array(awkward_rows(n, 0)), Layout(n, steps % period)
    found = both_ways(values, steps[None] / period, layout, seed=5, method=method, period=period)
    np.testing.assert_array_equal(*found)


@pytest.mark.parametrize("critical", [None, np.inf, 0.01, 1e9])
@pytest.mark.parametrize("unit", [1.0, 1e-300, 1e300])
def test_open_ends_and_slopes_beyond_a_float_are_as_they_are_alone(critical, unit):
    values, times = np.array(awkward_rows(20, 0)), np.arange(20.0)[None] * unit
    np.testing.assert_array_equal(*both_ways(values, times, regular_layout(20, None), critical))


@pytest.mark.parametrize("n", [480, 1_501])
def test_long_rows_have_the_lines_that_they_have_alone(n):
    values, times = np.array(awkward_rows(n, 0)), np.arange(n, dtype=float)[None]
    np.testing.assert_array_equal(*both_ways(values, times, regular_layout(n, None)))


def test_long_rows_of_decimals_agree_to_the_last_bit_among_slopes_that_all_but_tie():
    times = np.arange(400.0)[None]
    values = (np.random.default_rng(0).normal(0, 0.1, (40, 400)) + times / 100).round(1)
    np.testing.assert_array_equal(*both_ways(values, times, regular_layout(400, None), None))


def test_the_lines_are_the_same_uncompiled():
    values = np.array(awkward_rows(6, 0)[:16])
    with uncompiled() as called:
        found = both_ways(values, np.arange(6.0)[None], regular_layout(6, None), 1.5)
    assert {"_score_in_lanes", "_select", "_spread", "_advance_in_lanes"} <= called
    np.testing.assert_array_equal(*found)


def test_a_rows_line_does_not_depend_on_the_rows_beside_it():
    values = np.array([row for seed in range(90) for row in awkward_rows(40, seed)[:8]] * 3)
    layout, key = regular_layout(40, None), key_for(40, check_options({}))

    def lines(rows):
        ranks, directions = rank(values[rows], layout), np.zeros(len(rows), np.int64)
        return fit_lines(values[rows], np.arange(40.0)[None], ranks, key, 2.2, directions, None)

    together = lines(np.arange(len(values)))
    for count in (1, 7, 100):
        rows = np.random.default_rng(count).choice(len(values), count)
        np.testing.assert_array_equal(lines(rows), together[:, rows])


def test_ordinary_rows_never_fall_back_on_listing_their_slopes(monkeypatch):
    monkeypatch.delattr(sen, "sen_slope")
    values = np.array([row for seed in range(20) for row in awkward_rows(40, seed)[:9]])
    np.testing.assert_array_equal(
        *both_ways(values, np.arange(40.0)[None], regular_layout(40, None), None)
    )


@pytest.mark.parametrize(
    ("n", "options"),
    [
        (3, {}),
        (40, {}),
        (41, {"bandwidth": 1}),
        (42, {"bandwidth": 7}),
        (43, {"bandwidth": 41}),
        (256, {}),
        (50, {"period": 4}),
        (480, {"period": 12}),
    ],
    ids=str,
)
def test_the_robust_statistic_in_lanes_is_the_methods_own(n, options):
    key, random = key_for(n, check_options(options)), np.random.default_rng(n)
    layout, noise = regular_layout(n, key.period), random.normal(size=(100, n))
    y = layout.by_season(np.vstack([noise, noise.cumsum(axis=1), noise[:1] * 0]))
    t, slopes = layout.by_season(np.arange(n)[None] / n), np.append(random.normal(0, 3, 200), 0)
    found = robust_in_lanes(y, t, np.arange(201), slopes, constants_for(layout, key.bandwidth))
    ranks = rank(y - slopes[:, None] * t, layout)
    expected = method_named("robust").statistics[key.test](ranks, key)[0]
    served = ~np.isnan(found)
    assert served.sum() >= 190
    assert not served[-1]  # it has ties
    np.testing.assert_allclose(found[served], expected[served], rtol=1e-10)
