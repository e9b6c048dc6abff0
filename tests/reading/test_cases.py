"""Made-up files in the layouts of real agencies, each with the answer that was worked out apart."""

import json
from pathlib import Path

import pytest
from small_files import cured, follow_advice, pasted, read, refusal, values, warnings

from monotrend import InputError, trend_test_file

FOLDER = Path(__file__).parent / "cases"
CASES = {case["file"]: case for case in json.loads((FOLDER / "cases.json").read_text())}


def content(name):
    return (FOLDER / name).read_bytes()


def assert_right(case, options):
    found = trend_test_file(FOLDER / case["file"], method="classical", **options).to_dict()
    if "series" in case:
        (found,) = (one for one in found["results"] if one["id"] == case["series"])
    assert (found["n"], found["mann_kendall"]["s"]) == (case["n"], case["s"])
    if "slope" in case:
        assert found["slope"]["estimate"] == pytest.approx(case["slope"], rel=0.005)


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_answer_or_is_refused_with_the_cure_that_does(name):
    case, options = CASES[name], pasted(CASES[name]["args"])
    if name.endswith(".parquet"):
        pytest.importorskip("pyarrow")
    if "cure" in case:
        with pytest.raises(InputError) as caught:
            read(content(name), **options)
        assert caught.value.cures[0] == case["cure"]
        follow_advice(content(name), options, caught.value)
    assert_right(case, options | case.get("cure", {}))


@pytest.mark.parametrize(
    "name",
    [
        "cru_two_rows_a_year.dat",
        "percent_two_tables.txt",
        "percent_header.txt",
        "wqp_blank_site_names.csv",
        "wqp_limit_column.csv",
        "years_as_columns.csv",
        "years_as_columns_y.csv",
        "dates_across.csv",
    ],
)
def test_from_no_options_the_first_advice_each_time_leads_to_the_right_answer(name):
    options = {}
    for _ in range(3):
        try:
            read(content(name), **options)
        except InputError as error:
            follow_advice(content(name), options, error)
            options = cured(options, error.cures[0])
    assert_right(CASES[name], options)


def test_sites_without_a_name_are_not_pooled():
    data = content("wqp_blank_site_names.csv")
    message = refusal(data, "invalid_by", by="MonitoringLocationName")
    assert "--by MonitoringLocationIdentifier." in message


def test_one_year_of_a_wide_table_is_not_tested_from_country_to_country():
    assert "--wide" in refusal(content("years_as_columns_y.csv"), "ambiguous_value", value="Y2001")


def test_a_trace_is_zero_unless_it_is_named_as_missing():
    assert "--missing T" in warnings(read(content("trace.csv")))["trace_values"]
    assert values(read(content("trace.csv"), missing="T")).count(None) == 3


def test_names_keep_their_accents_and_lose_their_no_break_spaces():
    assert read(content("accents.csv"), by="site").series[0].id == "Łódź"
    stations = read(content("nbsp.csv"), by="station").series
    assert {one.id: len(one.values) for one in stations} == dict.fromkeys(
        ["North Well", "South Well", "Mill Creek"], 14
    )
