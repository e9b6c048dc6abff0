import pytest
from small_files import read, refusal, values, warnings, yearly


def flags(reading):
    return reading.series[0].censored.tolist()


LAB = yearly(",U,2", "0,U,1", "0.25,U,0.5", "<3,,9", "4.5,,1", header="year,result,qualifier,RL")


def test_a_plain_flag_and_limit_are_used_with_no_option():
    reading = read(LAB)
    assert (values(reading), flags(reading)) == ([2, 1, 0.25, 3, 4.5], [True] * 4 + [False])
    assert (reading.input["flag"], reading.input["limit"], warnings(reading)) == (
        "qualifier",
        "RL",
        {},
    )


def test_a_limit_that_is_asked_for_replaces_a_stand_in_but_not_a_stated_limit():
    assert values(read(LAB, limit="rl")) == [2, 1, 0.5, 3, 4.5]


def test_either_can_be_turned_off():
    assert values(read(LAB, flag="none", limit="none")) == [None, 0, 0.25, 3, 4.5]
    assert "unused_flags" in warnings(read(LAB, limit="none"))


def test_a_word_for_a_non_detect_takes_its_limit_in_the_limit_s_own_unit():
    rows = ("ND,,500,ug/l", "1.5,mg/l,1,ug/l", "2.5,mg/l,1,ug/l")
    reading = read(yearly(*rows, header="year,result,unit,detection limit,detection limit unit"))
    assert (values(reading), reading.series[0].unit) == ([0.5, 1.5, 2.5], "mg/l")


def test_a_choice_of_limits_is_left_to_the_user():
    text = yearly("ND,1,2", "3.5,1,2", "4.5,1,2", header="year,zinc,MDL,RL")
    assert "--limit MDL or --limit RL" in warnings(read(text))["unused_limits"]
    assert values(read(text, limit="RL"))[0] == 2


def test_a_limit_that_nothing_uses_is_pointed_out():
    text = yearly("1.5,1", "3.5,1", "4.5,1", header="year,zinc,low")
    assert "--flag" in warnings(read(text, limit="low"))["unused_limits"]


CODES = yearly("5,2,A", "4,7,A", "3,1,A", "2,2,B", header="year,conc,status,site")


def test_the_codes_of_non_detects_can_be_named():
    assert flags(read(CODES, flag="status=2,7", by="none")) == [True, True, False, True]
    assert flags(read(CODES, flag="status!=1", by="none")) == [True, True, False, True]
    assert "no entry '3'" in refusal(CODES, "invalid_flag", flag="status=3", by="none")


def test_a_code_need_not_be_among_the_rows_that_are_kept():
    assert flags(read(CODES, flag="status=2,7", where="site=B")) == [True]


@pytest.mark.parametrize(
    ("cells", "options"),
    [((">200,", "<2,", "5,"), {}), (("200,>", "2,<", "5,"), {"flag": "remark"})],
)
def test_a_value_above_a_ceiling_is_passed_on_as_that(cells, options):
    reading = read(yearly(*cells, header="year,count,remark"), **options)
    assert (values(reading), flags(reading), warnings(reading)) == ([200, 2, 5], [">", "<", ""], {})


def test_a_covariate_is_read_beside_the_values_without_its_markers():
    reading = read(yearly("1,5", "2,-999", "3,7", header="year,zinc,flow"), covariate="flow")
    assert str(reading.series[0].covariate.tolist()) == "[5.0, nan, 7.0]"
    assert warnings(reading)["numeric_markers"].startswith("In the covariate")
    text = yearly("1,5", "2,<4", "3,7", header="year,zinc,flow")
    assert "line 3" in refusal(text, "invalid_covariate", covariate="flow")


def test_a_limit_with_no_value_is_a_non_detect_only_if_the_limits_are_asked_for():
    text = yearly(",0.5", "3.5,0.5", ",", "4.5,", header="year,zinc,REPORTINGLIMIT")
    assert values(read(text))[0] is None
    assert "--limit REPORTINGLIMIT" in warnings(read(text))["unused_limits"]
    reading = read(text, limit="3")
    assert (values(reading), flags(reading)) == ([0.5, 3.5, None, 4.5], [True] + [False] * 3)
    assert values(read(text, limit="3", flag="none"))[0] is None
