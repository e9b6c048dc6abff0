import csv
import io
import json
from collections import Counter
from contextlib import suppress
from datetime import date
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_files import DATES, FLOWS, error_of, read, times, values, warnings, workbook

from monotrend import InputError
from monotrend.engine.file import FileAnalysis
from monotrend.options import check_options

TYPOS = 'x?-/.,;:" \t(*ü−'
ROWS = list(zip(DATES, FLOWS, strict=True))


def delimited(rows, separator=",", day="%Y-%m-%d", number=str, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n", quoting=quoting)
    writer.writerows([("date", "flow"), *((d.strftime(day), number(v)) for d, v in rows)])
    return text.getvalue()


def aligned(rows):
    return "date              flow\n" + "".join(f"{day}  {value:>10}\n" for day, value in rows)


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(".,", ",."))


def rdb(rows):
    head = "# USGS\nagency_cd\tsite_no\tdatetime\tq_va\tq_cd\n5s\t15s\t20d\t14n\t10s\n"
    return head + "".join(f"USGS\t03335000\t{day}\t{value}\tA\n" for day, value in rows)


TEXT_FORMS = {
    "TSV": lambda rows: delimited(rows, "\t"),
    "aligned": aligned,
    "RDB": rdb,
    "JSON": lambda rows: json.dumps([{"date": str(d), "flow": v} for d, v in rows]),
    "quoted": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "UTF-16": lambda rows: delimited(rows, "\t").replace("\n", "\r\n").encode("utf-16"),
    "German": lambda rows: ("Meßstelle Au\n" + delimited(rows, ";", "%d.%m.%Y", german)).encode(
        "cp1252"
    ),
    "thousands": lambda rows: delimited(rows, number="{:,.2f}".format),
    "Unicode minus": lambda rows: delimited(rows, number=lambda v: str(v).replace("-", "−")),
    "month names": lambda rows: delimited(rows, day="%b %d, %Y"),
    "yyyymmdd": lambda rows: delimited(rows, day="%Y%m%d"),
    "no header": lambda rows: delimited(rows).partition("\n")[2],
    "title and footer": lambda rows: f"River flow\n\n{delimited(rows)}\nSource: a gauge\n",
    "date parts": lambda rows: (
        "year,month,day,flow\n" + "".join(f"{d.year},{d.month},{d.day},{v}\n" for d, v in rows)
    ),
    "serials": lambda rows: (
        "date,flow\n" + "".join(f"{(d - date(1899, 12, 30)).days},{v}\n" for d, v in rows)
    ),
}
FORMS = TEXT_FORMS | {
    "xlsx": lambda rows: workbook(Data=[("date", "flow"), *rows]),
    "month first": lambda rows: delimited(rows, day="%m/%d/%Y"),
    "newest first": lambda rows: delimited(rows[::-1]),
    "Unix times": lambda rows: (
        "timestamp,flow\n"
        + "".join(f"{(d - date(1970, 1, 1)).days * 86400},{v}\n" for d, v in rows)
    ),
}


def result_of(content):
    data = content.encode() if isinstance(content, str) else content
    return FileAnalysis(data, {}, check_options({})).run().result.to_dict()


@pytest.mark.parametrize("form", FORMS)
def test_the_same_table_gives_the_same_result_in_every_form(form):
    assert result_of(FORMS[form](ROWS)) == result_of(delimited(ROWS))


@settings(max_examples=300)
@given(
    st.dictionaries(
        st.dates(date(1920, 1, 1), date(2100, 1, 1)),
        st.integers(-(10**7), 10**7).map(lambda cents: cents / 100),
        min_size=3,
        max_size=25,
    ),
    st.sampled_from(list(TEXT_FORMS)),
)
def test_any_table_is_read_back_from_any_form(table, form):
    rows = sorted(table.items())
    reading = read(TEXT_FORMS[form](rows), date_order="dmy", missing="none")
    assert times(reading) == [str(day) for day, _ in rows]
    assert values(reading) == [value for _, value in rows]


@pytest.mark.parametrize(
    "form", ["TSV", "aligned", "RDB", "quoted", "thousands", "date parts", "no header"]
)
def test_one_typo_never_loses_a_row_in_silence(form):
    """It is refused by its line, or every other row is read as before and any loss is reported."""
    random, good = Random(form), TEXT_FORMS[form](ROWS).splitlines()
    pairs = [(str(day), flow) for day, flow in ROWS]
    outcomes = Counter()
    for _ in range(60):
        row = random.randrange(len(ROWS))
        number, lines = len(good) - len(ROWS) + row, good.copy()
        at = random.randrange(len(lines[number]))
        lines[number] = lines[number][:at] + random.choice(TYPOS) + lines[number][at + 1 :]
        text = "\n".join(lines)
        if error := error_of(text):
            is_new_site = error.code == "ambiguous_by"
            assert is_new_site or f"line {number + 1}" in error.message, (text, error.message)
            outcomes["refused"] += 1
            continue
        reading = read(text)
        found = list(zip(times(reading), values(reading), strict=True))
        assert set(pairs) - {pairs[row]} <= set(found), lines[number]
        is_whole = sum(value is not None for _, value in found) == len(ROWS)
        assert is_whole or warnings(reading).keys() & {"skipped_rows", "missing_markers"}, text
        outcomes["read"] += 1
    assert outcomes["read"] >= 6, outcomes


@settings(max_examples=300)
@given(st.binary(max_size=60) | st.text('0123456789,;.\t\n "-/:#<e[]{}a', max_size=120))
def test_any_bytes_give_a_series_or_an_input_error(content):
    with suppress(InputError):
        reading = read(content)
        assert 0 < reading.input["rows_used"] <= reading.input["rows"] or reading.series[0].warnings


def test_a_file_of_many_blocks_is_read_to_its_last_row():
    numbers = [(k * 7919 % 10_007) / 4 for k in range(70_000)]
    text = "step,note,flow\n" + "".join(f'{k},"a,\nb",{v}\n' for k, v in enumerate(numbers))
    reading = read(text)
    assert (times(reading), values(reading)) == (list(range(70_000)), numbers)


def test_the_fuzzer_runs_and_its_files_are_both_read_and_refused(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])  # the benchmarks are not installed
    from benchmarks import fuzz_reader

    random, texts = Random(0), fuzz_reader.samples()
    files = [fuzz_reader.mutated(text, texts, random) for text in texts]
    assert {fuzz_reader.outcome(data, {}, True, random) for data in files} == {"read", "refused"}
