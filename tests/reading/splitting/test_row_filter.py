import pytest
from small_files import read, refusal, values, warnings

ROWS = [
    (well, analyte, 2001 + k, f"{k}.5" if analyte != "smell" else "none", code)
    for well in ("MW-1", "mw-1", '"B, deep"')
    for analyte, code in (("zinc", "1.0"), ("smell", ""))
    for k in range(3)
]
TEXT = "well,analyte,year,level,a=b\n" + "".join(",".join(map(str, row)) + "\n" for row in ROWS)


@pytest.mark.parametrize(
    ("where", "ids"),
    [
        ("analyte=zinc", ["MW-1", "mw-1", "B, deep"]),
        (["ANALYTE != Smell", "well=mw-1"], ["mw-1"]),
        (["2==zinc", "well=b, deep,MW-1"], ["MW-1", "B, deep"]),
        (["a=b=1", "well!=Mw-1"], ["B, deep"]),
        (["a=b!=", "well=MW-1"], ["MW-1"]),
    ],
)
def test_only_the_rows_that_meet_every_condition_are_read(where, ids):
    reading = read(TEXT, by="well", value="level", where=where)
    assert [one.id for one in reading.series] == ids
    assert values(reading) == [0.5, 1.5, 2.5]
    assert (reading.input["rows"], reading.input["rows_used"]) == (18, 3 * len(ids))


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("analyte", "COL=A,B"),
        ("site=A", "no column 'site'"),
        ("analyte=zinc,lead", "no entry 'lead'"),
        ("analyte!=lead", "'zinc', 'smell'"),
        (["analyte=zinc", "analyte=smell"], "No row is left"),
    ],
)
def test_a_condition_that_cannot_be_met_is_refused(where, cause):
    assert cause in refusal(TEXT, "invalid_where", where=where)


def test_a_fault_in_a_row_that_is_filtered_out_does_not_matter():
    text = TEXT.replace("smell,2002,none", "smell,2OO2,1.2.3")
    assert values(read(text, where=["analyte=zinc", "well=MW-1"], value="level")) == [0.5, 1.5, 2.5]


BLOCKS = "place,year,level\nA,2001,1\n,2002,2\n,2003,3\n,2004,4\nB,2001,5\n,2002,6\n,2003,7\n"


def test_a_name_at_the_top_of_a_block_selects_the_block():
    reading = read(BLOCKS, where="place=B")
    assert (values(reading), list(warnings(reading))) == ([5, 6, 7], ["filled_ids"])


def test_a_block_keeps_its_name_when_the_row_that_has_it_is_filtered_out():
    reading = read(BLOCKS, by="place", where="year!=2001")
    assert {one.id: one.values.tolist() for one in reading.series} == {"A": [2, 3, 4], "B": [6, 7]}


def test_a_flag_on_the_first_row_is_not_filled_down():
    text = "year,level,flag\n2001,1,R\n2002,2,\n2003,3,E\n2004,4,\n2005,5,\n"
    assert values(read(text, where="flag!=R")) == [2, 3, 4, 5]
