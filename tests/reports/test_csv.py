import csv
import io

import pytest

import monotrend
from monotrend.reports.csv import csv_text

FALLING = [9.5, 7, 8, 4, 5.5, 2, 3, 1]


def rows_of(result):
    return list(csv.DictReader(io.StringIO(csv_text(getattr(result, "_columns", result)))))


def test_a_result_is_one_row_whose_numbers_keep_their_sign_and_digits():
    result = monotrend.trend_test(FALLING)
    (row,) = rows_of(result)
    assert float(row["slope_estimate"]) == result.slope.estimate < 0
    assert float(row["p_value"]) == result.p_value
    assert row["null_p_is_bound"] == "false"


def test_a_failed_series_keeps_its_place_and_the_columns_stay_the_same():
    failed, tested = rows_of(monotrend.trend_test_many({"a": [1], "b": FALLING}))
    assert (failed["error_code"], failed["p_value"]) == ("too_few_values", "")
    assert (tested["id"], tested["error_code"]) == ("b", "")
    assert list(tested) == list(rows_of(monotrend.trend_test_many({"b": FALLING}))[0])


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("a;=1+1", "a;'=1+1"),
        ("\t=1+1", "\\t=1+1"),
        ("a\n\x1b[2J", "a\\n\\x1b[2J"),
        ("a\u202eb", "a\\u202eb"),
        ("Łódź\xa0Nord\xad", "Łódź\xa0Nord\xad"),
        ("\xa0=1+1", "'\xa0=1+1"),
        ('Müller, "MW-1"', 'Müller, "MW-1"'),
    ],
)
def test_a_name_stays_text_in_a_spreadsheet_or_terminal(name, cell):
    assert rows_of(monotrend.trend_test_many({name: FALLING}))[0]["id"] == cell
