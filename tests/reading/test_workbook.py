import io
import zipfile
from datetime import datetime

import openpyxl
from small_files import read, refusal, saved, times, values, workbook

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


def test_a_cut_workbook_or_another_archive_is_refused():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("flow.csv", "year,flow\n2001,1\n")
    for data in (workbook(Data=ROWS)[:-200], archive.getvalue()):
        assert "damaged workbook, or an archive" in refusal(data, "unreadable_file")
