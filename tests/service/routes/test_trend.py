import csv
import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from service_replies import described, quoting_json, refusal

import monotrend
from monotrend.results.columns import Columns
from monotrend.service.http import replies
from monotrend.service.http.upload import Upload
from monotrend.service.openapi.reply_schemas import (
    BatchReply,
    FileBatchReply,
    FileTrendReply,
    TrendReply,
)

NILE = Path(__file__).parents[3] / "examples" / "nile.csv"
NOISY = (np.random.default_rng(0).normal(size=48) + 0.03 * np.arange(48)).tolist()
MONTHS = [f"{2020 + i // 12}-{i % 12 + 1:02}-15" for i in range(48)]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"slope": False, "alternative": "increasing", "alpha": 0.1},
        {"method": "romano-tirlea", "bandwidth": 2, "order": None},
        {"method": "classical", "order": 3, "run_length": 3},
        {"times": MONTHS, "period": 12, "per": "day"},
        {"source": "live", "permutations": 499, "seed": 7},
        {"values": [None, *NOISY, None]},
        {"values": [5] * 9},
        {"values": [2**62 + i for i in (0, 2, 1, 3, 5, 4)]},
        {"censored": [i < 4 for i in range(48)]},
        {"censored": ["<", *[""] * 46, ">"]},
        {"censored": [i % 5 == 1 for i in range(48)], "non_detects": "pairwise"},
        {"values": np.exp(NOISY[::-1]).tolist(), "scale": "log", "interval": False},
        {"times": MONTHS, "period": "auto", "per": "decade"},
        {"times": MONTHS, "period": 12, "compare": True},
        {"covariate": [None, *np.cos(np.arange(47)).tolist()], "compare": True},
        {"values": np.sin(np.arange(30_000)).tolist(), "slope": False},
    ],
)
def test_the_reply_is_the_librarys_result(client, fields):
    fields = {"values": NOISY, **fields}
    reply = client.post("/v1/trend", json=fields)
    assert described(reply, TrendReply) == monotrend.trend_test(**fields).to_dict()


def test_the_nile_falls_by_a_shipped_table(client):
    reply = client.post("/v1/trend/file", files={"file": NILE.read_bytes()})
    result = described(reply, FileTrendReply)
    assert (result["trend"], result["null"]["source"]) == ("decreasing", "table")
    assert result["mann_kendall"]["s"] == -1387
    assert result["statistic"] == pytest.approx(-2.77258, abs=5e-6)
    assert result["input"]["rows_used"] == 100


def test_an_untabulated_length_is_sampled_and_gets_one_answer_from_any_process(client, server):
    fields = {"values": np.random.default_rng(1).normal(size=1237).tolist()}
    first = client.post("/v1/trend", json=fields).json()
    assert first["null"]["source"] == "live"
    assert client.post("/v1/trend", json=fields).json() == first
    assert server.post("/v1/trend", json=fields).json() == first


@pytest.mark.parametrize(
    "fields",
    [
        {"values": [1, 2]},
        {"values": None},
        {"values": "1,2,3"},
        {"values": {"a": 1, "b": 2, "c": 3}},
        {"values": [1, 2, float("inf"), 4]},
        {"values": [1, 2, 10**400, 4]},
        {"values": [1, "2", 3, 4]},
        {"values": [1, True, 3, 4]},
        {"values": [[1, 2], [3, 4], [5, 6]]},
        {"values": [1, 2, 3, "x" * 100_000]},
        {"times": [1, 2]},
        {"times": 2020},
        {"times": ["soon"] * 48},
        {"censored": [0.5] * 48},
        {"alpha": 1},
        {"alpha": float("nan")},
        {"alpha": "0.05"},
        {"order": 47},
        {"order": True},
        {"order": 2, "period": 4},
        {"method": ["robust"]},
        {"permutations": 10_000_001},
        {"slope": "no"},
        {"source": "table", "bandwidth": 31},
    ],
)
def test_bad_input_gets_the_librarys_own_error(client, fields):
    fields = {"values": NOISY, **fields}
    with pytest.raises(monotrend.InputError) as raised:
        quoting_json(monotrend.trend_test, **fields)
    problem = refusal(client.post("/v1/trend", content=json.dumps(fields)))
    assert (problem["code"], problem["detail"]) == (raised.value.code, raised.value.message)


@pytest.mark.parametrize(
    ("path", "fields", "code", "named"),
    [
        ("/v1/trend", {}, "invalid_values", "values"),
        ("/v1/trend", {"value": NOISY}, "unknown_field", "'value'"),
        ("/v1/trend", {"values": NOISY, "x" * 100_000: 1}, "unknown_field", "xxx"),
        ("/v1/trend/batch", {}, "invalid_series", "series"),
        ("/v1/trend/batch", {"series": [NOISY]}, "invalid_series", "series[0]"),
        ("/v1/trend/batch", {"series": [{"id": [1]}]}, "invalid_series", "series[0].id"),
        ("/v1/trend/batch", {"series": [{}, {"order": 2}]}, "unknown_field", "series[1]"),
        ("/v1/trend/batch", {"series": [], "adjust": "fdr"}, "invalid_adjust", "'bh'"),
    ],
)
def test_a_misshapen_request_is_told_what_is_wrong(client, path, fields, code, named):
    problem = refusal(client.post(path, json=fields))
    assert problem["code"] == code
    assert named in problem["detail"]


def test_nan_as_python_writes_it_is_a_missing_value(client):
    reply = client.post("/v1/trend", content=json.dumps({"values": [*NOISY, float("nan")]}))
    assert reply.json()["n_missing"] == 1


def test_a_batch_is_the_librarys_and_a_bad_series_fails_alone(client):
    series = {"b": NOISY, "short": [1, 2], 7: NOISY[::-1], "text": [1, "x", 3]}
    fields = {"series": [{"id": name, "values": values} for name, values in series.items()]}
    batch = described(client.post("/v1/trend/batch", json={**fields, "adjust": "holm"}), BatchReply)
    assert batch == quoting_json(monotrend.trend_test_many, series, adjust="holm").to_dict()
    assert ["error" in result for result in batch["results"]] == [False, True, False, True]


def test_a_series_own_times_come_before_the_batchs(client):
    series = [{"values": NOISY}, {"values": NOISY, "times": list(range(48))}]
    results = client.post("/v1/trend/batch", json={"series": series, "times": MONTHS}).json()
    assert [(r["id"], r["slope"]["per"]) for r in results["results"]] == [(0, "year"), (1, "unit")]


def test_a_forms_fields_reach_the_reader_and_the_test(client):
    rows = [f"{site},{2000 + i},{x}" for site in "AB" for i, x in enumerate([*NOISY, "gap", 77])]
    fields = {"by": "site", "missing": ["gap", "77"], "order": "2", "slope": "false", "seed": ""}
    file = {"file": "\n".join(["site,year,level", *rows]).encode()}
    batch = described(client.post("/v1/trend/file", files=file, data=fields), FileBatchReply)
    alone = monotrend.trend_test(NOISY, order=2)
    assert [(r["id"], r["n"], r["p_value"], r["slope"]) for r in batch["results"]] == [
        (site, 48, alone.p_value, None) for site in "AB"
    ]


@pytest.mark.parametrize(
    ("request_parts", "code"),
    [
        ({"json": {"file": "a.csv"}}, "invalid_form"),
        ({"content": b"x", "headers": {"content-type": "multipart/form-data"}}, "invalid_form"),
        (
            {"content": b"x", "headers": {"content-type": "multipart/form-data; boundary=b"}},
            "invalid_form",
        ),
        ({"files": {"upload": b"1\n2\n3"}}, "invalid_form"),
        ({"files": [("file", b"1\n2\n3"), ("file", b"4\n5\n6")]}, "invalid_form"),
        ({"files": {"file": b""}}, "empty_file"),
        ({"files": {"file": b"1\n2\n3"}, "data": {"plot": "out.png"}}, "unknown_field"),
        ({"files": {"file": b"1\n2\n3"}, "data": {"alpha": "low"}}, "invalid_alpha"),
        ({"files": {"file": b"1\n2\n3"}, "data": {"wide": "maybe"}}, "invalid_wide"),
        ({"files": {"file": b"1\n2\n3"}, "data": {"order": ["1", "2"]}}, "invalid_order"),
    ],
)
def test_a_bad_form_is_refused_by_its_cause(client, request_parts, code):
    assert refusal(client.post("/v1/trend/file", **request_parts))["code"] == code


def test_an_upload_never_reaches_the_disk(client, monkeypatch):
    monkeypatch.setattr("tempfile.TemporaryFile", lambda **_: pytest.fail("spooled to disk"))
    file = b"# " + b"padding " * 300_000 + b"\n" + NILE.read_bytes()
    assert client.post("/v1/trend/file", files={"file": file}).json()["n"] == 100


def test_work_past_the_limit_is_refused_before_any_is_done(client):
    nulls = client.app.state.resources.nulls
    cached = nulls.cached_bytes
    long = {"values": np.sin(np.arange(5000)).tolist(), "permutations": 10_000_000}
    # Each of these nulls is cheap, and only their sum is not.
    distinct = [{"values": np.sin(np.arange(n)).tolist()} for n in range(100, 600)]
    many = {"series": distinct, "source": "live", "permutations": 200_000}
    for reply in (
        client.post("/v1/trend", json=long),
        client.post("/v1/trend/batch", json=many),
        client.post(
            "/v1/trend/regional",
            json={"series": [{"values": long["values"]}] * 2, "permutations": 10_000_000},
        ),
        client.post("/v1/change-point", json=long),
        client.get("/v1/null?n=5000&permutations=10000000"),
        client.post(
            "/v1/trend/file",
            files={"file": "\n".join(map(str, long["values"])).encode()},
            data={"permutations": "10000000"},
        ),
    ):
        problem = refusal(reply)
        assert problem["code"] == "too_much_work"
        assert "fewer permutations" in problem["detail"]
    assert nulls.cached_bytes == cached


@pytest.mark.parametrize(
    "route",
    [
        "trend",
        "trend/batch",
        "trend/regional",
        "trend/file",
        "change-point",
        "change-point/file",
        "power",
    ],
)
def test_options_in_the_query_of_a_post_are_not_passed_over(client, route):
    problem = refusal(client.post(f"/v1/{route}?alpha=0.01", json={"values": NOISY}))
    assert (problem["code"], "query" in problem["detail"]) == ("unknown_field", True)


def test_a_form_takes_an_option_as_its_error_messages_spell_it(client):
    file = b"date,flow\n01/02/2001,1\n01/03/2001,2\n01/04/2001,4\n"
    reply = client.post("/v1/trend/file", files={"file": file}, data={"date-order": "mdy"})
    assert reply.json()["slope"]["estimate"] == pytest.approx(1.5 * 365)


def test_a_file_sent_to_the_route_for_json_is_pointed_to_its_own(client):
    assert "/v1/trend/file" in refusal(client.post("/v1/trend", files={"file": b"1"}))["detail"]


def test_a_batch_shares_a_covariate_unless_a_series_has_its_own(client):
    shared, own = np.cos(np.arange(48)).tolist(), np.sin(np.arange(48)).tolist()
    series = [{"values": NOISY}, {"values": NOISY, "covariate": own}]
    reply = client.post("/v1/trend/batch", json={"series": series, "covariate": shared})
    expected = monotrend.trend_test_many([NOISY, NOISY], covariate=[shared, own])
    assert described(reply, BatchReply) == expected.to_dict()


def test_a_large_batch_is_written_in_chunks_and_never_as_one_list(client, monkeypatch):
    rows = np.random.default_rng(2).normal(size=(1_100, 10))
    expected = monotrend.trend_test_many(rows, slope=False).to_dict()
    monkeypatch.delattr(Columns, "to_dict")
    fields = {"series": [{"values": row} for row in rows.tolist()], "slope": False}
    monkeypatch.setattr(replies, "_JOINED_BYTES", 1_000)
    reply = client.post("/v1/trend/batch", json=fields)
    assert reply.json() == expected
    assert int(reply.headers["content-length"]) == len(reply.content)


def test_a_region_is_the_librarys_as_json_and_as_a_file(client):
    sites = {"A": NOISY, "B": NOISY[::-1], "C": np.cos(np.arange(48)).tolist()}
    expected = monotrend.trend_test_regional(sites, MONTHS, compare=True).to_dict()
    series = [{"id": name, "values": values} for name, values in sites.items()]
    fields = {"series": series, "times": MONTHS, "compare": True}
    assert described(client.post("/v1/trend/regional", json=fields), TrendReply) == expected
    assert [group["name"] for group in expected["groups"]] == ["A", "B", "C"]

    rows = [f"{site},{t},{x}" for site in sites for t, x in zip(MONTHS, sites[site], strict=True)]
    file = {"file": "\n".join(["site,date,level", *rows]).encode()}
    form = {"by": "site", "regional": "true", "compare": "true"}
    result = described(client.post("/v1/trend/file", files=file, data=form), FileTrendReply)
    assert result == expected | {"input": result["input"]}


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"series": [{"values": NOISY}]}, "too_few_series"),
        ({"series": [{"values": NOISY}] * 2, "order": 2}, "conflicting_options"),
        ({"series": [{"values": NOISY}] * 2, "adjust": "bh"}, "unknown_field"),
        ({"series": [{"values": NOISY, "covariate": NOISY}] * 2}, "unknown_field"),
    ],
)
def test_a_bad_region_is_refused_by_its_cause(client, fields, code):
    assert refusal(client.post("/v1/trend/regional", json=fields))["code"] == code


def test_a_form_chooses_what_to_test_and_the_reply_says_so(client):
    days = np.arange("2000-01-01", "2012-01-01", dtype="M8[D]")
    rows = [f"{site},{day},{i % 97 + i / 50}" for site in "AB" for i, day in enumerate(days)]
    file = {"file": gzip.compress("\n".join(["site,date,flow", *rows]).encode())}
    form = {"where": "site=B", "rolling": 7, "from": "2002", "end": "2010", "months": "6-8"}
    form |= {"aggregate": "year:p95", "min-coverage": 0.9}
    result = described(client.post("/v1/trend/file", files=file, data=form), FileTrendReply)
    said = [result["input"][name] for name in ("where", "rolling", "start", "end", "months")]
    assert (result["n"], said) == (9, [["site=B"], 7, "2002", "2010", "6,7,8"])


@pytest.mark.parametrize("start", [b"PK\x03\x04", b"\x1f\x8b", b"PAR1"])
def test_a_packed_upload_is_never_taken_for_a_small_one(start):
    assert Upload(start + b"0" * 99, "", {}).size > 2**40 > Upload(b"0" * 99, "", {}).size


def test_a_problem_lists_the_options_that_cure_it(client):
    file = {"file": b"date,flow\n01/02/2001,1\n01/03/2001,2\n01/04/2001,4\n"}
    cures = refusal(client.post("/v1/trend/file", files=file))["cures"]
    assert cures == [{"date_order": "dmy"}, {"date_order": "mdy"}]


def test_times_in_milliseconds_since_1970_get_a_warning_that_says_so(client):
    times = np.array(MONTHS, "M8[ms]").astype(int).tolist()
    one = {"values": NOISY, "times": times}
    alone = client.post("/v1/trend", json=one).json()
    [item] = client.post("/v1/trend/batch", json={"series": [one]}).json()["results"]
    region = client.post("/v1/trend/regional", json={"series": [one, one]}).json()
    for result in (alone, item, region, client.post("/v1/change-point", json=one).json()):
        said = {warning["code"]: warning["message"] for warning in result["warnings"]}
        assert "milliseconds since 1970" in said["doubtful_times"]


@pytest.mark.parametrize(
    ("route", "parts"),
    [
        ("trend/batch", {"json": {"series": [{"id": "=A", "values": NOISY}, {"values": [1]}]}}),
        ("trend/regional", {"json": {"series": [{"values": NOISY}] * 2}}),
        ("trend/file", {"files": {"file": NILE.read_bytes()}}),
        ("change-point/file", {"files": {"file": NILE.read_bytes()}}),
    ],
)
def test_a_client_that_asks_for_csv_gets_a_row_for_each_series(client, route, parts):
    content = client.post(f"/v1/{route}", **parts).json()
    reply = client.post(f"/v1/{route}", headers={"Accept": "text/csv"}, **parts)
    assert reply.headers["content-type"] == "text/csv; charset=utf-8"
    rows = list(csv.DictReader(reply.text.splitlines()))
    expected = [str(result.get("p_value", "")) for result in content.get("results", [content])]
    assert [row["p_value"] for row in rows] == expected
    assert rows[0].get("id") != "=A"  # which a spreadsheet would run
