"""The routes that test for a shift in level: in one series, or in those of a file."""

from functools import partial

from fastapi import APIRouter, Request, Response

from monotrend.engine.change_point import (
    CHANGE_OPTIONS,
    ChangeAnalysis,
    ChangeFileAnalysis,
    check_change_options,
)
from monotrend.errors import check_names
from monotrend.null.store import NullStore
from monotrend.options import ADJUST, OPTIONS
from monotrend.reports.change_point import change_csv, change_json
from monotrend.results.change_point import ChangeBatch, ChangeRecord

from ..http.json_body import body_of, parse_object
from ..http.replies import CSV_TYPE, asks_for_csv, chunked_reply, json_reply
from ..http.series_fields import LISTS, take_series
from ..http.upload import CHANGE_FORM, Upload, read_upload
from ..openapi import request_schemas
from ..openapi.change_schemas import ChangeReply, FileChangeBatchReply, FileChangeReply
from ..openapi.reply_schemas import OR_CSV, problems
from ..workers.pool import Plan
from ..workers.resources import resources_of
from .trend import SECONDS_A_RESULT

router = APIRouter(tags=["Change points"], responses=problems(408, 413, 422, 503))


@router.post(
    "/v1/change-point",
    summary="Test a series for a shift",
    response_model=ChangeReply,
    openapi_extra=request_schemas.CHANGE_POINT,
)
async def change_point(request: Request) -> Response:
    """Test whether the level of one series shifted, and estimate when and by how much."""
    resources, body = resources_of(request), await body_of(request)

    def plan() -> Plan[ChangeRecord]:
        fields = parse_object(body)
        check_names(fields, [*LISTS, *CHANGE_OPTIONS], "field")
        one = take_series(fields)
        options = check_change_options(fields)
        analysis = ChangeAnalysis(one.values, one.times, one.censored, options, resources.nulls)
        return Plan(analysis.run, analysis.seconds, analysis.pending)

    result = await resources.pool.answer(request, plan, len(body), inline=True)
    resources.metrics.count_p_values([result.null.source])
    return json_reply(result.to_dict())


@router.post(
    "/v1/change-point/file",
    summary="Test a file for shifts",
    response_model=FileChangeReply | FileChangeBatchReply,
    responses=OR_CSV,
    openapi_extra=request_schemas.CHANGE_POINT_FILE,
)
async def change_point_file(request: Request) -> Response:
    """Test the series in a file for a shift in level. With several, the reply is a batch."""
    resources, upload = resources_of(request), await read_upload(request, CHANGE_FORM)

    def plan() -> Plan[Response]:
        analysis = change_analysis(upload, resources.nulls)
        seconds = analysis.seconds + len(analysis.reading.series) * SECONDS_A_RESULT
        return Plan(partial(answer, analysis), seconds, analysis.pending)

    def answer(analysis: ChangeFileAnalysis) -> Response:
        found = analysis.run()
        each = found.result.results if isinstance(found.result, ChangeBatch) else [found.result]
        sources = (one.null.source for one in each if isinstance(one, ChangeRecord))
        resources.metrics.count_p_values(sources)
        if asks_for_csv(request):
            return chunked_reply(change_csv(found.result), CSV_TYPE)
        return chunked_reply(change_json(found.result, input=found.input))

    return await resources.pool.answer(request, plan, upload.size)


def change_analysis(upload: Upload, nulls: NullStore) -> ChangeFileAnalysis:
    options, adjust = check_change_options(upload.given(OPTIONS)), upload.checked(ADJUST)
    return ChangeFileAnalysis(upload.data, upload.file_options, options, adjust, nulls)
