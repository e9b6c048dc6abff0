import gzip
import io
import sys
import tracemalloc
import zipfile

import pandas as pd
import pytest
from small_files import DATES, FLOWS, read, refusal, times, values, workbook, yearly

from monotrend import limits

NORTH, SOUTH = yearly(1, 2, 3), yearly(7, 8, 9)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def test_the_one_table_of_a_zip_is_found_among_its_notes():
    others = dict.fromkeys(["Metadata_Land.csv", "README.txt", "__MACOSX/._a.csv", "data/"], SOUTH)
    reading = read(zipped(others | {"data/a.csv": NORTH}))
    assert (values(reading), reading.input["sheet"]) == ([1, 2, 3], "data/a.csv")


def test_a_zip_of_several_tables_asks_which():
    long = "south " * 20 + ".csv"
    data = zipped({"notes.txt": "Two rivers", "north.csv": NORTH, long: SOUTH})
    shortened = refusal(data, "ambiguous_sheet").split("'")[5]
    assert values(read(data, sheet=shortened)) == values(read(data, sheet="3")) == [7, 8, 9]
    refusal(data, "invalid_sheet", sheet="east")


def test_a_workbook_in_a_zip_keeps_its_sheets():
    book = workbook(A=[[2001 + k, k] for k in range(3)], B=[[2001 + k, -k] for k in range(3)])
    assert values(read(zipped({"book.xlsx": book}), sheet="B")) == [0, -1, -2]


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_an_archive_is_never_unpacked_past_the_limit(pack, monkeypatch):
    data = pack(b"1\n" * 10**7)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    tracemalloc.start()
    message = refusal(data, "file_too_large")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "unpacks to more than 1 MB" in message
    assert peak < 4 * 2**20


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(NORTH.encode())[:-9], "cut short"),
        (gzip.compress(gzip.compress(NORTH.encode())), "inside another"),
        (zipped({"a.csv": NORTH}, zipfile.ZIP_BZIP2), "Unpack it first"),
        (zipped({"a.csv": NORTH}, zipfile.ZIP_STORED).replace(b"2002", b"2009"), "damaged"),
        (zipped({"a.zip": zipped({"a.csv": NORTH})}), "another kind"),
    ],
    ids=["cut", "twice", "bzip2", "changed", "nested"],
)
def test_an_archive_that_cannot_be_unpacked_is_called_that(data, cause):
    assert cause in refusal(data, "unreadable_file")


@pytest.fixture
def parquet():
    pytest.importorskip("pyarrow")
    columns = {"site": "A", "flow": FLOWS, "tags": [["x"]] * 8}
    return pd.DataFrame(columns, index=pd.to_datetime(DATES)).to_parquet()


def test_parquet_is_read_with_its_index(parquet):
    reading = read(parquet, by="site")
    assert (times(reading), values(reading)) == ([str(day) for day in DATES], FLOWS)
    assert reading.input["format"] == "parquet"
    assert "cut short" in refusal(parquet[:-20], "unreadable_file")


def test_parquet_is_refused_by_its_size_before_it_is_read(parquet, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    assert "unpacks" in refusal(parquet, "file_too_large")


def test_parquet_without_pyarrow_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "pip install pyarrow" in refusal(b"PAR1....", "unreadable_file")
