import codecs
import gzip
import json

import pytest
from small_files import read, refusal, values, warnings, workbook, yearly

TEXT = yearly(1.5, 2.5, 4, header="Jahr,Höhe")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_names_and_numbers_survive_the_encoding(encoding):
    reading = read(TEXT.encode(encoding))
    assert (reading.input["time"], reading.input["value"]) == (["Jahr"], "Höhe")
    assert values(reading) == [1.5, 2.5, 4]


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_any_line_end_ends_one_line(end):
    reading = read(TEXT.replace("\n", end))
    assert values(reading) == [1.5, 2.5, 4]
    assert reading.input["lines"] == [2, 4]


def test_a_guessed_code_page_is_reported_and_can_be_overruled():
    data = yearly(1, 5, 3, header="year,průtok").encode("cp1250")
    assert "--encoding" in warnings(read(data))["guessed_encoding"]
    told = read(data, encoding="cp1250")
    assert (told.input["value"], warnings(told)) == ("průtok", {})


def test_a_cyrillic_code_page_is_recognised():
    name = "Средний расход воды в реке"
    assert read(yearly(1, 5, 3, header=f"year,{name}").encode("cp1251")).input["value"] == name


def test_a_byte_order_mark_outranks_the_option():
    assert read(codecs.BOM_UTF8 + TEXT.encode(), encoding="cp1251").input["value"] == "Höhe"


@pytest.mark.parametrize("encoding", ["klingon", "ascii", "punycode", "hex", "a\0b"])
def test_an_encoding_that_cannot_serve_is_refused(encoding):
    assert "--encoding" in refusal(TEXT, "invalid_encoding", encoding=encoding)


@pytest.mark.parametrize(
    "content",
    [
        yearly("１２．５", 3, 4),
        workbook(Sheet=[["year", "flow"], [2001, "１２．５"], [2002, 3], [2003, 4]]),
        json.dumps({"flow": ["１２．５", 3, 4]}),
    ],
    ids=["text", "xlsx", "json"],
)
def test_full_width_digits_are_digits(content):
    assert values(read(content)) == [12.5, 3, 4]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (gzip.compress(bytes(257) + b"ustar", mtime=0), "tar archive"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\x89HDF\r\n\x1a\n", "NetCDF"),
        (b"<!DOCTYPE html><title>404</title>", "web page"),
        (bytes(range(256)) * 4, "not text"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_file_of_another_kind_is_named_for_what_it_is(data, named):
    assert named in refusal(data, "unreadable_file")


@pytest.mark.parametrize("data", [b"", b" \n\n", codecs.BOM_UTF8, b",,\n,,\n"])
def test_an_empty_file_is_called_empty(data):
    assert "empty" in refusal(data, "empty_file")
