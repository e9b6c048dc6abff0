import numpy as np
import pytest
from small_files import read, refusal, times, values, warnings

FIRST = [3.1, 2.4, 4.8, 3.5, 2.9, 4.1, 3.3, 4.4, 2.6, 3.8]
SECOND = [value + 40 for value in FIRST]


def table(*kinds, header="year,level", stacked=False):
    """Rows of several kinds for each year. A kind is its values, or its label and its values."""
    kinds = [kind if isinstance(kind, tuple) else ("", kind) for kind in kinds]
    rows = [(k, f"{2001 + k},{v}{label}") for label, found in kinds for k, v in enumerate(found)]
    return "\n".join([header, *(row for _, row in (rows if stacked else sorted(rows, key=year)))])


def year(row):
    return row[0]


@pytest.mark.parametrize("stacked", [False, True])
def test_two_kinds_of_row_are_refused_and_can_be_read_apart(stacked):
    text = table(FIRST, SECOND, stacked=stacked)
    assert "near 3.4 and later ones near 43.4" in refusal(text, "ambiguous_repeats")
    assert values(read(text, repeats="first")) == FIRST
    assert values(read(text, repeats="last")) == SECOND
    assert read(text, repeats="last").input["rows_used"] == 10
    apart = read(text, repeats="separate")
    assert (apart.key_names, [one.id for one in apart.series]) == (("repeat",), ["1", "2"])
    assert (values(apart, 1), times(apart, 1)) == (SECOND, list(range(2001, 2011)))
    assert len(values(read(text, repeats="merge"))) == len(values(read(text, by="none"))) == 20


def test_a_third_kind_is_seen_behind_two_that_are_alike():
    refusal(table(FIRST, FIRST, SECOND), "ambiguous_repeats")


def test_a_column_of_numbers_that_tells_the_rows_apart_is_named():
    text = table((",5", FIRST), (",20", SECOND), header="year,level,depth")
    assert "--by depth." in refusal(text, "ambiguous_by", value="level")


@pytest.mark.parametrize("bias", [0, 0.05])
def test_duplicate_samples_are_not_refused(bias):
    random = np.random.default_rng(0)
    for _ in range(40):
        first = random.normal(10, 1, random.integers(5, 30)).round(2)
        second = (first + random.normal(bias, 0.2, len(first))).round(2)
        assert warnings(read(table(first.tolist(), second.tolist()))) == {}


def test_a_few_repeated_times_are_not_refused_however_they_differ():
    assert len(values(read(table(FIRST, SECOND[:4])))) == 14


def test_a_coarser_time_than_the_table_has_may_be_asked_for():
    text = table((",1", FIRST), (",7", SECOND), header="year,level,month")
    assert len(values(read(text, time="year", value="level"))) == 20


def test_one_mixed_series_in_a_batch_is_warned_of_and_stops_no_other():
    text = table((",A", FIRST), (",A", SECOND), (",B", FIRST), header="year,level,site")
    reading = read(text, by="site")
    assert (list(warnings(reading, 0)), list(warnings(reading, 1))) == (["mixed_series"], [])


def test_repeats_need_times():
    assert "needs times" in refusal("3\n1\n4\n", "invalid_repeats", repeats="first")
