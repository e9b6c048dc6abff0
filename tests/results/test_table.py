"""A frame, a CSV file and JSON say what the result objects say."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, label, noise, rising

from monotrend import trend_test, trend_test_many
from monotrend.reports import csv as csv_report
from monotrend.reports import json as json_report
from monotrend.results import columns

MONTHS = pd.date_range("2001", periods=60, freq="MS")
SERIES = {
    "rising": rising(60) + 9,
    "cyclic": rising(60, 1) + 9 + 3 * np.sin(np.arange(60) * np.pi / 6),
    "rounded": noise(60, 2).round() + 9,
    "walk": noise(60, 5).cumsum() + 30,
    "gaps": np.where(np.arange(60) % 7, 12 - rising(60, 3), np.nan),
    "flat": np.ones(60),
    "marker": np.append(noise(59, 4) + 9, 9_999),
    "empty": np.full(60, np.nan),
    "limits": noise(60, 6).round(1) + 9,
}
CENSORED = {"limits": np.arange(60) % 3 == 0}
OPTIONS = [
    {},
    {"slope": False},
    {"interval": False, "alternative": "increasing"},
    {"period": "auto", "scale": "log", "per": "decade"},
    {"period": 12, "compare": True},
    {"non_detects": "pairwise", "compare": True},
    {"order": 2, "method": "classical"},
]
every_option = pytest.mark.parametrize("options", OPTIONS, ids=label)


def batch_of(options):
    return trend_test_many(SERIES, MONTHS, censored=CENSORED, **QUICK, **options)


def flattened(plain):
    """The table's rule, from the dictionary: `slope.low` is `slope_low`, and None is left out."""
    row = {name: value for name, value in plain.items() if not isinstance(value, dict | list)}
    parts = {name: part for name, part in plain.items() if isinstance(part, dict)}
    parts |= {name.replace("-", "_"): c for name, c in parts.pop("comparisons", {}).items()}
    for name, part in parts.items():
        row |= {f"{name}_{field}": value for field, value in part.items() if field != "reason"}
    if "warnings" in plain:
        row["warnings"] = " ".join(warning["code"] for warning in plain["warnings"])
    return {name: value for name, value in row.items() if value is not None}


def as_text(row):
    texts = {n: str(v).lower() if isinstance(v, bool) else str(v) for n, v in row.items()}
    return {name: text for name, text in texts.items() if text}


def rows_of(result):
    rows = csv.DictReader(io.StringIO(csv_report.csv_text(result)))
    return [{name: text for name, text in row.items() if text} for row in rows]


@every_option
def test_a_frames_rows_are_the_results(options):
    batch = batch_of(options)
    rows = [row.dropna().to_dict() for _, row in batch.to_frame().iterrows()]
    assert rows == [flattened(result.to_dict()) for result in batch]


@every_option
def test_csv_written_in_pieces_has_the_results(options, monkeypatch):
    monkeypatch.setattr(csv_report, "_ROWS_A_CHUNK", 2)
    batch = batch_of(options)
    assert rows_of(batch._columns) == [as_text(flattened(result.to_dict())) for result in batch]


@every_option
def test_the_csv_of_one_series_is_its_result(options):
    result = trend_test(SERIES["cyclic"], MONTHS, **QUICK, **options)
    assert rows_of(result) == [as_text(flattened(result.to_dict()))]


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("after", [{}, {"input": {"rows": [0, 60]}}], ids=len)
def test_json_written_in_pieces_is_the_json_of_the_whole(indent, after, monkeypatch):
    monkeypatch.setattr(json_report, "_RESULTS_A_CHUNK", 2)
    batch = batch_of({})
    whole = json.dumps(batch.to_dict() | after, indent=indent, separators=None if indent else ",:")
    assert "".join(json_report.json_chunks(batch._columns, indent=indent, **after)) == whole


def test_a_frame_and_csv_build_no_result_object(monkeypatch):
    monkeypatch.setattr(columns, "record_of", lambda *_, **__: pytest.fail("built one"))
    batch = batch_of({"period": 12})
    assert len(batch.to_frame()) == len(rows_of(batch._columns)) == len(SERIES)
