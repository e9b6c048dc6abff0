"""A covariate's figure shows the values as measured, the fit, and what the fit leaves."""

import numpy as np
import pytest
from drawn import mark, texts

from monotrend import trend_test
from monotrend.reports.figures.trend import plot_result

pytestmark = pytest.mark.filterwarnings("error")

FLOW, NOISE = np.random.default_rng(0).normal(size=(2, 40))
YEARS = np.arange(1981.0, 2021)
VALUES = 30 - 4 * FLOW + 0.1 * (YEARS - 1981) + 0.3 * NOISE


@pytest.mark.parametrize(("scale", "on_scale"), [("linear", np.asarray), ("log", np.log)])
def test_the_adjusted_series_is_the_measured_one_less_the_fit(scale, on_scale):
    result = trend_test(VALUES, YEARS, covariate=FLOW, scale=scale)
    figure = result.plot()
    expected, slope = mark(figure, "Expected from"), mark(figure, "Sen's slope")
    measured, adjusted = (line.axes.lines[0].get_ydata() for line in (expected, slope))
    assert measured == pytest.approx(VALUES)
    left = on_scale(VALUES) - on_scale(expected.get_ydata()) + on_scale(VALUES).mean()
    assert on_scale(adjusted) == pytest.approx(left)
    alone = trend_test(adjusted, YEARS, scale=scale)
    assert alone.slope.estimate == pytest.approx(result.slope.estimate)


def test_the_fit_is_drawn_against_the_covariate_under_its_name():
    figure = plot_result(trend_test(VALUES, YEARS, covariate=FLOW), covariate_label="$flow^$")
    x, y = mark(figure, "The fit").get_data()
    assert x == pytest.approx(np.sort(FLOW))
    assert np.polyfit(x, y, 1)[0] == pytest.approx(-4, abs=0.3)
    assert {"$flow^$", "Expected from $flow^$ alone"} <= set(texts(figure))
