import json

import pytest
from service_replies import quoting_json

import monotrend
from monotrend.service.openapi.reply_schemas import PowerReply


@pytest.mark.parametrize(
    "fields",
    [
        {"n": 50, "slope": 0.03, "rho": 0.3},
        {"n": 40, "slope": None, "sd": 2, "alternative": "decreasing"},
        {"slope": 0.15, "target": 0.7, "method": "classical"},
        {"n": 30, "slope": 0.2, "order": 2, "seed": 3},
    ],
)
def test_the_reply_is_the_librarys_result(client, fields):
    fields = {**fields, "simulations": 500}
    reply = client.post("/v1/power", json=fields)
    assert reply.json() == monotrend.power(**fields).to_dict()
    assert PowerReply.model_validate_json(reply.content, strict=True).model_dump() == reply.json()


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"n": 50, "slope": float("nan")},
        {"n": 50, "slope": True},
        {"n": 50, "rho": 1},
        {"n": 50, "sd": 0},
        {"slope": 0},
        {"n": 50, "slope": 0.1, "target": 0.8},
        {"n": 3, "simulations": 100},  # found only once the search has run
    ],
)
def test_bad_input_gets_the_librarys_own_error(client, fields):
    with pytest.raises(monotrend.InputError) as raised:
        quoting_json(monotrend.power, **fields)
    problem = client.post("/v1/power", content=json.dumps(fields)).json()
    assert (problem["status"], problem["code"]) == (422, raised.value.code)
    assert problem["detail"] == raised.value.message


def test_an_unknown_field_is_named(client):
    problem = client.post("/v1/power", json={"n": 50, "values": [1, 2, 3]}).json()
    assert problem["code"] == "unknown_field"
    assert "'values'" in problem["detail"]


def test_a_study_past_the_limit_on_work_is_refused(client):
    fields = {"n": 1000, "slope": 0.001, "simulations": 1_000_000}
    problem = client.post("/v1/power", json=fields).json()
    assert problem["code"] == "too_much_work"
    assert "simulations" in problem["detail"]
