import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monotrend import InputError, limits
from monotrend.service.http import json_body


def listed(item: bytes, times: int) -> bytes:
    return b"[" + (item + b",") * (times - 1) + item + b"]"


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"values=1,2,3",
        b'{"values": [1, 2, 3',
        b"[1, 2, 3]",
        b'{"values": [1, 2, 3], "method": "\xff"}',
        b'{"values": [1, 2, 3], "method": "\\ud800"}',
        b'{"values": [1, 2, ' + b"9" * 10_000 + b"]}",
        b'{"values": ' + b"[" * 100_000 + b"]" * 100_000 + b"}",
        b'{"a":' * 100_000 + b"1" + b"}" * 100_000,
    ],
    ids=range(9),
)
def test_a_body_that_is_no_json_object_is_a_short_422(client, body):
    reply = client.post("/v1/trend", content=body)
    assert (reply.status_code, reply.json()["code"]) == (422, "invalid_json")
    assert len(reply.content) < 300


@pytest.mark.parametrize(
    ("path", "field", "make", "status", "code"),
    [
        ("", b"values", lambda: listed(b"0", 1_000_002), 413, "too_many_values"),
        ("", b"times", lambda: listed(b"0", 4_000_000), 413, "too_many_values"),
        ("", b"values", lambda: listed(b"[]", 900_000), 422, "invalid_values"),
        ("", b"values", lambda: b"[" * 2_000_000, 422, "invalid_values"),
        ("", b"values", lambda: b'{%b"a":1}' % (b'"a":1,' * 200_000), 422, "unknown_field"),
        ("/batch", b"series", lambda: listed(b'{"values":[]}', 101_000), 413, "too_many_series"),
        (
            "/batch",
            b"series",
            lambda: listed(b'{"values":%b}' % listed(b"0", 1_000_000), 11),
            413,
            "too_many_values",
        ),
    ],
)
def test_a_limit_is_enforced_before_parsing(client, monkeypatch, path, field, make, status, code):
    monkeypatch.delattr(json_body, "from_json")
    reply = client.post(f"/v1/trend{path}", content=b'{"%b": %b}' % (field, make()))
    assert (reply.status_code, reply.json()["code"]) == (status, code)


@pytest.mark.parametrize(
    ("path", "body", "code"),
    [
        ("/v1/trend", b'{"values":%b}' % listed(b"0", limits.MAX_VALUES + 1), "too_many_values"),
        (
            "/v1/trend/batch",
            b'{"series":%b}' % listed(b"{}", limits.MAX_BATCH_SERIES + 1),
            "too_many_series",
        ),
    ],
    ids=["values", "series"],
)
def test_one_past_a_limit_is_refused(client, path, body, code):
    reply = client.post(path, content=body)
    assert (reply.status_code, reply.json()["code"]) == (413, code)


def test_the_largest_allowed_series_and_batch_are_parsed():
    column = listed(b"1", limits.MAX_VALUES)
    series = b'{"values":%b,"times":%b,"censored":%b,"alpha":0.1}' % (column, column, column)
    assert len(json_body.parse_object(series)["values"]) == limits.MAX_VALUES
    entry = rb'{"id":"[{\"values\":[,\\","values":[1,2,3],"times":[1,2,3],"censored":[]}'
    batch = json_body.parse_object(b'{"series":%b}' % listed(entry, 100_000), batch=True)
    assert len(batch["series"]) == limits.MAX_BATCH_SERIES


@given(st.lists(st.text('[{,:"\\a'), min_size=1))
def test_marks_inside_strings_are_not_counted(texts):
    marks = json_body._structure(json.dumps(texts).encode()).tobytes().replace(b'"', b"")
    assert marks == b"[" + b"," * (len(texts) - 1)


def test_a_byte_order_mark_is_allowed_once():
    assert json_body.parse_object('{"a": 1}'.encode("utf-8-sig")) == {"a": 1}
    with pytest.raises(InputError):
        json_body.parse_object('\ufeff{"a": 1}'.encode("utf-8-sig"))
