"""The routes that test series: one, a batch, or those in a file."""

from collections import Counter
from functools import partial

from fastapi import APIRouter, Request, Response

from monotrend.engine.batch import BatchAnalysis
from monotrend.engine.file import FileAnalysis
from monotrend.engine.single import Analysis
from monotrend.errors import InputError, check_names, short_repr
from monotrend.options import ADJUST, OPTIONS, check_options
from monotrend.results.fields import TrendRecord
from monotrend.series.collection import Entry, require_batch_size
from monotrend.series.times import read_times

from ..http.json_body import body_of, parse_object
from ..http.metrics import Metrics
from ..http.replies import json_reply
from ..http.upload import read_upload
from ..openapi import request_schemas
from ..openapi.reply_schemas import BatchReply, FileBatchReply, FileTrendReply, TrendReply, problems
from ..workers.pool import Plan
from ..workers.resources import Resources, resources_of

router = APIRouter(tags=["Trend tests"], responses=problems(408, 413, 422, 503))

_SERIES_FIELDS = ("values", "times", "censored")
_TREND_FIELDS = dict.fromkeys([*_SERIES_FIELDS, *OPTIONS])
_BATCH_FIELDS = ("series", "times", ADJUST.name, *OPTIONS)
_ENTRY_FIELDS = ("id", *_SERIES_FIELDS)

_SECONDS_A_RESULT = 20e-6  # to encode it, whether or not its series could be tested


@router.post(
    "/v1/trend",
    summary="Test a series",
    response_model=TrendReply,
    openapi_extra=request_schemas.TREND,
)
async def trend(request: Request) -> Response:
    """Test one series for a monotone trend, and estimate its slope."""
    resources, body = resources_of(request), await body_of(request)
    plan = partial(_plan_series, body, resources)
    result = await resources.pool.answer(request, plan, len(body), inline=True)
    resources.metrics.p_values[result.null.source].inc()
    return json_reply(result.to_dict())


@router.post(
    "/v1/trend/batch",
    summary="Test many series",
    response_model=BatchReply,
    openapi_extra=request_schemas.BATCH,
)
async def trend_batch(request: Request) -> Response:
    """Test many series, and adjust their p-values together. A bad series fails alone."""
    resources, body = resources_of(request), await body_of(request)
    return await resources.pool.answer(request, partial(_plan_batch, body, resources), len(body))


@router.post(
    "/v1/trend/file",
    summary="Test a file",
    response_model=FileTrendReply | FileBatchReply,
    openapi_extra=request_schemas.FILE,
)
async def trend_file(request: Request) -> Response:
    """Test the series in a CSV, text, RDB, xlsx or JSON file. With `by`, the reply is a batch."""
    resources, upload = resources_of(request), await read_upload(request)

    def plan() -> Plan[Response]:
        analysis = upload.analysis(resources.nulls)
        return _plan_reply(analysis, len(analysis.reading.series), resources.metrics)

    return await resources.pool.answer(request, plan, upload.size)


def _plan_series(body: bytes, resources: Resources) -> Plan[TrendRecord]:
    fields = parse_object(body)
    check_names(fields, _TREND_FIELDS, "field")
    if "values" not in fields:
        raise InputError("invalid_values", "values is missing. Give the series as a list.")
    values = fields.pop("values")
    times, censored = fields.pop("times", None), fields.pop("censored", None)
    analysis = Analysis.of(values, times, censored, check_options(fields), resources.nulls)
    return Plan(analysis.run, analysis.seconds, analysis.pending)


def _plan_batch(body: bytes, resources: Resources) -> Plan[Response]:
    fields = parse_object(body, batch=True)
    check_names(fields, _BATCH_FIELDS, "field")
    series, times = fields.pop("series", None), fields.pop("times", None)
    adjust = ADJUST.checked(fields.pop(ADJUST.name, ADJUST.default))
    options = check_options(fields)
    if not isinstance(series, list):
        raise InputError(
            "invalid_series",
            f"series must be a list of objects with an id and values, not {short_repr(series)}.",
        )
    require_batch_size(len(series), 0)
    times = None if times is None else read_times(times)
    entries = [_entry(place, item, times) for place, item in enumerate(series)]
    batch = BatchAnalysis(entries, options, adjust, resources.nulls)
    return _plan_reply(batch, len(entries), resources.metrics)


def _entry(place: int, item: object, shared_times: object) -> Entry:
    if not isinstance(item, dict):
        raise InputError(
            "invalid_series",
            f"series[{place}] must be an object with an id and values, not {short_repr(item)}.",
        )
    check_names(item, _ENTRY_FIELDS, "field", f" in series[{place}]")
    name, times = item.get("id", place), item.get("times")
    if type(name) not in (str, int):
        raise InputError(
            "invalid_series",
            f"series[{place}].id must be text or an integer, not {short_repr(name)}.",
        )
    times = shared_times if times is None else times
    return Entry(name, item.get("values"), times, item.get("censored"))


def _plan_reply(
    analysis: BatchAnalysis | FileAnalysis, count: int, metrics: Metrics
) -> Plan[Response]:
    """Run an analysis of `count` series, count its p-values and encode it."""

    def reply() -> Response:
        content = analysis.run().to_dict()
        results = content.get("results", [content])
        sources = Counter(result["null"]["source"] for result in results if "null" in result)
        for source, p_values in sources.items():
            metrics.p_values[source].inc(p_values)
        return json_reply(content)

    return Plan(reply, analysis.seconds + count * _SECONDS_A_RESULT, analysis.pending)
