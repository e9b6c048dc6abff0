import subprocess
import sys

import pytest
from live_server import running_server

ROUTES = {
    "/v1/trend": "post",
    "/v1/trend/batch": "post",
    "/v1/trend/regional": "post",
    "/v1/trend/file": "post",
    "/v1/change-point": "post",
    "/v1/change-point/file": "post",
    "/v1/report": "post",
    "/v1/null": "get",
    "/v1/tables": "get",
    "/v1/power": "post",
    "/healthz": "get",
    "/metrics": "get",
}


@pytest.fixture(scope="module")
def document(client):
    return client.get("/openapi.json").json()


def fields_in(node):
    """Every property and parameter, with its description."""
    if isinstance(node, dict):
        yield from ((k, v.get("description")) for k, v in node.get("properties", {}).items())
        yield from ((p["name"], p.get("description")) for p in node.get("parameters", []))
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from fields_in(child)


def test_the_promised_routes_are_described_and_no_others(document):
    assert {path: [*methods] for path, methods in document["paths"].items()} == {
        path: [method] for path, method in ROUTES.items()
    }


def test_every_field_is_described(document):
    fields = list(fields_in(document))
    assert {"values", "date_order", "tau_b", "statistic", "detail", "rho"} <= dict(fields).keys()
    assert [name for name, description in fields if not description] == []


def test_every_request_body_has_a_name_for_client_generators(document):
    posts = [methods["post"] for methods in document["paths"].values() if "post" in methods]
    bodies = [body for post in posts for body in post["requestBody"]["content"].values()]
    names = [body["schema"]["$ref"].removeprefix("#/components/schemas/") for body in bodies]
    assert len(set(names)) == len(posts) > 0
    assert set(names) <= document["components"]["schemas"].keys()


@pytest.mark.parametrize("path", ROUTES)
def test_every_example_works(client, document, path):
    operation = document["paths"][path][ROUTES[path]]
    if ROUTES[path] == "get":
        parameters = operation.get("parameters", [])
        query = {each["name"]: each["example"] for each in parameters if "example" in each}
        assert bool(query) == bool(parameters)
        replies = [client.get(path, params=query)]
    else:
        [(media_type, content)] = operation["requestBody"]["content"].items()
        as_argument = "json" if media_type == "application/json" else "files"
        examples = [example["value"] for example in content["examples"].values()]
        replies = [client.post(path, **{as_argument: example}) for example in examples]
    assert {reply.status_code for reply in replies} == {200}
    assert not any('"error"' in reply.text for reply in replies)


def test_schemathesis_finds_no_500_and_no_reply_outside_the_schema(tmp_path):
    checks = [
        "not_a_server_error",
        "status_code_conformance",
        "content_type_conformance",
        "response_headers_conformance",
        "response_schema_conformance",
    ]
    # A low limit on work keeps the run short, whatever sizes it tries.
    with running_server(env={"MONOTREND_MAX_WORK_SECONDS": "0.2"}) as server:
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        command += ["--checks", ",".join(checks), "--phases", "examples,fuzzing", "--seed", "1"]
        command += ["--max-examples", "25", "--suppress-health-check", "all", "--no-color"]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stdout + ended.stderr
        assert server.metric("requests_total", route="/v1/trend", status="200") > 3
        assert server.metric("requests_total", route="/v1/trend", status="422") > 3
        assert all(server.metric("requests_total", route=path, status="200") for path in ROUTES)
        assert "Traceback" not in server.log()
