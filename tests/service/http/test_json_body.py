import gc
import json
import sys
import weakref
from unittest import mock

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pydantic_core import from_json

from monotrend import InputError, limits
from monotrend.service.http import json_body, large_json
from monotrend.service.routes import trend as trend_routes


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
        ("", b"values", lambda: listed(b"[]", 900_000), 422, "invalid_values"),
        ("", b"values", lambda: b"[" * 2_000_000, 422, "invalid_values"),
        ("", b"values", lambda: b"[%b[]]" % (b"0," * 900_000), 422, "invalid_values"),
        ("", b"values", lambda: b'{%b"a":1}' % (b'"a":1,' * 200_000), 422, "invalid_values"),
        ("/batch", b"series", lambda: listed(b'{"values":[]}', 101_000), 413, "too_many_series"),
    ],
)
def test_a_large_body_of_the_wrong_size_or_shape_is_refused(
    client, path, field, make, status, code
):
    reply = client.post(f"/v1/trend{path}", content=b'{"%b": %b}' % (field, make()))
    assert (reply.status_code, reply.json()["code"]) == (status, code)


@pytest.fixture
def parsed_sizes(monkeypatch):
    """The length of each text that the parser is given, which is what it holds the lock for."""
    sizes = []

    def parse(text, **options):
        sizes.append(len(text))
        return from_json(text, **options)

    for module in (json_body, large_json):
        monkeypatch.setattr(module, "from_json", parse)
    return sizes


@pytest.mark.parametrize("path", ["/v1/trend/batch", "/v1/trend/regional"])
def test_times_over_the_limit_are_refused_without_being_parsed(client, parsed_sizes, path):
    body = b'{"series":[{"values":[1,2,3]}],"times":%b}' % listed(b"1.5", 15_000_000)
    problem = client.post(path, content=body).json()
    assert (problem["status"], problem["code"]) == (413, "too_many_values")
    assert "times has 15,000,000 entries" in problem["detail"]
    assert sum(parsed_sizes) < 100


def test_a_batch_over_the_limit_in_all_is_refused_and_one_long_series_fails_alone(client):
    long, short = (b'{"values":%b}' % listed(b"0", n) for n in (1_000_001, 3))
    reply = client.post("/v1/trend/batch", content=b'{"series":%b}' % listed(long, 10))
    assert (reply.status_code, reply.json()["code"]) == (413, "too_many_values")
    reply = client.post("/v1/trend/batch", content=b'{"series":[%b,%b]}' % (long, short))
    first, second = reply.json()["results"]
    assert (first["error"]["code"], second["n"]) == ("too_many_values", 3)


def test_millions_of_strings_are_parsed_in_small_pieces_and_not_kept(parsed_sizes):
    entry = b'{"values":[1,2,3],"times":%b}' % listed(b'"ab"', 1_000_000)
    body = b'{"series":%b}' % listed(entry, 3)
    before = sys.getallocatedblocks()
    fields = json_body.parse_object(body, batch=True)
    assert sys.getallocatedblocks() - before < 10_000
    assert [len(entry["times"]) for entry in fields["series"]] == [1_000_000] * 3
    assert max(parsed_sizes) < 300_000


def test_a_refused_request_leaves_nothing_for_the_collector_to_find(client, monkeypatch):
    class Fields(dict):
        pass

    made = []

    def parse(body, **_):
        made.append(weakref.ref(fields := Fields(json.loads(body))))
        return fields

    monkeypatch.setattr(trend_routes, "parse_object", parse)
    gc.disable()
    try:
        assert client.post("/v1/trend/batch", json={"series": [1]}).status_code == 422
        assert made[0]() is None
    finally:
        gc.enable()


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


def plain(node):
    if isinstance(node, dict):
        return {name: plain(child) for name, child in node.items()}
    return [*map(plain, node)] if isinstance(node, list | large_json.FlatList) else node


TEXTS = st.text('[]{},:"\\aé')
DOCUMENTS = st.recursive(
    st.none() | st.integers(0, 3) | TEXTS,
    lambda parts: st.lists(parts, max_size=6) | st.dictionaries(TEXTS, parts, max_size=3),
)


@given(DOCUMENTS, st.integers(1, 9), st.sampled_from([None, 1]))
@example({"a": ["\\", '\\"', "],["], "b": [[0, 0], [1], [], [0, 1, 2]]}, 1, None)
def test_a_body_in_pieces_is_the_body_whole_wherever_it_is_cut(document, block, indent):
    body = json.dumps(document, indent=indent, ensure_ascii=False).encode()
    with mock.patch.object(large_json, "_BLOCK_BYTES", block):
        assert plain(large_json.parse_in_pieces(body, 1)) == document


@pytest.mark.parametrize(
    "bad", [b"[1,2,]", b"[1,,2]", b"[,1]", b"[1,x]", b"[1,2", b'[1,"2]', b"[1,2}"]
)
@pytest.mark.parametrize("block", [1, 3, 100])
def test_a_mistake_in_a_list_is_found_wherever_it_is_cut(monkeypatch, bad, block):
    monkeypatch.setattr(json_body, "_WHOLE_BYTES", 0)
    monkeypatch.setattr(large_json, "_BLOCK_BYTES", block)
    with pytest.raises(InputError, match="not valid JSON"):
        json_body.parse_object(b'{"values":%b}' % bad)


def test_a_large_body_gets_the_answer_of_a_small_one(client):
    months = [f"2020-{month:02}" for month in range(1, 9)]
    good = {"values": [1, 3, None, 2, 5, 4, 7, 9], "censored": ["<", *[""] * 7]}
    series = [good, {"values": []}, {"values": [1, "x", 3]}, {"values": good["values"][::-1]}]
    bodies = {
        "batch": {"series": series, "times": months},
        "regional": {"series": [*series[:2], series[3]], "times": months},
    }
    for route, fields in bodies.items():
        small, large = (
            client.post(f"/v1/trend/{route}", content=json.dumps(fields) + padding)
            for padding in ("", " " * 2**20)
        )
        assert (large.status_code, large.json()) == (200, small.json())


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_body_in_utf_16_is_told_to_use_utf_8(client, encoding):
    reply = client.post("/v1/trend", content='{"values": [1, 2, 3]}'.encode(encoding)).json()
    assert reply["code"] == "invalid_json"
    assert "UTF-8" in reply["detail"]
    assert "/file" not in reply["detail"]


def test_a_byte_order_mark_is_allowed_once():
    assert json_body.parse_object('{"a": 1}'.encode("utf-8-sig")) == {"a": 1}
    with pytest.raises(InputError):
        json_body.parse_object('\ufeff{"a": 1}'.encode("utf-8-sig"))
