"""The route that plans a study."""

from fastapi import APIRouter, Request, Response

from monotrend.errors import check_names
from monotrend.planning import POWER_OPTIONS, PowerResult, PowerStudy

from ..http.json_body import body_of, parse_object
from ..http.replies import json_reply
from ..openapi import request_schemas
from ..openapi.reply_schemas import PowerReply, problems
from ..workers.pool import Plan
from ..workers.resources import resources_of

router = APIRouter(tags=["Planning"], responses=problems(408, 413, 422, 503))


@router.post(
    "/v1/power",
    summary="Plan a study",
    response_model=PowerReply,
    openapi_extra=request_schemas.POWER,
)
async def power(request: Request) -> Response:
    """The chance of detecting a slope in AR(1) noise. Leave out n or slope to solve for it."""
    pool, body = resources_of(request).pool, await body_of(request)

    def plan() -> Plan[PowerResult]:
        fields = parse_object(body)
        check_names(fields, POWER_OPTIONS, "field")
        study = PowerStudy(fields, pool.nulls)
        return Plan(study.run, study.seconds, simulates=True)

    return json_reply((await pool.answer(request, plan, len(body))).to_dict())
