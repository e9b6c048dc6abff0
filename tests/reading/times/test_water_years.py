from datetime import date, timedelta

import pytest
from small_files import read, times, warnings

DAYS = [date(2010, 10, 1) + timedelta(k) for k in range(1096)]  # with a leap year
MONTHS = [day for day in DAYS if day.day == 1]


def table(header, days, cells, start=10):
    rows = [f"{d.year + (d.month >= start)},{cells(d)},{k}.5" for k, d in enumerate(days)]
    return "\n".join([f"{header},flow", *rows])


def since_october(day):
    return (day - date(day.year - (day.month < 10), 10, 1)).days + 1


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("header", "days", "cells"),
    [
        ("water_year,month", MONTHS, lambda d: d.month),
        ("WY,month", MONTHS, lambda d: f"{d:%b}"),
        ("water_year,month", sorted(MONTHS, key=lambda d: d.month), lambda d: d.month),
        ("Water Year,month,day", DAYS, lambda d: f"{d.month},{d.day}"),
        ("water_year,doy", DAYS, lambda d: d.timetuple().tm_yday),
        ("water_year,doy", DAYS, since_october),
        ("water_year,dowy", DAYS, since_october),
        ("water_year,quarter", MONTHS[::3], lambda d: (d.month + 2) // 3),
        ("water_year,quarter", MONTHS[::3], lambda d: (d.month + 2) // 3 % 4 + 1),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_autumn_belongs_to_the_year_before_its_water_year(header, days, cells, step):
    reading = read(table(header, days[::step], cells))
    assert times(reading) == [str(day) for day in days[::step]]
    assert "October" in warnings(reading)["water_years"]


def test_the_rows_can_show_another_first_month():
    reading = read(table("water_year,month", MONTHS, lambda d: d.month, start=7))
    assert times(reading) == list(map(str, MONTHS))
    assert "July" in warnings(reading)["water_years"]


def test_a_calendar_year_beside_the_water_year_is_used():
    reading = read(table("water_year,year,month", MONTHS, lambda d: f"{d.year},{d.month}"))
    assert (times(reading), warnings(reading)) == (list(map(str, MONTHS)), {})


def test_plain_years_whose_rows_start_in_october_are_pointed_out():
    reading = read(table("year,month", MONTHS, lambda d: d.month))
    assert "read as calendar years" in warnings(reading)["water_years"]


def test_month_columns_in_calendar_order_follow_their_water_year():
    text = "water_year,Jan,Sep,Oct\n2011,1.5,2.5,3.5\n2012,4.5,5.5,6.5\n"
    reading = read(text, wide=True)
    assert times(reading)[:3] == ["2011-01-01", "2011-09-01", "2010-10-01"]
    assert "water_years" in warnings(reading)
