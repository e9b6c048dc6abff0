import io
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from openpyxl import load_workbook
from service_replies import refusal

import monotrend
from monotrend import limits
from monotrend.service.app import create_app
from monotrend.service.settings import Settings

WELLS = Path(__file__).parents[3] / "service/page/examples/synthetic-wells.csv"


def post(client, name=WELLS.name, **fields):
    file = {"file": (name, WELLS.read_bytes())}
    return client.post("/v1/report", files=file, data={"by": "well", **fields})


@pytest.mark.parametrize("format", ["html", "csv"])
def test_the_report_is_the_librarys(client, tmp_path, format):
    options = {"title": "<Site>", "standard": ["nitrate=5"], "where": ["well!=MW-2"]}
    out = tmp_path / f"report.{format}"
    monotrend.report(WELLS, out, by="well", **options)
    reply = post(client, format=format, **options)
    assert reply.content == out.read_bytes()
    assert reply.headers["content-type"] == f"text/{format}; charset=utf-8"


def test_a_workbook_has_a_row_for_each_series(client):
    book = load_workbook(io.BytesIO(post(client, format="xlsx").content))
    names = [row[0] for row in book.worksheets[0].values]
    assert names[-6:] == [f"MW-{i}" for i in range(1, 7)]


@pytest.mark.parametrize(
    ("name", "saved_as"),
    [
        ("C:\\data\\wells.2024.csv", '"wells.2024-report.html"'),
        ("../a b;c.csv", '"a_b_c-report.html"'),
        ("Łódź.csv", "\"_d_-report.html\"; filename*=UTF-8''%C5%81%C3%B3d%C5%BA-report.html"),
        (".", '"report.html"'),
    ],
)
def test_it_is_a_download_named_after_the_upload(client, name, saved_as):
    assert post(client, name).headers["content-disposition"] == f"attachment; filename={saved_as}"


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"format": "pdf"}, "invalid_format"),
        ({"standard": "nitrate"}, "invalid_standard"),
        ({"by": "site"}, "invalid_by"),
        ({"method": "classical"}, "unknown_field"),
    ],
)
def test_a_bad_request_is_refused_by_its_cause(client, fields, code):
    assert refusal(post(client, **fields))["code"] == code


def test_too_many_figures_are_refused_with_the_format_that_has_none(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_REPORT_FIGURES", 5)
    [cure] = refusal(post(client), 413)["cures"]
    assert post(client, **cure).status_code == 200


def test_the_limit_on_work_holds():
    client = TestClient(create_app(Settings(max_work_seconds=1)))
    reply = post(client, source="live", permutations=10_000_000)
    assert refusal(reply)["code"] == "too_much_work"
