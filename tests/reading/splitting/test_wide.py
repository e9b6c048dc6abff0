import calendar

import pytest
from small_files import read, refusal, times, values, warnings

MONTHS = list(calendar.month_abbr)[1:]
IN_ORDER = [month + 0.5 for month in range(24)]
STARTS = [f"{year}-{month:02}-01" for year in (2001, 2002) for month in range(1, 13)]


def wide(names, total=""):
    rows = [[2001 + k, *IN_ORDER[12 * k : 12 * k + 12], *[77.5] * bool(total)] for k in (0, 1)]
    header = [["Year", *names, *[total] * bool(total)]] * bool(names)
    return "\n".join(",".join(map(str, row)) for row in header + rows)


@pytest.mark.parametrize(
    "names",
    [MONTHS, list(calendar.month_name)[1:], list(range(1, 13)), list("JFMAMJJASOND"), []],
    ids=["Jan", "January", "numbers", "initials", "no header"],
)
@pytest.mark.parametrize("total", ["", "Annual"])
def test_months_across_become_one_monthly_series(names, total):
    reading = read(wide(names, total), wide=True)
    assert (times(reading), values(reading)) == (STARTS, IN_ORDER)


def test_a_wide_table_without_the_option_suggests_it():
    assert "--wide" in refusal(wide(MONTHS), "ambiguous_value")


def test_october_to_september_is_a_water_year():
    reading = read(wide(MONTHS[9:] + MONTHS[:9]), wide=True)
    assert times(reading)[2:4] == ["2000-12-01", "2001-01-01"]
    assert "water_years" in warnings(reading)


def test_a_wide_table_can_hold_several_sites():
    header, *rows = wide(MONTHS).split("\n")
    text = "\n".join([f"site,{header}", *(f"{site},{row}" for row in rows for site in "AB")])
    reading = read(text, wide=True, by="site")
    assert (times(reading, 1), values(reading, 1)) == (STARTS, IN_ORDER)


def test_wide_needs_month_columns():
    assert "Jan to Dec" in refusal("year,flow\n2001,1\n2002,5\n2003,2", "invalid_wide", wide=True)
