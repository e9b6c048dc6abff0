"""The routes that test series: one, a batch, or those in a file."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response

from monotrend.analysis import Analysis
from monotrend.batch import BatchAnalysis, Entry
from monotrend.errors import InputError, shown
from monotrend.file_analysis import FileAnalysis
from monotrend.null.store import NullStore
from monotrend.options import ADJUST, OPTIONS, check_options
from monotrend.series.collection import require_batch_size
from monotrend.series.times import read_times

from . import request_schemas
from .json_body import check_names, parse_object
from .metrics import Metrics
from .replies import json_reply
from .reply_schemas import BatchReply, FileBatchReply, FileTrendReply, TrendReply, problems
from .resources import resources_of
from .upload import read_upload

router = APIRouter(tags=["Trend tests"], responses=problems(408, 413, 422, 503))

_SERIES_FIELDS = ("values", "times", "censored")
_TREND_FIELDS = dict.fromkeys([*_SERIES_FIELDS, *OPTIONS])
_BATCH_FIELDS = ("series", "times", ADJUST.name, *OPTIONS)
_ENTRY_FIELDS = ("id", *_SERIES_FIELDS)

_SECONDS_A_RESULT = 20e-6  # to encode it, whether or not its series could be tested


@router.post("/v1/trend", response_model=TrendReply, openapi_extra=request_schemas.TREND)
async def trend(request: Request) -> Response:
    """Test one series for a monotone trend, and estimate its slope."""
    resources, body = resources_of(request), await request.body()
    pool = resources.pool
    analysis = await pool.prepare(request, partial(_analysis, body, pool.nulls), len(body))
    result = await pool.run(request, analysis.run, analysis.seconds, analysis.pending)
    resources.metrics.p_values[result.null.source].inc()
    return json_reply(result.to_dict())


@router.post("/v1/trend/batch", response_model=BatchReply, openapi_extra=request_schemas.BATCH)
async def trend_batch(request: Request) -> Response:
    """Test many series, and adjust their p-values together. A bad series fails alone."""
    resources, body = resources_of(request), await request.body()
    pool = resources.pool
    batch, count = await pool.prepare(request, partial(_batch, body, pool.nulls), len(body))
    return await pool.run(
        request,
        lambda: _reply(batch.run().to_dict(), resources.metrics),
        batch.seconds + count * _SECONDS_A_RESULT,
        batch.pending,
    )


@router.post(
    "/v1/trend/file",
    response_model=FileTrendReply | FileBatchReply,
    openapi_extra=request_schemas.FILE,
)
async def trend_file(request: Request) -> Response:
    """Test the series in a CSV, text, RDB, xlsx or JSON file. With `by`, the reply is a batch."""
    resources, upload = resources_of(request), await read_upload(request)
    pool = resources.pool
    read = partial(
        FileAnalysis, upload.data, upload.file_options, upload.options, upload.adjust, pool.nulls
    )
    analysis = await pool.prepare(request, read, upload.size)
    return await pool.run(
        request,
        lambda: _reply(analysis.run().to_dict(), resources.metrics),
        analysis.seconds + len(analysis.reading.series) * _SECONDS_A_RESULT,
        analysis.pending,
    )


def _analysis(body: bytes, nulls: NullStore) -> Analysis:
    fields = parse_object(body)
    check_names(fields, _TREND_FIELDS)
    if "values" not in fields:
        raise InputError("invalid_values", "values is missing. Give the series as a list.")
    values, times, censored = (fields.pop(name, None) for name in _SERIES_FIELDS)
    return Analysis(values, times, censored, check_options(fields), nulls)


def _batch(body: bytes, nulls: NullStore) -> tuple[BatchAnalysis, int]:
    fields = parse_object(body, batch=True)
    check_names(fields, _BATCH_FIELDS)
    series, times = fields.pop("series", None), fields.pop("times", None)
    adjust = ADJUST.checked(fields.pop(ADJUST.name, ADJUST.default))
    options = check_options(fields)
    if not isinstance(series, list):
        raise InputError(
            "invalid_series",
            f"series must be a list of objects with an id and values, not {shown(series)}.",
        )
    require_batch_size(len(series), 0)
    times = None if times is None else read_times(times)
    entries = [_entry(place, item, times) for place, item in enumerate(series)]
    return BatchAnalysis(entries, options, adjust, nulls), len(entries)


def _entry(place: int, item: object, shared_times: object) -> Entry:
    if not isinstance(item, dict):
        raise InputError(
            "invalid_series",
            f"series[{place}] must be an object with an id and values, not {shown(item)}.",
        )
    check_names(item, _ENTRY_FIELDS, f" in series[{place}]")
    name, times = item.get("id", place), item.get("times")
    if type(name) not in (str, int):
        raise InputError(
            "invalid_series", f"series[{place}].id must be text or an integer, not {shown(name)}."
        )
    times = shared_times if times is None else times
    return Entry(name, item.get("values"), times, item.get("censored"))


def _reply(content: Mapping[str, Any], metrics: Metrics) -> Response:
    """Encode one result or a batch, and count its p-values."""
    results = content.get("results", [content])
    sources = Counter(result["null"]["source"] for result in results if "null" in result)
    for source, count in sources.items():
        metrics.p_values[source].inc(count)
    return json_reply(content)
