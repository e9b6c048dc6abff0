import io
from datetime import datetime

import openpyxl
import pytest
from small_files import read, refusal, saved, times, values, warnings, workbook

ROWS = [["year", "flow"], [2001, 963], [2002, 1.125], [2003, "<0.5"], [2004, None], [2005, 870]]
FLOWS = [963, 1.125, 0.5, None, 870]


def test_the_one_sheet_with_data_is_chosen_and_stored_numbers_are_never_ambiguous():
    reading = read(workbook(About=[["Flows of a river"]], Data=ROWS))
    assert (reading.input["sheet"], values(reading)) == ("Data", FLOWS)


def test_several_sheets_with_data_are_ambiguous_until_told():
    data = workbook(North=ROWS[:4], South=ROWS)
    assert "'North', 'South'" in refusal(data, "ambiguous_sheet")
    assert values(read(data, sheet="south")) == values(read(data, sheet="2")) == FLOWS
    assert "'North', 'South'" in refusal(data, "invalid_sheet", sheet="East")


def test_a_table_away_from_the_corner_keeps_its_row_and_column_numbers():
    moments = [datetime(2020, 3, day, 6, 30) for day in (1, 2, 3)]
    rows = [[None, None, moment, 2.5] for moment in moments]
    reading = read(workbook(Data=[[], [], *rows]))
    assert times(reading) == [moment.isoformat() for moment in moments]
    assert (reading.input["value"], reading.input["lines"]) == ("4", [3, 5])


def test_a_cell_far_from_the_table_is_refused_without_ending_the_caller():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=ROWS)))
    book["Data"]["XFD1048576"] = 1
    assert "stray cell" in refusal(saved(book), "file_too_large")


def test_merged_names_and_years_are_filled_down_but_a_merged_value_counts_once():
    rows = [[None, well, 2001, month, month + 0.5] for well in "AB" for month in (1, 2, 3)]
    header = [None, "well", "year", "month", "level"]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=[[], header, *rows])))
    for cells in ("B3:B5", "B6:B8", "C3:C8", "E7:E8"):
        book["Data"].merge_cells(cells)
    reading = read(saved(book), by="well")
    assert ([one.id for one in reading.series], reading.warnings) == (["A", "B"], [])
    assert times(reading, 1) == ["2001-01-01", "2001-02-01", "2001-03-01"]
    assert values(reading, 1) == [1.5, 2.5, None]


@pytest.mark.parametrize(
    ("code", "warned"),
    [('"<"0.0', True), ("\\<0.0", True), ('0.0" U"', True), ("[<9]0.0;0", False)],
)
def test_a_format_that_shows_a_non_detect_is_pointed_out(code, warned):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=ROWS)))
    book["Data"]["B2"].number_format = code
    assert ("formatted_non_detects" in warnings(read(saved(book)))) == warned


def test_a_cut_workbook_is_refused():
    assert "damaged workbook" in refusal(workbook(Data=ROWS)[:-200], "unreadable_file")


def test_a_far_cell_is_refused_too_where_the_system_caps_no_memory(monkeypatch):
    monkeypatch.setattr("monotrend.reading.formats.workbook._CAPS_MEMORY", False)
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=ROWS)))
    book["Data"]["ALL20000"] = 1  # 640 MB when laid out, which fits, so only the watch refuses it
    assert "stray cell" in refusal(saved(book), "file_too_large")
    assert values(read(workbook(Data=ROWS))) == FLOWS


def test_a_workbook_that_takes_too_long_is_refused(monkeypatch):
    monkeypatch.setattr("monotrend.reading.formats.workbook._SECONDS", 0)
    assert "too long" in refusal(workbook(Data=ROWS), "file_too_large")
