import logging
import re
from contextlib import closing
from http.client import HTTPConnection

import pytest
from fastapi.testclient import TestClient
from live_server import metric_in

from monotrend.service.app import create_app
from monotrend.service.http import body_limits
from monotrend.service.routes import trend as trend_routes
from monotrend.service.settings import Settings

SERIES = {"values": [3, 1, 4, 1.5, 5, 9, 2, 6, 5.5, 8]}
ORIGIN = {"Origin": "https://example.org"}


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/v2/trend", 404, "not_found"),
        ("GET", "/v1/tables/", 404, "not_found"),
        ("GET", "/static-offline-docs/absent.js", 404, "not_found"),
        ("GET", "/v1/trend", 405, "method_not_allowed"),
        ("DELETE", "/v1/tables", 405, "method_not_allowed"),
    ],
)
def test_a_routing_error_is_a_problem_document(client, method, path, status, code):
    reply = client.request(method, path)
    assert reply.headers["content-type"] == "application/problem+json"
    assert (reply.status_code, reply.json()["code"]) == (status, code)
    assert ("allow" in reply.headers) == (status == 405)


def test_a_faults_text_reaches_neither_the_client_nor_the_log(client, monkeypatch, caplog):
    def fail(body, **_):
        raise KeyError(body)

    monkeypatch.setattr(trend_routes, "parse_object", fail)
    with caplog.at_level(logging.ERROR):
        reply = client.post("/v1/trend", content="Well 17")
    assert reply.json()["code"] == "internal_error"
    assert "KeyError" in caplog.text
    assert "Well 17" not in caplog.text + reply.text


def test_the_page_may_run_only_its_own_files(client):
    policy = client.get("/").headers["content-security-policy"]
    rules = dict(rule.split(" ", 1) for rule in policy.split("; "))
    assert rules["default-src"] == rules["frame-ancestors"] == "'none'"
    assert rules["script-src"] == rules["style-src"] == rules["connect-src"] == "'self'"


def test_the_docs_load_nothing_from_elsewhere(client):
    page = client.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) >= 2
    assert "://" not in page
    assert all(client.get(asset).status_code == 200 for asset in assets)


def test_there_is_no_cors_by_default(client):
    assert "access-control-allow-origin" not in client.get("/healthz", headers=ORIGIN).headers


def test_only_a_configured_origin_gets_cors_and_on_errors_too(monkeypatch):
    monkeypatch.setenv("MONOTREND_CORS_ORIGINS", "https://example.org, https://example.com")
    client = TestClient(create_app())
    asked = {
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "content-type",
    }
    for reply in (
        client.options("/v1/trend", headers={**ORIGIN, **asked}),
        client.post("/v1/trend", json={}, headers=ORIGIN),
    ):
        assert reply.headers["access-control-allow-origin"] == ORIGIN["Origin"]
    stranger = client.post("/v1/trend", json={}, headers={"Origin": "https://example.net"})
    assert "access-control-allow-origin" not in stranger.headers


def test_health_is_503_until_the_service_has_started():
    reply = TestClient(create_app(Settings())).get("/healthz")  # no `with`, so no start-up
    assert (reply.status_code, reply.json()["code"]) == (503, "not_ready")
    assert int(reply.headers["retry-after"]) > 0


def test_large_bodies_share_a_budget_that_small_ones_ignore(client, monkeypatch):
    padded = b'{"values": [1, 3, 2, 4]}' + b" " * 100_000
    monkeypatch.setattr(body_limits, "MAX_HELD_BYTES", 150_000)
    assert [client.post("/v1/trend", content=padded).status_code for _ in range(3)] == [200] * 3
    monkeypatch.setattr(body_limits, "MAX_HELD_BYTES", 0)
    assert client.post("/v1/trend", content=padded).json()["code"] == "busy"
    assert client.post("/v1/trend", json=SERIES).status_code == 200


def test_metrics_count_requests_p_values_and_the_cache_under_fixed_labels(client):
    before = client.get("/metrics").text
    live = {**SERIES, "source": "live", "seed": 81}
    client.post("/v1/trend", json=live)
    client.post("/v1/trend", json={})
    client.post("/v1/trend/batch", json={"series": [SERIES, SERIES, {}], "method": "classical"})
    client.get("/stations/Aswan")
    after = client.get("/metrics").text

    def rise(name, **labels):
        return metric_in(after, name, **labels) - metric_in(before, name, **labels)

    assert rise("requests_total", route="/v1/trend", status="200") == 1
    assert rise("requests_total", route="/v1/trend", status="422") == 1
    assert rise("requests_total", route="other", status="404") == 1
    assert rise("request_seconds_count", route="/v1/trend") == 2
    assert rise("p_values_total", source="live") == 1
    assert rise("p_values_total", source="enumerated") == 2
    assert rise("cache_misses_total") >= 1
    assert rise("cache_bytes") > 0
    assert "Aswan" not in after


@pytest.mark.parametrize("path", ["/healthz", "/", "/v1/null?n=10"])
def test_head_is_answered_as_get_is_without_the_body(server, path):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        seen = []
        for method in ("HEAD", "GET"):  # a stray body would spoil the second reply
            connection.request(method, path)
            reply = connection.getresponse()
            seen.append((reply.status, int(reply.headers["content-length"]), len(reply.read())))
    size = seen[1][2]
    assert seen == [(200, size, 0), (200, size, size)]


@pytest.mark.parametrize(
    ("path", "body", "quoted"),
    [
        ("trend", '{"values": null}', "not null."),
        ("trend", '{"values": [1, true, 3]}', "a boolean: true."),
        ("trend", '{"values": [1, 2, 3], "alpha": false}', "not false."),
        ("trend", '{"values": [1, 2, 3], "alpha": NaN}', "not NaN."),
        ("trend", '{"values": [1, 2, 3], "method": [null, true]}', "not a list."),
        ("trend", '{"values": {"a": null}}', "not an object."),
        ("trend", "null", "not null."),
        ("trend/batch", '{"series": [null]}', "not null."),
        ("trend/batch", '{"series": [{"id": true}]}', "not true."),
        ("trend/batch", '{"series": [{}]}', "not null."),
        ("change-point", '{"values": [1, 2, 3], "scale": null}', "not null."),
        ("power", '{"n": true}', "not true."),
    ],
)
def test_an_error_quotes_json_and_not_python(client, path, body, quoted):
    text = client.post(f"/v1/{path}", content=body).text
    assert quoted in text
    assert not re.search(r"None|True|False", text)
