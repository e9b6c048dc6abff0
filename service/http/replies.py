"""Replies as JSON, CSV or a file, and the RFC 9457 problem documents that every error becomes."""

import re
from collections import deque
from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from http import HTTPStatus
from urllib.parse import quote

from pydantic_core import to_json
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from monotrend import progress
from monotrend.errors import Cure, InputError

PROBLEM_TYPE = "application/problem+json"
CSV_TYPE = "text/csv"
_JOINED_BYTES = 2**20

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


def asks_for_csv(request: Request) -> bool:
    """Whether CSV is the first type that the client accepts."""
    return request.headers.get("accept", "").lower().startswith(CSV_TYPE)


def chunked_reply(chunks: Iterable[str], media_type: str = "application/json") -> Response:
    """Text that is written now, on the caller's thread, and let go of as it is sent.

    Writing it as the client reads would take that work out of the lanes and their limits.
    """
    written: deque[bytes] = deque()
    for chunk in chunks:
        progress.report("Writing results", 0, 1)  # where a job that nobody waits for stops
        written.append(chunk.encode())
    size = sum(map(len, written))
    if size <= _JOINED_BYTES:
        return Response(b"".join(written), media_type=media_type)

    async def sent() -> AsyncIterator[bytes]:
        while written:
            yield written.popleft()

    return StreamingResponse(sent(), 200, {"Content-Length": str(size)}, media_type)


def download(content: bytes, media_type: str, name: str) -> Response:
    """A file to be saved. Its name is a user's text, so the header holds it percent-encoded."""
    stem, _, ending = name.rpartition(".")
    stem = re.sub(r"[^\w.-]+", "_", stem).strip("._-")[-100:]
    plain = re.sub(r"[^\w.-]+", "_", stem, flags=re.ASCII)
    header = f'attachment; filename="{plain}.{ending}"'
    if plain != stem:
        header += f"; filename*=UTF-8''{quote(stem)}.{ending}"
    return Response(content, headers={"Content-Disposition": header}, media_type=media_type)


def problem(
    status: int,
    code: str,
    detail: str,
    headers: Mapping[str, str] | None = None,
    cures: Sequence[Cure] = (),
) -> Response:
    document = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "code": code,
        "detail": detail,
        **({"cures": cures} if cures else {}),
    }
    return Response(encoded(document), status, headers, PROBLEM_TYPE)


def refusal(error: InputError) -> Response:
    return problem(_STATUSES.get(error.code, 422), error.code, error.message, cures=error.cures)


def unavailable(code: str, cause: str, retry_after: int) -> Response:
    detail = f"{cause} Try again in {retry_after} s."
    return problem(503, code, detail, {"Retry-After": str(retry_after)})
