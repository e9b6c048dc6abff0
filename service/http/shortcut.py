"""Takes the busiest route past FastAPI's routing and dependencies.

They add a fifth to the CPU time of a lookup, and a worker then misses both of the goals for
throughput in benchmarks/load.py.
"""

from fastapi import APIRouter, Request
from fastapi.routing import APIRoute
from starlette.types import ASGIApp, Receive, Scope, Send


class Shortcut:
    """Calls a POST route's function directly. It must take a `Request` and give a `Response`."""

    def __init__(self, app: ASGIApp, router: APIRouter, path: str) -> None:
        self._app, self._path = app, path
        [self._route] = (r for r in router.routes if isinstance(r, APIRoute) and r.path == path)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path") != self._path or scope.get("method") != "POST":
            await self._app(scope, receive, send)
            return
        scope["route"] = self._route
        response = await self._route.endpoint(Request(scope, receive))
        await response(scope, receive, send)
