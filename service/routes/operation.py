"""The routes that an operator watches."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse

from monotrend import __version__

from ..http.replies import json_reply, unavailable
from ..openapi.reply_schemas import HealthReply, problems
from ..workers.resources import resources_of

router = APIRouter(tags=["Operations"])

_METRICS_EXAMPLE = 'monotrend_p_values_total{source="table"} 12.0\n'


@router.get("/healthz", response_model=HealthReply, responses=problems(503))
async def health(request: Request) -> Response:
    """Ready once the kernels are warm and the tables are checked. A bad table costs only speed."""
    resources = resources_of(request)
    if not resources.ready:
        return unavailable("not_ready", "The service is starting or stopping.", 5)
    faults = resources.nulls.catalog.problems
    return json_reply(
        {
            "status": "degraded" if faults else "ok",
            "version": __version__,
            "tables": len(resources.tables),
            "problems": faults,
        }
    )


@router.get(
    "/metrics",
    response_class=PlainTextResponse,
    responses={200: {"content": {"text/plain": {"example": _METRICS_EXAMPLE}}}},
)
async def metrics(request: Request) -> Response:
    """Prometheus metrics, added up over the worker processes."""
    text = resources_of(request).metrics.exposition()
    return Response(text, media_type="text/plain; version=0.0.4")
