"""The workbook, as another library reads it."""

from datetime import datetime
from io import BytesIO

import openpyxl
import pandas as pd
import pytest
from monitoring_files import BY, WELLS, written

import monotrend
from monotrend.reports.monitoring.formats import ReportJob


def first_row(data):
    names, cells = list(openpyxl.load_workbook(BytesIO(data))["Results"].rows)[:2]
    return {name.value: cell for name, cell in zip(names, cells, strict=True)}


def test_it_has_the_frames_values_under_a_frozen_header_and_a_sheet_of_methods(tmp_path):
    frame = monotrend.report(WELLS, tmp_path / "r.xlsx", **BY, standard={"benzene": 5}).to_frame()
    read = pd.read_excel(tmp_path / "r.xlsx", engine="openpyxl").astype(frame.dtypes.to_dict())
    pd.testing.assert_frame_equal(read, frame)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book["Results"].freeze_panes == "C2"
    methods = dict(book["Methods"].values)
    assert "MAROS" in methods["Methods"]
    assert set(frame.columns[2:]) < set(methods)


def test_dates_are_dates_and_a_limit_is_a_number_shown_with_its_sign():
    row = first_row(written({"A/lead": [9, 7, 8, "<2"]}, "xlsx"))
    assert row["first"].value == datetime(2001, 6, 15)
    assert (row["latest"].value, row["latest"].number_format) == (2, '"<"General')
    assert (row["maximum"].value, row["maximum"].number_format) == (9, "General")


def test_a_date_that_excel_lacks_is_text():
    dates = ["1850-01-01", "1870-01-01", "1890-01-01", "1910-01-01"]
    row = first_row(ReportJob(pd.DataFrame({"date": dates, "x": [1, 3, 2, 4]}), {}, "xlsx").run())
    assert (row["first"].value, row["last"].value) == ("1850-01-01", datetime(1910, 1, 1))


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "007", "mailto:a", "<r>x</r>"])
def test_users_text_stays_text(name):
    data = written({(name, "lead"): [1, 2, 4, 3]}, "xlsx", title=name)
    for cell in (first_row(data)["well"], openpyxl.load_workbook(BytesIO(data))["Methods"]["B1"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)
