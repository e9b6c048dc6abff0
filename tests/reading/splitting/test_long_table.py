import pytest
from small_files import read, refusal, times, values, warnings, yearly


def long_table(*series, header="well,year,level"):
    """Interleaved series, of which the k-th has the values k.1, k.2 and k.4."""
    rows = [
        f"{name},{2000 + step},{k}.{step}" for step in (1, 2, 4) for k, name in enumerate(series)
    ]
    return "\n".join([header, *rows])


def ids(reading):
    return [one.id for one in reading.series]


def test_by_gives_one_series_for_each_name_in_order_of_appearance():
    reading = read(long_table("W9", "#2", "007"), by="well")
    assert (reading.is_batch, ids(reading)) == (True, ["W9", "#2", "007"])
    assert (times(reading, 1), values(reading, 1)) == ([2001, 2002, 2004], [1.1, 1.2, 1.4])


def test_by_several_columns_gives_the_pairs_that_occur():
    text = long_table("B,zinc", "A,lead", "B,lead", header="well,analyte,year,level")
    reading = read(text, by="well,analyte")
    assert ids(reading) == ["B / zinc", "A / lead", "B / lead"]
    assert values(reading, 2) == [2.1, 2.2, 2.4]
    assert "'analyte'" in warnings(read(text, by="well"))["mixed_series"]


def test_several_series_are_not_run_together_unless_asked():
    text = long_table("A", "B", header="place,year,level")
    assert "'place'" in refusal(text, "ambiguous_by")
    assert len(values(read(text, by="none"))) == 6


def test_names_that_are_blank_or_nearly_alike_are_pointed_out():
    reading = read(long_table("MW-1", "mw-1", ""), by="well")
    assert ids(reading) == ["MW-1", "mw-1", "(blank)"]
    assert set(warnings(reading)) == {"blank_ids", "similar_ids"}


def blocks(*names, header="place,year,level"):
    """One row a name, with the years starting again at every third."""
    return "\n".join([header, *(f"{n},{2001 + k % 3},{k}.5" for k, n in enumerate(names))])


def test_a_name_at_the_top_of_each_block_names_the_block():
    text = blocks("A", "", "", "B", "", "")
    reading = read(text, by="place")
    assert (ids(reading), values(reading, 1)) == (["A", "B"], [3.5, 4.5, 5.5])
    assert list(warnings(reading)) == ["filled_ids"]
    assert "'place'" in refusal(text, "ambiguous_by")


def test_names_at_the_top_of_blocks_may_be_nested():
    names = ("A,zinc", ",", ",", ",lead", ",", ",", "B,lead", ",", ",")
    reading = read(blocks(*names, header="well,analyte,year,level"), by="well,analyte")
    assert ids(reading) == ["A / zinc", "A / lead", "B / lead"]


@pytest.mark.parametrize(
    "text",
    [
        blocks("A", "A", "A", "B", "", "", "C", "", ""),
        blocks("A", "", "", "B", "", "", "C", "", "").replace("B,2001", "B,"),
        blocks("A,,\n", "", "", "B,,\n", "", ""),
    ],
    ids=["some blocks", "name without a time", "names as headings"],
)
def test_blanks_under_names_are_never_pooled(text):
    assert "every row" in refusal(text, "invalid_by", by="place")


def test_several_value_columns_give_one_series_each():
    text = yearly("1.5,<2,7", ",3,", ",,", "2.5,4,9", header='year,MW1,MW2,"MW3, deep"')
    assert "several" in refusal(text, "ambiguous_value")
    reading = read(text, value="MW3, deep,mw2,2")
    assert (reading.is_batch, ids(reading)) == (True, ["MW3, deep", "MW2", "MW1"])
    assert (reading.input["values"], reading.input["rows_used"]) == (ids(reading), 3)
    assert (values(reading, 1), reading.label(1)) == ([2, 3, None, 4], "MW2")
    assert [one.censored is None for one in reading.series] == [True, False, True]
    assert not read(text, value="MW3, deep").is_batch
    assert "one at a time" in refusal(text, "invalid_flag", value="MW1,MW2", flag="4")


def test_a_warning_about_cells_goes_to_their_series_only():
    reading = read(long_table("A", "B").replace("1.2", "dry"), by="well")
    assert (list(warnings(reading, 0)), list(warnings(reading, 1))) == ([], ["missing_markers"])


def test_a_series_has_a_key_with_one_part_for_each_name():
    text = "well,analyte,year,a,b\n" + "".join(f"A / 1,zinc,{2001 + k},1,2\n" for k in range(3))
    reading = read(text, by=["well", "analyte"], value=["a", "b"])
    assert reading.key_names == ("well", "analyte", "variable")
    assert [one.key for one in reading.series] == [("A / 1", "zinc", "a"), ("A / 1", "zinc", "b")]


def test_the_advice_names_the_column_that_parts_the_rows_best():
    rows = [
        f"{what},{'abc'[(k + len(what)) % 3 if k % 2 else 0]},{2001 + k},{k}.5"
        for k in range(12)
        for what in ("area", "yield")
    ]
    text = "\n".join(["what,source,year,level", *rows])
    assert "--by what to" in refusal(text, "ambiguous_by")
