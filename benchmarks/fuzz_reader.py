"""Mutated files must give a result or an `InputError`, and quickly.

python -m benchmarks.fuzz_reader [--seconds 120] [--seed 0] [--out FOLDER] [SAMPLE ...]
"""

import argparse
import faulthandler
import gzip
import io
import json
import random
import re
import sys
import tempfile
import traceback
import warnings
import zipfile
from collections import Counter
from datetime import date, timedelta
from pathlib import Path
from time import process_time
from typing import Any

import openpyxl

from monotrend import InputError
from monotrend.engine.file import FileAnalysis
from monotrend.options import check_options
from monotrend.reading import preview
from monotrend.reports.text import file_text

SLOW_SECONDS = 2
HANG_SECONDS = 120
TOKENS = [*'\n\r\t\0,;|"#<*-.:[]{} eE0−ü１²', "", "NA", "ND", "-999", "1e999", "1e308", "9" * 30]
TOKENS += ["1,234", "2020-02-30", "0000", "31/12/99", "24:00", "+99:99", "Total", "year", "\n\n"]
CELL = re.compile(rb"(?<![^,;\s])[^,;\s]+")
OPTIONS = {
    "value": ["1", "2", "3", "flow"],
    "time": ["1", "2", "1,2", "1,2,3", "none"],
    "by": ["1", "2", "1,2", "none"],
    "flag": ["3", "4", "3=U", "none"],
    "limit": ["3", "4", "none"],
    "covariate": ["2", "3"],
    "where": ["1=W1", "1!=W0", "4=mg/l", "1="],
    "repeats": ["first", "last", "separate", "merge"],
    "sheet": ["1", "2"],
    "wide": [True],
    "missing": ["-1", "none", "ND"],
    "date_order": ["dmy", "mdy"],
    "decimal": ["point", "comma"],
    "encoding": ["cp1251", "utf-16"],
    "aggregate": ["year", "month:max", "week:median", "hour:sum"],
}


def samples() -> list[bytes]:
    rows = [(date(2019, 1, 5) + timedelta(23 * k), k * 37 % 11 + 0.25) for k in range(14)]
    layouts = {
        "date,flow": "{0},{1}",
        "# note\nDatum;Höhe\n;m": "{0:%d.%m.%Y %H:%M};1.0{0:%d},5",
        "Title\n yyyy  mm  flow\n        mm": " {0:%Y  %m}  {1:>5}*",
        "site\tdatetime\tflow\tcd\n5s\t20d\t14n\t1s": "A\t{0}T06:00+01:00\t{1}\t<",
        "well,SampleDate,result,units": "W{2},437{0:%d},ND<{1},mg/l",
        '"when","flow"': '"{0:%b %d, %Y}","{1}"',
        "date time flow": "{0:%Y%m%d} 06:30 {1}",
        "timestamp,flow": "16{0:%y%m%d}00,{1}",
        "Year," + ",".join(map(str, range(1, 13))): "20{0:%d}" + ",{1}" * 12,
        "": "19{0:%y.%j}; {1};0",
        "flow": "{1}",
        "date,result,qualifier,RL,unit": "{0},{1},U,0.{2}5,ug/l\n{0},>9{1},,,mg/l",
        "land,2001,2002,2003,2004": "L{0:%j}" + ",{1}" * 4,
        ",A,,B,\nDate" + ",2001-05-14,2002-05-14" * 2: "zinc {0:%j},{1},T,ND,{1}",
        "year,month," + ",".join(map(str, range(1, 32))): "{0:%Y,%m}" + ",{1}" * 31,
        "% note\n% year, flow": "20{0:%j} {1}\n20{0:%j} 4{1}",
    }
    texts = [
        "\n".join([head, *(form.format(*row, k % 2) for k, row in enumerate(rows))])
        for head, form in layouts.items()
    ]
    keyed = {str(day): value for day, value in rows}
    records = [{"date": day, "flow": value} for day, value in keyed.items()]
    texts += map(json.dumps, (records, {"flow": keyed}, {"data": list(keyed.items())}))
    texts.append(json.dumps([{"site": site, "data": {"values": records}} for site in "AB"]))
    return [text.encode() for text in texts]


def workbook(text: bytes) -> bytes:
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in text.decode().splitlines():
        book.active.append(line.split(","))
    book.save(file)
    return file.getvalue()


def packed(text: bytes) -> list[bytes]:
    """One table as a workbook, a gzip file and a zip file."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", text)
    return [workbook(text), *[gzip.compress(text, mtime=0), file.getvalue()] * 4]


def mutated(data: bytes, others: list[bytes], draw: random.Random) -> bytes:
    for _ in range(draw.choice([0, 1, 1, 1, 2, 4, 12])):
        start = draw.randint(0, len(data))
        stop = start + draw.choice([0, 1, 1, 4, 40, 400])
        token, other = draw.choice(TOKENS).encode(), draw.choice(others)
        if draw.random() < 0.15:
            data = data.replace(data[start : start + 1] or b"\n", token)[:1_000_000]
            continue
        if draw.random() < 0.5:  # a whole cell or number, so that more files stay readable
            start, stop = draw.choice([m.span() for m in CELL.finditer(data)] or [(0, 0)])
            data = data[:start] + token + data[stop:]
            continue
        pieces = [token, token, token * 300, draw.randbytes(1), data[start:stop] * 2, other[start:]]
        data = data[:start] + draw.choice(pieces) + data[stop:]
    return data


def outcome(data: bytes, options: dict[str, Any], whole_test: bool, draw: random.Random) -> str:
    try:
        problem = preview(data, **options)["problem"]
        cure = draw.choice(problem["cures"]) if problem and problem["cures"] else {}
        if any(options.get(name) is None and value for name, value in cure.items()):
            options |= cure  # do as the message says
            return outcome(data, options, whole_test, draw)
        if whole_test and not problem:
            found = FileAnalysis(data, options, check_options({"permutations": 99})).run()
            json.dumps([found.to_dict(), file_text(found)], allow_nan=False)
    except InputError:
        return "refused"
    return "refused" if problem else "read"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", nargs="*", type=Path, help="more files to mutate")
    parser.add_argument("--seconds", type=float, default=120, help="of processor time")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, help="where to keep the files that fail")
    given = parser.parse_args()
    texts = samples() + [path.read_bytes()[:20_000] for path in given.samples]
    binary, draw = packed(texts[0]), random.Random(given.seed)
    out = given.out or Path(tempfile.mkdtemp(prefix="fuzz-"))
    out.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("error", RuntimeWarning)  # an overflow is a wrong number
    counts: Counter[str] = Counter()
    while (start := process_time()) < given.seconds:
        data = mutated(draw.choice(binary if draw.random() < 0.04 else texts), texts, draw)
        names = draw.sample(list(OPTIONS), draw.choice([0, 0, 0, 1, 1, 2, 3]))
        options = {name: draw.choice(OPTIONS[name]) for name in names}
        whole_test = draw.random() < 0.3  # not timed, since it may compile kernels
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            kind = outcome(data, options, whole_test, draw)
            if not whole_test and process_time() - start > SLOW_SECONDS:
                kind = "slow"
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            kind = f"{type(error).__name__} at {Path(place.filename).name}:{place.lineno}"
        if kind not in (*counts, "read", "refused"):
            path = out / f"case-{counts.total()}"
            path.write_bytes(data)
            print(f"{kind}: {path} {options}", flush=True)
        counts[kind] += 1
    print(f"{counts.total():,} files:", dict(counts))
    return int(bool(counts.keys() - {"read", "refused"}))


if __name__ == "__main__":
    sys.exit(main())
