import io
import subprocess
import sys
import zipfile

import pytest
from small_files import read, refusal, values, yearly

from monotrend import limits

MB = 2**20
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from monotrend import InputError
from monotrend.reading import read_file
try:
    read_file(eval(sys.argv[1]))
except InputError as error:
    print(error.code)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
@pytest.mark.parametrize(
    ("content", "code"),
    [
        (rf"b'1,2\n' * {17 * MB}", "file_too_large"),
        (rf"b'1\n' * {32 * MB}", "file_too_large"),
        (f"b'a,' * {32 * MB}", "file_too_large"),
        (f"b'[' + b'[1],' * {15 * MB} + b'[1]]'", "file_too_large"),
        (rf"b'1.5\n2.5\n' * {MB}", "too_many_values"),
        (f"b'[' + b'1,' * {6 * MB} + b'1]'", "too_many_values"),
    ],
    ids=["bytes", "lines", "columns", "JSON values", "values", "JSON list"],
)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(content, code, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves address space
    done = subprocess.run([sys.executable, "-c", CAPPED, content], capture_output=True, text=True)
    assert done.stdout.strip() == code, done.stderr


def test_a_workbook_is_refused_by_its_unpacked_size_before_it_is_unpacked():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "<worksheet/>")
        archive.filelist[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    assert "512 MB" in refusal(data.getvalue(), "file_too_large")


def test_a_series_too_long_to_test_can_still_be_aggregated(monkeypatch):
    monkeypatch.setattr(limits, "MAX_VALUES", 3)
    assert values(read(yearly(4, 1, 3))) == [4, 1, 3]
    assert "--aggregate" in refusal(yearly(4, 1, 3, 2), "too_many_values")
    assert values(read(yearly(4, 1, 3, 2), aggregate="year")) == [4, 1, 3, 2]


def test_too_many_series_are_refused():
    rows = "".join(f"w{k},2001,1.5\n" for k in range(limits.MAX_BATCH_SERIES + 1))
    assert "100,000" in refusal("well,year,level\n" + rows, "too_many_series", by="well")
