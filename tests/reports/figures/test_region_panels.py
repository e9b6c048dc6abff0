"""A regional figure shows the sites under their slope, and the index that was tested."""

import numpy as np
import pytest
from drawn import mark, marks, texts
from scipy import stats

from monotrend import trend_test_regional
from monotrend.reports.figures.saving import rendered
from monotrend.reports.figures.trend import plot_result

pytestmark = pytest.mark.filterwarnings("error")

YEARS = np.arange(2001.0, 2021)
NOISE = np.random.default_rng(0).normal(size=(300, 20))
RISING = 100 + 2 * (YEARS - 2001) + NOISE


def test_each_site_is_drawn_at_its_own_times_with_the_line_among_them():
    late = np.where(YEARS < 2006, np.nan, RISING[1] + 5)
    result = trend_test_regional({"a": RISING[0], "late": late}, YEARS)
    figure = result.plot()
    assert mark(figure, "late").get_xydata() == pytest.approx(np.c_[YEARS, late][5:])
    x, y = mark(figure, "Sen's slope").get_data()
    assert y == pytest.approx(result.slope.intercept_joint + result.slope.estimate * x)
    assert y[0] == pytest.approx(102, abs=4)


def test_the_index_is_the_mean_of_the_sites_ranks():
    figure = trend_test_regional(NOISE[:3], YEARS).plot()
    ranks = (2 * stats.rankdata(NOISE[:3], axis=1) - 21) / 20
    assert mark(figure, "The mean of").get_ydata() == pytest.approx(ranks.mean(axis=0))


def test_on_the_log_scale_each_sites_slope_is_a_percentage():
    sites = {"a": 1.1 ** (YEARS - 2001), "b": 50 * 0.8 ** (YEARS - 2001), "c": RISING[0]}
    figure = trend_test_regional(sites, YEARS, scale="log").plot()
    assert mark(figure, "A site alone").get_xdata()[:2] == pytest.approx([10, -20])


def test_without_a_slope_the_sites_show_their_tau_and_their_non_detects():
    below = RISING[:2] < 115
    result = trend_test_regional(np.where(below, 115, RISING[:2]), YEARS, censored=below)
    figure = result.plot()
    assert mark(figure, "A site alone").get_xdata().tolist() == [g.tau_a for g in result.groups]
    assert mark(figure, "Below the detection").get_ydata().tolist() == [115] * below.sum()


def test_a_sites_name_stays_text_in_the_legend_and_on_the_axis():
    shown = texts(trend_test_regional({"_a": RISING[0], "$b^$": RISING[1]}, YEARS).plot())
    assert [[text.strip() for text in shown].count(name) for name in ("_a", "$b^$")] == [2, 2]


def test_of_many_sites_some_are_drawn_and_all_have_their_slope():
    figure = plot_result(trend_test_regional(RISING, YEARS), stacked=True)
    assert "200 of the 300 sites" in texts(figure)
    assert len(mark(figure, "A site alone").get_xdata()) == 300
    assert len(marks(figure)) < 12


@pytest.mark.parametrize("sites", [np.ones((2, 20)), RISING[:2] * 1e300, RISING[:2] * 1e-300])
def test_awkward_sites_are_drawn_in_view(sites):
    figure = trend_test_regional(sites).plot()
    rendered(figure, "svg")
    line = mark(figure, "1")
    low, high = line.axes.get_ylim()
    assert low < line.get_ydata().min() <= line.get_ydata().max() < high
