from pathlib import Path

import numpy as np
import pytest
from scipy.stats import rankdata
from service_replies import described, refusal

import monotrend
from monotrend.service.openapi.change_schemas import (
    ChangeReply,
    FileChangeBatchReply,
    FileChangeReply,
)

NILE = (Path(__file__).parents[3] / "examples" / "nile.csv").read_bytes()
STEP = (np.random.default_rng(0).normal(9, 1, 40) + 3 * (np.arange(40) >= 15)).tolist()


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"method": "classical", "alternative": "increasing", "scale": "log"},
        {"times": [f"{1980 + i}-06-30" for i in range(40)], "censored": [i < 2 for i in range(40)]},
        {"values": [5] * 9},
    ],
)
def test_the_reply_is_the_librarys_result(client, fields):
    fields = {"values": STEP, **fields}
    reply = client.post("/v1/change-point", json=fields)
    assert described(reply, ChangeReply) == monotrend.change_point_test(**fields).to_dict()


def test_the_nile_falls_after_1898(client):
    result = described(client.post("/v1/change-point/file", files={"file": NILE}), FileChangeReply)
    assert (result["change"], result["last_before"], result["shift"]) == ("fall", 1898, -260)
    assert result["statistic"] == pytest.approx(-3.51442, abs=5e-6)
    assert result["null"]["source"] == "table"


def test_the_shipped_tables_of_this_test_are_listed(client):
    tables = client.get("/v1/tables?test=change-point&method=robust").json()["tables"]
    assert {table["n"] for table in tables} == set(range(8, 501))
    assert {table["test"] for table in tables} == {"change-point"}


def test_a_file_of_several_series_is_a_batch_in_which_a_bad_one_fails_alone(client):
    rows = [f"A,{1980 + i},{x}" for i, x in enumerate(STEP)] + ["B,1980,1"]
    file = {"file": "\n".join(["site,year,level", *rows]).encode()}
    reply = client.post("/v1/change-point/file", files=file, data={"by": "site"})
    first, second = described(reply, FileChangeBatchReply)["results"]
    lowest = np.cumsum(rankdata(STEP) - 20.5).argmin()
    assert (first["change_adjusted"], first["last_before"]) == ("rise", 1980 + lowest)
    assert second["error"]["code"] == "too_few_values"


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({}, "invalid_values"),
        ({"values": STEP, "period": 12}, "unknown_field"),
        ({"values": STEP, "method": "romano-tirlea"}, "conflicting_options"),
    ],
)
def test_a_bad_request_is_refused_by_its_cause(client, fields, code):
    assert refusal(client.post("/v1/change-point", json=fields))["code"] == code


def test_the_null_route_gives_the_tests_own_p_value(client):
    result = client.post("/v1/change-point", json={"values": STEP}).json()
    query = {"test": "change-point", "n": 40, "statistic": result["statistic"]}
    null = client.get("/v1/null", params=query).json()
    assert (null["test"], null["p_value"]) == ("change-point", result["p_value"])
    assert null["null"]["source"] == "table"
