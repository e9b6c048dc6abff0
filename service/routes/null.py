"""The routes about null distributions: one of them, and the list of those that are tabulated."""

from functools import partial
from math import isfinite
from typing import Any

from fastapi import APIRouter, Request, Response

from monotrend.errors import InputError, short_repr
from monotrend.null.key import TEST
from monotrend.null.request import NullRequest
from monotrend.null.store import LENGTH
from monotrend.options import check_null_options

from ..http.query_options import LEVEL, LEVELS, NULL_QUERY, TABLE_FILTERS
from ..http.replies import json_reply
from ..http.text_fields import typed_fields
from ..openapi import request_schemas
from ..openapi.reply_schemas import NullReply, TablesReply, problems
from ..workers.pool import Plan
from ..workers.resources import resources_of

router = APIRouter(tags=["Null distributions"])

_SECONDS_A_VALUE = 5e-8  # even a limit law is set up from the series' layout


@router.get(
    "/v1/null",
    summary="Look up critical values and a p-value",
    response_model=NullReply,
    responses=problems(422, 503),
    openapi_extra=request_schemas.NULL,
)
async def null_distribution(request: Request) -> Response:
    """Critical values of the statistic on n values without ties, and a given one's p-value."""
    fields = typed_fields(request.query_params.multi_items(), NULL_QUERY)
    if "n" not in fields:
        raise InputError("invalid_n", "n is missing. Give the number of values, as in ?n=100.")
    n, statistic = LENGTH.checked(fields.pop("n")), fields.pop("statistic", None)
    if statistic is not None and not (isinstance(statistic, float) and isfinite(statistic)):
        raise InputError(
            "invalid_statistic", f"statistic must be a finite number, not {short_repr(statistic)}."
        )
    levels = sorted({*LEVELS, LEVEL.checked(fields.pop("alpha", LEVELS[0]))}, reverse=True)
    test = TEST.checked(fields.pop("test", None))
    options = check_null_options(fields)
    resources = resources_of(request)
    nulls, alternative = resources.nulls, options.alternative

    def plan() -> Plan[Response]:
        wanted = nulls.request(n, options, test)
        pending = [] if nulls.has(wanted) else [wanted]
        seconds = n * _SECONDS_A_VALUE + sum(null.seconds for null in pending)
        return Plan(partial(describe, wanted), seconds, pending)

    def describe(wanted: NullRequest) -> Response:
        null = nulls.get(wanted)
        content: dict[str, Any] = {
            **wanted.key._asdict(),
            "alternative": alternative,
            "critical_values": {str(at): null.critical_value(at, alternative) for at in levels},
            "null": vars(null.report(statistic, alternative)),
        }
        if statistic is not None:
            content.update(statistic=statistic, p_value=null.p_value(statistic, alternative))
            resources.metrics.p_values[null.source].inc()
        return json_reply(content)

    return await resources.pool.answer(request, plan, size=n, inline=True)


@router.get(
    "/v1/tables",
    summary="List the tables",
    response_model=TablesReply,
    responses=problems(422),
    openapi_extra=request_schemas.TABLES,
)
async def tables(request: Request) -> Response:
    """The tables that serve, with their permutation counts and provenance."""
    fields = typed_fields(request.query_params.multi_items(), TABLE_FILTERS)
    wanted = {name: TABLE_FILTERS[name].checked(value) for name, value in fields.items()}
    return Response(resources_of(request).tables.document(wanted), media_type="application/json")
