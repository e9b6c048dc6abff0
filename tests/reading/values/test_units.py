import pytest
from small_files import read, values, warnings, yearly


def mixed(usual, other):
    return read(yearly(f"2,{usual}", f"37.1,{other}", f"3,{usual}", header="year,result,units"))


@pytest.mark.parametrize(
    ("usual", "other", "value"),
    [
        ("mg/l", "ug/l", 0.0371),
        ("µg/L", "MG/L", 37_100),
        ("mg/l as N", "ug/l as N", 0.0371),
        ("mg/kg", "ug/g", 37.1),
        ("mS/m", "uS/cm", 3.71),
        ("ug/m3", "mg/m3", 37_100),
        ("m", "mm", 0.0371),
        ("ppm", "ppb", 0.0371),
    ],
)
def test_metric_prefixes_are_converted_to_the_usual_unit(usual, other, value):
    reading = mixed(usual, other)
    assert (values(reading), reading.series[0].unit) == ([2, value, 3], usual)
    assert "Converted 1 value" in warnings(reading)["mixed_units"]


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("mg/l", "mg/kg"),
        ("mg/l as N", "ug/l as NO3"),
        ("kg/ha", "Mg/ha"),
        ("m3", "km3"),
        ("m2", "km2"),
        ("g/m3", "g/cm3"),
        ("g/m2", "g/cm2"),
        ("m", "ft"),
    ],
)
def test_other_mixed_units_are_pointed_out_and_left(usual, other):
    reading = mixed(usual, other)
    assert (values(reading), reading.series[0].unit) == ([2, 37.1, 3], None)
    assert "not converted" in warnings(reading)["mixed_units"]


def test_units_beside_the_numbers_are_converted_too():
    reading = read(yearly("2 mg/l", "<500 ug/l", "3 mg/l", "ND"))
    assert (values(reading), reading.series[0].unit) == ([2, 0.5, 3, 0.5], "mg/l")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("year,flow (m3/s),depth,note", "m3/s"),
        ("year,flow (estimated),depth,note", None),
        ("year,flow,depth,depth unit", None),
        ("year,flow,depth,flow_units", "cfs"),
        ("year,flow,depth,Units", "cfs"),
    ],
)
def test_a_series_has_the_unit_of_its_own_column(header, unit):
    text = yearly(*["2.5,7,cfs"] * 3, header=header)
    assert read(text, value="2").series[0].unit == unit


def test_a_row_of_units_under_the_header_is_read():
    assert read(yearly(1, 2, 3).replace("flow\n", "flow\n(yr),(m3/s)\n")).series[0].unit == "m3/s"
