"""JSON replies, and the RFC 9457 problem documents that every error becomes."""

from collections.abc import Mapping
from http import HTTPStatus

from pydantic_core import to_json
from starlette.responses import Response

from monotrend.errors import InputError

PROBLEM_TYPE = "application/problem+json"

# Any other InputError is a 422.
_STATUSES = {
    "body_too_large": 413,
    "file_too_large": 413,
    "too_many_series": 413,
    "too_many_values": 413,
    "body_timeout": 408,
}


class Busy(Exception):
    """There is no room for this request now."""

    def __init__(self, retry_after: int = 1) -> None:
        super().__init__(retry_after)
        self.retry_after = retry_after


def encoded(content: object) -> bytes:
    """Strict JSON, in which a number that is not finite is null."""
    return to_json(content, inf_nan_mode="null")


def json_reply(content: object) -> Response:
    return Response(encoded(content), media_type="application/json")


def problem(
    status: int, code: str, detail: str, headers: Mapping[str, str] | None = None
) -> Response:
    document = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "code": code,
        "detail": detail,
    }
    return Response(encoded(document), status, headers, PROBLEM_TYPE)


def refusal(error: InputError) -> Response:
    return problem(_STATUSES.get(error.code, 422), error.code, error.message)


def unavailable(code: str, cause: str, retry_after: int) -> Response:
    detail = f"{cause} Try again in {retry_after} s."
    return problem(503, code, detail, {"Retry-After": str(retry_after)})
