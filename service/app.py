"""Puts the service together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.middleware.cors import CORSMiddleware
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from monotrend import __version__

from .http.guard import Guard
from .http.replies import problem
from .http.shortcut import Shortcut
from .openapi.reply_schemas import Problem
from .openapi.request_schemas import NAMED
from .routes import change_point as change_point_routes
from .routes import null as null_routes
from .routes import operation as operation_routes
from .routes import page as page_routes
from .routes import power as power_routes
from .routes import report as report_routes
from .routes import trend as trend_routes
from .settings import Settings
from .workers.resources import Resources

_DESCRIPTION = (
    "Trend tests that stay honest when data are autocorrelated. Every error is an RFC 9457 "
    "problem document whose `code` is stable and whose `detail` names the cause and the cure."
)
_ROUTING_ERRORS = {
    404: ("not_found", "There is no such route. /docs lists them."),
    405: ("method_not_allowed", "This route takes another method. The Allow header names it."),
}


def create_app(settings: Settings | None = None) -> FastAPI:
    """The service, with these settings or else the environment's."""
    settings = settings or Settings()
    resources = Resources(settings)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        resources.start()
        yield
        resources.stop()

    app = FastAPIOffline(
        title="monotrend",
        version=__version__,
        description=_DESCRIPTION,
        lifespan=lifespan,
        redoc_url=None,
        redirect_slashes=False,
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        exception_handlers={HTTPException: _routing_problem},
        # FastAPI's own telemetry would pass on queries and the text of exceptions.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.resources = resources
    for routes in (
        trend_routes,
        change_point_routes,
        report_routes,
        null_routes,
        power_routes,
        operation_routes,
        page_routes,
    ):
        app.include_router(routes.router)
    _add_schemas(app)
    app.add_middleware(Shortcut, router=trend_routes.router, path="/v1/trend")
    app.add_middleware(Guard, settings=settings, metrics=resources.metrics)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            expose_headers=["Retry-After", "Content-Disposition"],
        )
    return app


async def _routing_problem(request: Request, error: HTTPException) -> Response:
    code, detail = _ROUTING_ERRORS.get(error.status_code, ("bad_request", error.detail))
    return problem(error.status_code, code, detail, error.headers)


def _add_schemas(app: FastAPI) -> None:
    """Add the schemas of requests and of errors, which FastAPI sees only references to."""
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        document = generate()
        document["components"]["schemas"].update(NAMED, Problem=Problem.model_json_schema())
        return document

    app.openapi = openapi  # type: ignore[method-assign]
