"""The route that plans a study."""

from functools import partial

from fastapi import APIRouter, Request, Response

from monotrend.null.store import NullStore
from monotrend.planning import POWER_OPTIONS, PowerStudy

from . import request_schemas
from .json_body import check_names, parse_object
from .pool import INLINE_BYTES
from .replies import json_reply
from .reply_schemas import PowerReply, problems
from .resources import resources_of

router = APIRouter(tags=["Planning"], responses=problems(408, 413, 422, 503))


@router.post("/v1/power", response_model=PowerReply, openapi_extra=request_schemas.POWER)
async def power(request: Request) -> Response:
    """The chance of detecting a slope in AR(1) noise. Leave out n or slope to solve for it."""
    pool, body = resources_of(request).pool, await request.body()
    size = max(len(body), INLINE_BYTES + 1)  # a short body may name a long series
    study = await pool.prepare(request, partial(_study, body, pool.nulls), size)
    result = await pool.run(request, study.run, study.seconds, samples=True)
    return json_reply(result.to_dict())


def _study(body: bytes, nulls: NullStore) -> PowerStudy:
    fields = parse_object(body)
    check_names(fields, POWER_OPTIONS)
    return PowerStudy(fields, nulls)
