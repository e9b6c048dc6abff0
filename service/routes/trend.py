"""The routes that test for a trend: in one series, a batch, a region or a file."""

from functools import partial

from fastapi import APIRouter, Request, Response

from monotrend.engine.batch import BatchAnalysis
from monotrend.engine.file import FileAnalysis
from monotrend.engine.regional import regional_case
from monotrend.engine.single import Analysis
from monotrend.errors import check_names
from monotrend.null.store import NullStore
from monotrend.options import ADJUST, OPTIONS, REGIONAL, check_options
from monotrend.reports.csv import csv_chunks
from monotrend.reports.json import json_chunks
from monotrend.results.columns import Columns
from monotrend.results.fields import TrendRecord

from ..http.json_body import body_of, parse_object
from ..http.replies import CSV_TYPE, asks_for_csv, chunked_reply, json_reply
from ..http.series_fields import LISTS, LISTS_AND_COVARIATE, take_entries, take_series
from ..http.upload import TREND_FORM, Upload, read_upload
from ..openapi import request_schemas
from ..openapi.reply_schemas import (
    OR_CSV,
    BatchReply,
    FileBatchReply,
    FileTrendReply,
    TrendReply,
    problems,
)
from ..workers.pool import Plan
from ..workers.resources import resources_of

router = APIRouter(tags=["Trend tests"], responses=problems(408, 413, 422, 503))

_TREND_FIELDS = dict.fromkeys([*LISTS_AND_COVARIATE, *OPTIONS])
_BATCH_FIELDS = ("series", "times", "covariate", ADJUST.name, *OPTIONS)
_REGIONAL_FIELDS = ("series", "times", *OPTIONS)

SECONDS_A_RESULT = 20e-6  # to encode it, whether or not its series could be tested


@router.post(
    "/v1/trend",
    summary="Test a series",
    response_model=TrendReply,
    openapi_extra=request_schemas.TREND,
)
async def trend(request: Request) -> Response:
    """Test one series for a monotone trend, and estimate its slope."""
    resources, body = resources_of(request), await body_of(request)
    plan = partial(_plan_series, body, resources.nulls)
    result = await resources.pool.answer(request, plan, len(body), inline=True)
    resources.metrics.p_values[result.null.source].inc()
    return json_reply(result.to_dict())


@router.post(
    "/v1/trend/batch",
    summary="Test many series",
    response_model=BatchReply,
    responses=OR_CSV,
    openapi_extra=request_schemas.BATCH,
)
async def trend_batch(request: Request) -> Response:
    """Test many series, and adjust their p-values together. A bad series fails alone."""
    resources, body = resources_of(request), await body_of(request)

    def plan() -> Plan[Response]:
        fields = parse_object(body, batch=True)
        check_names(fields, _BATCH_FIELDS, "field")
        adjust = ADJUST.checked(fields.pop(ADJUST.name, ADJUST.default))
        entries = take_entries(fields, LISTS_AND_COVARIATE)
        batch = BatchAnalysis(entries, check_options(fields), adjust, resources.nulls)
        seconds = batch.seconds + len(entries) * SECONDS_A_RESULT
        return Plan(lambda: _reply(request, batch.run()), seconds, batch.pending)

    return await resources.pool.answer(request, plan, len(body))


@router.post(
    "/v1/trend/regional",
    summary="Test a region",
    response_model=TrendReply,
    responses=OR_CSV,
    openapi_extra=request_schemas.REGIONAL,
)
async def trend_regional(request: Request) -> Response:
    """Test for one trend common to many sites, allowing for the weather that they share."""
    resources, body = resources_of(request), await body_of(request)

    def plan() -> Plan[Response]:
        fields = parse_object(body, batch=True)
        check_names(fields, _REGIONAL_FIELDS, "field")
        sites = take_entries(fields, LISTS)
        region = Analysis(regional_case(sites, check_options(fields)), resources.nulls)
        return Plan(lambda: _reply(request, region.run()), region.seconds, region.pending)

    return await resources.pool.answer(request, plan, len(body))


@router.post(
    "/v1/trend/file",
    summary="Test a file",
    response_model=FileTrendReply | FileBatchReply,
    responses=OR_CSV,
    openapi_extra=request_schemas.FILE,
)
async def trend_file(request: Request) -> Response:
    """Test the series in a file. With several, the reply is a batch, unless `regional` is set."""
    resources, upload = resources_of(request), await read_upload(request, TREND_FORM)

    def plan() -> Plan[Response]:
        analysis = trend_analysis(upload, resources.nulls)
        seconds = analysis.seconds + len(analysis.reading.series) * SECONDS_A_RESULT
        return Plan(partial(answer, analysis), seconds, analysis.pending)

    def answer(analysis: FileAnalysis) -> Response:
        found = analysis.run()
        return _reply(request, found.result, input=found.input)

    return await resources.pool.answer(request, plan, upload.size)


def trend_analysis(upload: Upload, nulls: NullStore) -> FileAnalysis:
    options = check_options(upload.given(OPTIONS))
    adjust, regional = upload.checked(ADJUST), upload.checked(REGIONAL)
    return FileAnalysis(upload.data, upload.file_options, options, adjust, nulls, regional)


def _plan_series(body: bytes, nulls: NullStore) -> Plan[TrendRecord]:
    fields = parse_object(body)
    check_names(fields, _TREND_FIELDS, "field")
    one = take_series(fields)
    options = check_options(fields)
    analysis = Analysis.of(one.values, one.times, one.censored, options, nulls, one.covariate)
    return Plan(analysis.run, analysis.seconds, analysis.pending)


def _reply(request: Request, result: TrendRecord | Columns, **after: object) -> Response:
    metrics = resources_of(request).metrics
    if isinstance(result, Columns):
        metrics.count_p_values(result.findings.source[~result.failed].tolist())
    else:
        metrics.count_p_values([result.null.source])
    if asks_for_csv(request):
        return chunked_reply(csv_chunks(result), CSV_TYPE)
    return chunked_reply(json_chunks(result, indent=None, **after))
