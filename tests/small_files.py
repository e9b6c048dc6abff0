"""Writing small files for the reader, and looking at what it made of them."""

import io
from datetime import date, timedelta

import openpyxl
import pytest

from monotrend import InputError
from monotrend.reading import read_file

DATES = [date(2019, 1, 5) + timedelta(days=23 * k) for k in range(8)]
FLOWS = [1015.94, 880.5, -12.25, 1210.75, 0.5, 1137.25, 964.0, 2301.5]


def yearly(*cells, header="year,flow", separator=","):
    """A table with one row a year from 2001, and these cells beside the years."""
    rows = [f"{2001 + k}{separator}{cell}" for k, cell in enumerate(cells)]
    return "\n".join([header.replace(",", separator), *rows, ""])


def timed(*times, header="date"):
    """A table with these times, and the values 1.5, 2.5 and so on."""
    return f"{header}\tflow\n" + "".join(f"{time}\t{k + 1.5}\n" for k, time in enumerate(times))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(content, **options):
    return read_file(content.encode() if isinstance(content, str) else content, **options)


def values(reading, place=0):
    """A series' values, with None where one is missing."""
    return [None if value != value else value for value in reading.series[place].values.tolist()]


def times(reading, place=0):
    """A series' times: numbers, or ISO text without a midnight."""
    found = reading.series[place].times
    if found is None or found.clock is None:
        return found and found.instants.tolist()
    return [moment.isoformat().removesuffix("T00:00:00") for moment in found.dates.tolist()]


def warnings(reading, place=0):
    return {w.code: w.message for w in [*reading.warnings, *reading.series[place].warnings]}


def refusal(content, code, **options):
    """The message with which the reader refuses a file, which must come with this code."""
    with pytest.raises(InputError) as caught:
        read(content, **options)
    assert caught.value.code == code, caught.value.message
    return caught.value.message
