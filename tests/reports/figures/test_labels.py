"""The label of a value axis."""

import pytest

from monotrend.reading import read_file
from monotrend.reports.figures.labels import value_label, with_unit


@pytest.mark.parametrize(
    ("label", "unit", "shown"),
    [
        ("result", "mg/l", "result, mg/l"),
        ("flow (m3/s)", "m3/s", "flow (m3/s)"),
        ("depth_m", "m", "depth_m"),
        ("maximum", "m", "maximum, m"),
        ("flow", None, "flow"),
    ],
)
def test_a_label_has_its_unit_once(label, unit, shown):
    assert with_unit(label, unit) == shown


def test_sites_in_columns_of_their_own_share_no_label():
    reading = read_file(b"year,a,b\n2001,1,2\n2002,3,4\n2003,2,5\n", value="a,b")
    assert (value_label(reading), value_label(reading, 1)) == ("", "b")
