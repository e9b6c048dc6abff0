"""What stands around every route: body limits, problem documents, headers, metrics and logs."""

import asyncio
import logging
import traceback
from time import perf_counter

from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from monotrend.errors import QUOTING_JSON, InputError

from ..settings import Settings
from .body_limits import BodyLimits, LimitedBody
from .metrics import Metrics
from .replies import Busy, problem, refusal, unavailable

logger = logging.getLogger("monotrend.service")

HUNG_UP = 499  # never sent: it stands for the status in metrics and logs


def _headers(scripts_and_styles: str) -> list[tuple[bytes, bytes]]:
    policy = (
        f"default-src 'none'; script-src {scripts_and_styles}; style-src {scripts_and_styles}; "
        "img-src 'self' blob: data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    )
    return [(b"content-security-policy", policy.encode()), (b"x-content-type-options", b"nosniff")]


_STRICT_HEADERS = _headers("'self'")
_DOCS_HEADERS = _headers("'self' 'unsafe-inline'")  # Swagger UI starts from an inline script


class Guard:
    """Plain ASGI middleware, because it runs on every lookup."""

    def __init__(self, app: ASGIApp, settings: Settings, metrics: Metrics) -> None:
        self._app, self._metrics = app, metrics
        self._limits = BodyLimits(settings)
        self._access_log = settings.access_log

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        start, status = perf_counter(), 0
        if scope["method"] == "HEAD":  # the server keeps its own scope, and so sends no body
            scope = {**scope, "method": "GET"}

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                added = _DOCS_HEADERS if _route(scope) == "/docs" else _STRICT_HEADERS
                message["headers"] = [*message.get("headers", ()), *added]
            await send(message)

        body = LimitedBody(self._limits, scope, receive)
        quoting = QUOTING_JSON.set(True)
        try:
            body.check_declared_size()
            await self._app(scope, body.receive, send_with_headers)
        except ClientDisconnect:
            pass
        except (Exception, asyncio.CancelledError) as error:
            reply = _reply_to(error)
            # An error from a lane is in a cycle with its job, which would keep the request's data
            # until the next full collection.
            traceback.clear_frames(error.__traceback__)
            if not status:
                await reply(scope, receive, send_with_headers)
        finally:
            QUOTING_JSON.reset(quoting)
            body.release()
            self._record(_route(scope), status or HUNG_UP, perf_counter() - start)

    def _record(self, route: str, status: int, seconds: float) -> None:
        self._metrics.observe(route, status, seconds)
        if self._access_log:
            logger.info("%s %d %.1f ms", route, status, 1000 * seconds)


def _route(scope: Scope) -> str:
    """The route's declared path. The one asked for is a user's text."""
    return getattr(scope.get("route"), "path", "other")


def _reply_to(error: BaseException) -> Response:
    if isinstance(error, InputError):
        return refusal(error)
    if isinstance(error, Busy):
        return unavailable("busy", "The service has all the work it can take.", error.retry_after)
    if isinstance(error, asyncio.CancelledError):  # the grace after SIGTERM has run out
        return unavailable("stopping", "The service is stopping.", 5)
    # An exception's message may quote the user's data; its type and frames cannot.
    frames = "".join(traceback.format_tb(error.__traceback__))
    logger.error("A request failed with %s:\n%s", type(error).__name__, frames)
    if isinstance(error, MemoryError):
        return unavailable("busy", "The service is short of memory.", 30)
    return problem(500, "internal_error", "The service has a fault. Its log says where.")
