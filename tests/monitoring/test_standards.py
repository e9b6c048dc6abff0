"""A standard reaches the right series in the right unit, or is refused."""

import pytest
from monitoring_files import row_for, rows_of, written

from monotrend import InputError
from monotrend.reports.monitoring.formats import ReportJob

SERIES = {name: [1, 2, 4, 3] for name in ("A/Lead", "A/zinc", "B/Lead")}


def standards(standard, units=None):
    return [row["standard"] for row in rows_of(written(SERIES, "csv", units, standard=standard))]


@pytest.mark.parametrize("given", ["lead=10", ["LEAD = 1e1"], {"Lead": 10}, {"lead": "0.01 mg/L"}])
def test_a_standard_belongs_to_each_series_with_its_name(given):
    assert standards(given) == ["10.0", "", "10.0"]


def test_a_standard_is_converted_to_each_series_own_unit():
    assert standards("lead=10µg/l", {"B/Lead": "mg/l"}) == ["10.0", "", "0.01"]


def test_a_lone_series_is_named_by_its_column():
    job = ReportJob(b"year,lead\n2001,1\n2002,3\n2003,2\n2004,9\n", {"standard": "lead=5"}, "csv")
    assert rows_of(job.run())[0]["above_standard"] == "true"


@pytest.mark.parametrize(
    ("given", "units", "said"),
    [
        ("lead", None, "a name and a number"),
        ("lead=1,000", None, "a name and a number"),
        ("lead=1 000", None, "a name and a number"),
        ("lead=1e999", None, "a name and a number"),
        ("laed=10", None, "matches no series. The names are .*'Lead'"),
        (["lead=10", "A=5"], None, "Two standards apply to 'A / Lead'"),
        ("lead=10", {"B/Lead": "mg/l"}, "different units .* 'lead=10 ug/l'"),
        ("lead=10 mg/kg", None, "cannot be converted"),
    ],
)
def test_a_doubtful_standard_is_refused(given, units, said):
    with pytest.raises(InputError, match=said) as caught:
        standards(given, units)
    assert caught.value.code == "invalid_standard"


@pytest.mark.parametrize(
    ("latest", "above"),
    [(5, "false"), (5.1, "true"), ("<5", "false"), ("<6", ""), (">5", "true"), (">4", "")],
)
def test_a_limit_settles_the_comparison_only_from_its_own_side(latest, above):
    row = row_for([1, 2, 3, latest], standard="lead=5")
    assert row["above_standard"] == above
    assert ("unknown whether it meets" in row["notes"]) == (not above)


def test_a_standard_may_name_the_entry_that_where_keeps():
    rows = rows_of(written(SERIES, "csv", by="well", where="constituent=lead", standard="lead=3"))
    assert [row["standard"] for row in rows] == ["3.0", "3.0"]
    with pytest.raises(InputError, match="matches no series"):
        written(SERIES, "csv", by="well", where="constituent!=zinc", standard="zinc=3")


@pytest.mark.parametrize("level", ["6.5-8.5", "6.5 to 8.5"])
def test_a_range_is_not_taken_for_a_level_and_its_unit(level):
    with pytest.raises(InputError, match="is a range"):
        standards(f"lead={level}", dict.fromkeys(SERIES, ""))
