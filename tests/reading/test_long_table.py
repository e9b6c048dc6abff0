from small_files import read, refusal, times, values, warnings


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


def test_a_warning_about_cells_goes_to_their_series_only():
    reading = read(long_table("A", "B").replace("1.2", "dry"), by="well")
    assert (list(warnings(reading, 0)), list(warnings(reading, 1))) == ([], ["missing_markers"])


def test_a_series_in_two_units_is_pointed_out():
    text = "year,result,units\n2001,1.5,mg/l\n2002,1700,ug/l\n2003,1.9,mg/l\n"
    assert "'ug/l'" in warnings(read(text))["mixed_units"]
