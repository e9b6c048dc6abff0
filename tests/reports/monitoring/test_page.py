"""The HTML report shows each series' own numbers, and users' text stays text."""

import hashlib
import re
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import numpy as np
import pandas as pd
import pytest
from monitoring_files import BY, WELLS, file_of, written

from monotrend import __version__
from monotrend.reports.monitoring import chart
from monotrend.reports.monitoring.formats import ReportJob
from monotrend.reports.monitoring.page import _confidence

pytestmark = pytest.mark.filterwarnings("error")

FALLING = [800, 400, 200, 100, 50, 25, "<20", "<5"]


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, dict(attributes))
        if tag in ("meta", "br"):
            self.tree.end(tag)

    def handle_endtag(self, tag):
        assert self.tree.end(tag).tag == tag

    def handle_data(self, data):
        self.tree.data(data)


def parsed(data):
    parser = Parser()
    parser.feed(data.decode())
    return parser.tree.close()


def text(element):
    return " ".join(" ".join(element.itertext()).split())


def grids(page, kind):
    tables = page.findall(f".//table[@class='{kind}']")
    return [[[text(cell) for cell in row] for row in table.iter("tr")] for table in tables]


def points(figure, kind):
    path = figure.find(f".//path[@class='{kind}']").get("d")
    return np.array(re.findall(r"[ML](-?\d+) (-?\d+)", path), float)


def read_off(figure, heights):
    """The values at these heights, by the labels of a log axis."""
    labels = [float(tick.text.replace(",", "")) for tick in figure.find(".//g")]
    line = np.polyfit(points(figure, "grid")[:, 1], np.log(labels), 1)
    return np.exp(np.polyval(line, heights))


@pytest.fixture(scope="module")
def wells():
    options = BY | {"standard": "benzene=5"}
    return parsed(ReportJob(WELLS.read_bytes(), options, name="wells.csv").run())


def test_the_matrix_has_both_classes_of_each_well_and_constituent(wells):
    (matrix,) = grids(wells, "matrix")
    assert matrix[0] == ["well", "benzene", "nitrate", "trichloroethene"]
    assert matrix[2] == ["MW-2", "▼ D ▼ D", "▲ I ▲ I", "▼ D ▽ PD"]
    assert [row[1] for row in matrix[3:]] == ["▲ I ▲ I !", "ND", "○ NT ○ NT !", "N/A !"]


def test_the_opening_counts_the_trends_and_the_samples_above_a_standard():
    series = {"A/x": range(1, 9), "B/x": range(8, 0, -1), "C/x": ["<9"] * 4, "D/y": range(1, 9)}
    assert text(parsed(written(series, "html", standard="x=5")).find(".//p[@class='lead']")) == (
        "3 of the 4 series could be classed. The conventional test finds 2 increasing and 1 "
        "decreasing. Allowing for autocorrelation leaves 2 increasing and 1 decreasing. The latest "
        "sample is above the standard in 1 of the 3 series that have a standard, and may be in 1 "
        "more."
    )


def test_every_link_leads_to_its_own_figure_and_nothing_is_loaded(wells):
    by_id = {element.get("id"): element for element in wells.iter()}
    assert all(link.get("href")[1:] in by_id for link in wells.iter("a"))
    for link in wells.findall(".//table[@class='results']//a"):
        assert by_id[link.get("href")[1:]].find("h3").text == link.text
    assert not {element.tag for element in wells.iter()} & {"script", "link", "img"}


def test_series_without_a_class_are_listed_by_reason(wells):
    assert text(wells.find(".//dl[@class='unclassed']")).startswith(
        "It was never detected. MW-4 / benzene; MW-5 / trichloroethene It has 3 values"
    )


def test_it_ends_with_the_methods_the_options_the_version_and_the_digest(wells):
    ending = text(wells.findall(".//section")[-1])
    digest = hashlib.sha256(WELLS.read_bytes()).hexdigest()
    for said in (digest, __version__, "two-sided p-value of 0.10", "--standard benzene=5"):
        assert said in ending


def test_the_methods_mention_only_what_was_used(wells):
    plain = parsed(written(dict.fromkeys(["A/x", "B/x"], (1, 2, 4, 3)), "html", adjust="none"))
    for said in ("Akritas", "half their limit", "within a season", "logarithms", "Hochberg"):
        assert said in text(wells.findall(".//section")[-1])
        assert said not in text(plain.findall(".//section")[-1])


def test_values_limits_line_and_standard_stand_where_the_axis_says():
    figure = parsed(written({"A/lead": FALLING}, "html", standard="lead=10")).find(".//figure")
    assert figure.find("small").text == "result, ug/l (log scale)"
    for kind, values in {"dots": FALLING[:6], "limits": [20, 5], "standard": [10]}.items():
        assert read_off(figure, points(figure, kind)[:, 1]) == pytest.approx(values, rel=0.03)
    assert read_off(figure, points(figure, "trend")[:, 1]) == pytest.approx([800, 6.25], rel=0.03)
    ticks = [(float(tick.get("x")), float(tick.text)) for tick in figure.findall(".//g")[1]]
    years = np.polyval(np.polyfit(*zip(*ticks, strict=True), 1), points(figure, "dots")[:, 0])
    assert years == pytest.approx(2001.45 + np.arange(6), abs=0.02)


def test_a_standard_that_would_squash_the_values_is_stated_instead():
    figure = parsed(written({"A/lead": [1, 2, 4, 3]}, "html", standard="lead=900")).find(
        ".//figure"
    )
    assert figure.find(".//path[@class='standard']") is None
    assert "The standard is 900, which is off the figure." in text(figure)


def test_users_text_stays_text():
    name = '"><b id=x>{{ 7*7 }} & </svg>'
    series = {(name, name + "\u202e"): FALLING}
    data = file_of(series, dict.fromkeys(series, "<i>ug"))
    page = parsed(ReportJob(data, BY | {"title": name}, name=name).run())
    assert page.find(".//*[@id='x']") is None
    assert page.find(".//h1").text == page.find(".//title").text == name
    assert page.find(".//figure/h3").text == f"{name} / {name}\\u202e"


def test_many_constituents_are_split_into_blocks_that_fit_a_page():
    series = {f"W{well}/c{c}": [1, 2] for well in range(8) for c in range(8) if well or c < 4}
    first, second = grids(parsed(written(series, "html")), "matrix")
    assert (first[0][1:], second[0][1:]) == (["c0", "c1", "c2", "c3"], ["c4", "c5", "c6", "c7"])
    assert (first[1][0], second[1][0]) == ("W0", "W1")


def test_wells_go_down_the_page_in_whichever_order_the_columns_are_named():
    series = {f"W{well}/lead": [1, 2] for well in range(8)}
    (matrix,) = grids(parsed(written(series, "html", by="constituent,well")), "matrix")
    assert matrix[0] == ["well", "lead"]


@pytest.mark.parametrize(
    ("confidence", "shown"),
    [(0.95, "95.0%"), (0.95004, "95.004%"), (0.8997, "89.97%"), (0.99996, ">99.9%")],
)
def test_a_rounded_confidence_never_contradicts_its_class(confidence, shown):
    assert _confidence(confidence) == shown


VALUES = np.array([3.0, 1, 4, 1.5, 9, 2.6])
AWKWARD = {
    "constant": {"x": np.full(6, 7.0)},
    "zeros": {"x": np.zeros(6)},
    "negative": {"x": -VALUES},
    "huge": {"x": VALUES * 1e300},
    "tiny": {"x": VALUES * 1e-300},
    "nearly equal": {"x": 1e9 + VALUES / 1e3},
    "vast range": {"x": 10.0 ** (VALUES * 30 - 150)},
    "one sample": {"x": [2.0], "date": ["2020-01-01"]},
    "ceilings": {"x": ["3", ">8", "4", "<1", "5", ">8"]},
    "years": {"x": VALUES, "year": range(1995, 2001)},
    **{
        step: {"x": VALUES, "date": pd.date_range("2020-01-01", periods=6, freq=step)}
        for step in ("s", "7min", "5h", "3D", "MS", "30YS")
    },
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_series_is_drawn_in_view_on_labelled_axes(name):
    figure = parsed(ReportJob(pd.DataFrame(AWKWARD[name]), {"value": "x"}).run()).find(".//figure")
    x, y = points(figure, "dots").T
    assert ((x > 0) & (x < chart.RIGHT) & (y > chart.TOP) & (y < chart.BOTTOM)).all()
    for axis in figure.iter("g"):
        assert 2 <= len({tick.text for tick in axis}) == len(axis) <= 8


def test_a_long_series_makes_a_small_figure_that_keeps_its_spike():
    values = np.random.default_rng(0).uniform(1, 2, 20_001)
    values[7_777] = 500
    data = ReportJob(pd.DataFrame({"x": values}), {"slope": False}).run()
    figure = parsed(data).find(".//figure")
    assert read_off(figure, points(figure, "joins")[:, 1].min()) == pytest.approx(500, rel=0.03)
    assert len(data) < 25_000
