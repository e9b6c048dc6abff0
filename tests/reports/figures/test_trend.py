"""The figure shows the result's own numbers, whatever the series."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import reduce
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from drawn import mark, marks, texts
from matplotlib import dates
from scipy import stats

from monotrend import InputError, null_distribution, trend_test, trend_test_many
from monotrend.null.limit_laws import NormalNull
from monotrend.null.outline import outline_of
from monotrend.reports.figures.saving import rendered
from monotrend.reports.figures.trend import plot_result

pytestmark = pytest.mark.filterwarnings("error")

YEARS, FLOW = np.loadtxt(
    Path(__file__).parents[3] / "examples/nile.csv", delimiter=",", skiprows=1, unpack=True
)
NOISE = np.random.default_rng(0).normal(size=60)


@pytest.fixture(scope="module")
def nile():
    return trend_test(FLOW, YEARS)


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_name_chooses_the_format(nile, tmp_path, name, start):
    nile.plot(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_another_format_is_refused_and_nothing_is_written(nile, tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        nile.plot(tmp_path / "a.docx")
    assert not list(tmp_path.iterdir())


def test_a_pdf_has_none_of_the_fonts_that_publishers_refuse(nile):
    pdf = rendered(nile.plot(), "pdf")
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf


def test_a_notebook_shows_the_figure_and_pyplot_is_never_loaded():
    script = (
        "import sys, monotrend\n"
        "assert monotrend.trend_test([1, 3, 2, 5, 4]).plot()._repr_png_()[1:4] == b'PNG'\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_values_the_line_and_the_statistic_are_the_results(nile):
    figure = nile.plot()
    np.testing.assert_array_equal(mark(figure, "Values").get_data(), (YEARS, FLOW))
    x, y = map(np.array, mark(figure, "Sen's slope: −2.6 per").get_data())
    expected = stats.theilslopes(FLOW, YEARS, method="joint")
    np.testing.assert_allclose(y, expected.intercept + expected.slope * x)
    assert mark(figure, "Observed: −2.77").get_xdata()[0] == nile.statistic


def test_the_fan_spans_the_interval(nile):
    x, y = mark(nile.plot(), "95% interval").get_paths()[0].vertices.T
    pivot = nile.slope.intercept_joint + nile.slope.estimate * np.median(YEARS)
    slopes = (y[x == 1970] - pivot) / (1970 - np.median(YEARS))
    assert (slopes.min(), slopes.max()) == pytest.approx((nile.slope.low, nile.slope.high))


@pytest.mark.parametrize(("per", "days"), [("day", 1), ("hour", 1 / 24), ("year", 365.25)])
def test_dates_are_drawn_where_they_fall_with_the_line_in_their_unit(per, days):
    steps = np.cumsum(np.random.default_rng(1).integers(20, 90, 60))
    times = np.datetime64("1995-03-01") + steps
    result = trend_test(NOISE + steps / 300, times, per=per)
    figure = result.plot()
    np.testing.assert_array_equal(mark(figure, "Values").get_xdata(), dates.date2num(times))
    x, y = mark(figure, "Sen's").get_data()
    assert (y[-1] - y[0]) / (x[-1] - x[0]) * days == pytest.approx(result.slope.estimate, rel=1e-3)
    assert "2000" in texts(figure)


def test_no_line_is_drawn_across_a_gap():
    times = np.r_[0:30, 100:130]
    x = mark(trend_test(NOISE, times).plot(), "Values").get_xdata()
    assert np.flatnonzero(np.isnan(x)).tolist() == [30]


@pytest.mark.parametrize(("limit", "has_slope"), [(-1.2, True), (0.0, False)])
def test_non_detects_have_their_own_mark_at_the_limit(limit, has_slope):
    below = limit > NOISE
    figure = trend_test(np.maximum(NOISE, limit), censored=below).plot()
    x, y = mark(figure, "Below the detection limit").get_data()
    assert x.tolist() == np.flatnonzero(below).tolist()
    assert set(y) == {limit}
    assert mark(figure, "Values").get_markevery() == np.flatnonzero(~below).tolist()
    assert any(name.startswith("Sen's slope: about") for name in marks(figure)) == has_slope


@pytest.mark.parametrize(
    ("low", "high", "said"),
    [
        (-np.inf, -1.0, "−1 or less"),
        (-4e9, np.inf, "−4e+09 or more"),
        (-np.inf, np.inf, "unbounded"),
    ],
)
def test_an_open_interval_says_so_and_leaves_the_values_readable(nile, low, high, said):
    findings = replace(nile._trial.findings, slope_low=low, slope_high=high)
    figure = replace(nile, _trial=nile._trial._replace(findings=findings)).plot()
    assert f"95% interval: {said}" in marks(figure)
    assert np.ptp(figure.axes[0].get_ylim()) < 2 * np.ptp(FLOW)


def test_a_statistic_far_off_the_scale_is_an_arrow_beside_a_readable_null():
    result = trend_test(np.arange(30))
    assert result.statistic > 1e6
    observed = mark(result.plot(), "Observed")
    assert observed.get_marker() == ">"
    assert observed.axes.get_xlim()[1] < 10


@pytest.mark.parametrize("alternative", ["two-sided", "increasing", "decreasing"])
def test_the_dark_area_is_alpha_on_the_side_that_is_tested(alternative):
    axes = mark(trend_test(FLOW, alternative=alternative, alpha=0.1).plot(), "Observed").axes
    _, upper, lower = (patch.get_data() for patch in axes.patches)
    areas = [part.values @ np.diff(part.edges) for part in (lower, upper)]
    expected = {"two-sided": [0.05, 0.05], "increasing": [0, 0.1], "decreasing": [0.1, 0]}
    assert areas == pytest.approx(expected[alternative], abs=0.01)


@pytest.mark.parametrize("alternative", ["two-sided", "increasing", "decreasing"])
@pytest.mark.parametrize("n", [5, 6, 7, 8])
def test_the_dark_bars_are_just_the_significant_values(n, alternative):
    chances = reduce(np.convolve, (np.full(m, 1 / m) for m in range(1, n + 1)))
    sides = 2 if alternative == "two-sided" else 1
    size = max(tail for tail in sides * np.cumsum(chances) if tail <= 0.05)
    result = trend_test(NOISE[:n], method="classical", alternative=alternative)
    _, *dark = mark(result.plot(), "Observed").axes.collections
    drawn = sum(bar[1, 1] for part in dark for bar in part.get_segments())
    assert drawn == pytest.approx(size)


@pytest.mark.parametrize(
    "options",
    [{}, {"times": YEARS}, {"times": YEARS, "per": "decade"}, {"scale": "log"}, {"period": 4}],
)
def test_the_legend_words_the_slope_as_the_summary_does(options):
    result = trend_test(FLOW, **options)
    figure = plot_result(result, time_label="Years")
    rate, ends = (mark(figure, start).get_label().split(": ")[1] for start in ("Sen's", "95%"))
    assert f"is {rate} (95% interval {ends})".replace("−", "-") in result.summary


def test_a_slope_per_decade_is_drawn_over_years(nile):
    by_decade = trend_test(FLOW, YEARS, per="decade").plot()
    for name in ("Values", "Sen's"):
        np.testing.assert_allclose(*(mark(f, name).get_data() for f in (by_decade, nile.plot())))


def test_the_line_keeps_to_the_values_beside_a_gap():
    times = np.r_[0:29, 200:231]
    x, y = mark(trend_test(times + NOISE * 9, times).plot(), "Sen's").get_data()
    assert abs(np.median(times + NOISE * 9 - np.interp(times, x, y))) < 1e-9


def test_the_log_scale_has_a_log_axis_and_an_exponential_curve():
    times = np.arange(1960, 2020)
    values = np.exp(NOISE / 2 - 0.1 * (times - 2030))
    figure = trend_test(values, times, scale="log").plot()
    x, y = mark(figure, "Sen's").get_data()
    fit = stats.theilslopes(np.log(values), times, method="joint")
    np.testing.assert_allclose(y, np.exp(fit.intercept + fit.slope * x))
    assert figure.axes[0].get_yscale() == "log"
    assert {"10", "100", "1,000"} <= set(texts(figure))


@pytest.mark.parametrize("rule", ["recensor", "pairwise"])
def test_detections_are_drawn_as_measured_and_each_limit_at_its_own_height(rule):
    values = [3, 100, 5, 1, 7, 9, 200, 250, 2]
    flags = ["", "<", "", "<", "", "", ">", "", ""]
    figure = trend_test(values, censored=flags, non_detects=rule).plot()
    assert mark(figure, "Values").get_ydata().tolist() == values
    assert mark(figure, "Values").get_markevery() == [0, 2, 4, 5, 7, 8]
    assert mark(figure, "Below").get_xydata().tolist() == [[1, 100], [3, 1]]
    assert mark(figure, "Above").get_xydata().tolist() == [[6, 200]]


def test_the_figure_of_one_series_among_many_states_the_adjusted_verdict():
    noise = np.random.default_rng(3).normal(size=(40, 100))
    item = trend_test_many({"Nile": FLOW, **dict(enumerate(noise))})["Nile"]
    assert (item.trend, item.trend_adjusted) == ("decreasing", "none")
    expected = f"Nile: no trend detected (adjusted p = {item.p_adjusted:.2g})"
    assert item.plot().get_suptitle() == expected


def test_a_small_null_is_drawn_as_its_exact_atoms():
    taus = [stats.kendalltau(range(5), order).statistic for order in permutations(range(5))]
    values, counts = np.unique(np.round(taus, 9), return_counts=True)
    outline = outline_of(null_distribution(5, method="classical"))
    assert outline.discrete
    np.testing.assert_allclose(outline.places, values * np.sqrt(5), atol=0.005)
    np.testing.assert_allclose(outline.heights, counts / 120)


@pytest.mark.parametrize("n", [20, 30, 100])
def test_a_histogram_follows_the_density_with_no_beating_from_a_lattice(n):
    chances = reduce(np.convolve, (np.full(m, 1 / m) for m in range(1, n + 1)))
    values, step = np.linspace(-np.sqrt(n), np.sqrt(n), len(chances), retstep=True)
    outline = outline_of(null_distribution(n, method="classical"))
    middles = (outline.places[1:] + outline.places[:-1]) / 2
    expected = np.interp(middles, values, chances / step)
    np.testing.assert_allclose(outline.heights, expected, atol=0.02 * expected.max())


def test_a_limit_law_is_drawn_as_its_density():
    outline = outline_of(NormalNull(2.0))
    expected = np.diff(stats.norm.cdf(outline.places / 2)) / np.diff(outline.places)
    np.testing.assert_allclose(outline.heights, expected, atol=1e-3)


def test_a_table_looks_like_the_draws_it_stands_for():
    outline = outline_of(null_distribution(40, source="table"))
    live = null_distribution(40, source="live", permutations=200_000)
    chances = -np.diff([live.p_value(edge, "increasing") for edge in outline.places])
    # Five standard errors of the fullest bin, for both samples together.
    error = 5 * np.sqrt(2 * chances.max() / 200_000)
    np.testing.assert_allclose(outline.heights * np.diff(outline.places), chances, atol=error)


def test_the_share_of_the_null_that_is_off_the_scale_is_stated():
    # Two of the six orderings are monotone, and their statistic is in the millions.
    assert "Shuffled records (33% off the scale)" in marks(trend_test([1, 3, 2]).plot())


def test_ticks_show_values_and_years_in_full():
    figure = trend_test([2.0] * 4, [2001, 2002, 2003, 2004]).plot()
    assert {"2001", "2.000"} <= set(texts(figure))


@pytest.mark.parametrize(
    "label", [r"$\frac{$ and $x^2$", "<script>alert(1)</script> & co", "_x 5% \\ #"]
)
def test_a_label_stays_text(nile, label):
    assert texts(plot_result(nile, label=label, time_label=label)).count(label) == 2


def test_a_label_with_control_characters_or_no_end_is_made_plain(nile):
    assert "a [31m b" in texts(nile.plot(label="a\x1b[31m\x00\nb"))
    assert len(nile.plot(label="long " * 10_000).axes[0].get_ylabel()) <= 70


def test_a_million_values_make_a_small_file_that_keeps_every_spike():
    values = np.random.default_rng(2).normal(size=1_000_000)
    values[[123_457, 876_543]] = 40, -30
    figure = trend_test(values, slope=False).plot()
    x, y = mark(figure, "Values").get_data()
    assert (x[y.argmax()], y.max(), x[y.argmin()], y.min()) == (123_457, 40, 876_543, -30)
    assert len(rendered(figure, "svg")) < 500_000


AWKWARD = {
    "constant": ([2.0] * 12, {}),
    "three values": ([1, 3, 2], {}),
    "mostly zeros": ([0] * 28 + [1, 0], {}),
    "huge": (NOISE * 5e307, {}),
    "tiny": (NOISE * 1e-315, {}),
    "large integers": (2**62 + (NOISE * 100).astype(int), {}),
    "huge times": (NOISE, {"times": np.arange(60) * 1e120}),
    "nanosecond counts": (NOISE, {"times": 1_700_000_000 * 10**9 + np.arange(60)}),
    "microseconds": (NOISE, {"times": np.datetime64("2020-01-01", "us") + np.arange(60)}),
    "from year 1": (NOISE, {"times": np.datetime64("0001") + np.arange(60) * 30}),
    "all below the limit": ([0.5] * 12, {"censored": [True] * 12}),
    "local": (NOISE, {"order": 1, "method": "classical"}),
    "seasonal": (NOISE, {"period": 4}),
    "log of a narrow range": (NOISE / 50 + 7, {"scale": "log"}),
    "log of a constant": ([2.0] * 12, {"scale": "log"}),
    "log of a vast range": (np.exp(NOISE * 200), {"scale": "log"}),
    "log of huge values": (np.exp(NOISE) * 1e300, {"scale": "log"}),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_series_is_drawn_in_view(name):
    values, options = AWKWARD[name]
    figure = plot_result(trend_test(values, **options), stacked=len(name) % 2 == 0)
    assert not any("nan" in text or "inf" in text for text in texts(figure))
    line = mark(figure, "Values")
    x, y = (line.axes.transScale + line.axes.transLimits).transform(line.get_xydata()).T
    assert 0 < x.min() < 0.1 < 0.9 < x.max() < 1
    assert 0 < y.min() <= y.max() < 1
    assert np.ptp(y) > 0.4 or len(set(values)) == 1


def test_threads_draw_what_one_thread_draws(nile):
    def draw(label):
        return rendered(nile.plot(label=label), "png", dpi=40)

    labels = ["a", "b", "c"]
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(draw, labels)) == list(map(draw, labels))
