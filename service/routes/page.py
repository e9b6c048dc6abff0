"""The page at `/`, its files, and the routes that only it uses. Those may change with the page.

Nothing is kept between requests, so each brings the file again.
"""

import json
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from monotrend import limits
from monotrend.engine.file import FileAnalysis
from monotrend.engine.single import Analysis
from monotrend.errors import InputError
from monotrend.null.store import NullStore
from monotrend.options import OPTIONS, Option, Options
from monotrend.reading import FileSeries, preview, read_file
from monotrend.reports.csv import csv_text
from monotrend.results.fields import TrendRecord

from ..http.replies import json_reply, problem
from ..http.text_fields import typed_fields
from ..http.upload import FORM_OPTIONS, Upload, read_upload
from ..workers.pool import Plan
from ..workers.resources import resources_of
from .page_comparison import why_they_differ
from .page_snippets import snippets

router = APIRouter(include_in_schema=False)

_FOLDER = Path(__file__).parents[1] / "page"
# Not from `mimetypes`: some systems call JavaScript plain text, and browsers then refuse it.
_MEDIA_TYPES = {
    "css": "text/css",
    "csv": "text/csv",
    "html": "text/html",
    "js": "text/javascript",
    "json": "application/json",
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
}
_FILES = {
    path.relative_to(_FOLDER).as_posix(): path.read_bytes()
    for path in _FOLDER.rglob("*.*")
    if path.suffix[1:] in _MEDIA_TYPES
}

_FIELDS = {
    option.name: option
    for option in (
        Option("series", int, 0, "The series' place in a batch.", low=0, high=10**9),
        Option("format", str, "svg", "The figure's format.", choices=("png", "svg", "pdf")),
        Option("stacked", bool, False, "Put one panel above the other."),
    )
}
# Errors whose code does not name the control to show them beside.
_BLAME = {
    "conflicting_options": "method",
    "empty_file": "file",
    "file_too_large": "file",
    "infinite_value": "value",
    "invalid_times": "time",
    "irregular_times": "aggregate",
    "no_table": "source",
    "too_few_values": "value",
    "unreadable_file": "file",
}
_SECONDS_A_FIGURE = 0.5
_SECONDS_A_RESULT = 100e-6  # to write it as JSON and as CSV


@router.get("/")
async def page() -> Response:
    return await page_file("index.html")


@router.get("/page/setup")
async def page_setup() -> Response:
    options = {
        name: {"default": option.default, "choices": option.choices, "help": option.help}
        for name, option in FORM_OPTIONS.items()
    }
    examples = json.loads(_FILES["examples/index.json"])
    return json_reply(
        {
            "options": options,
            "examples": examples,
            "blame": _BLAME,
            "max_file_bytes": limits.MAX_FILE_BYTES,
        }
    )


@router.get("/page/{name:path}")
async def page_file(name: str) -> Response:
    if name not in _FILES:
        raise HTTPException(404)
    kind = _MEDIA_TYPES[name.rpartition(".")[2]]
    return Response(_FILES[name], headers={"Cache-Control": "no-cache"}, media_type=kind)


@router.post("/page/preview")
async def page_preview(request: Request) -> Response:
    upload = await read_upload(request)
    return await resources_of(request).pool.read(
        request, lambda: json_reply(preview(upload.data, **upload.file_options)), upload.size
    )


@router.post("/page/analysis")
async def page_analysis(request: Request) -> Response:
    """What POST /v1/trend/file answers, with the same as CSV and the code that repeats it."""
    pool, upload = resources_of(request).pool, await read_upload(request, ["name"])
    url = f"{request.base_url}v1/trend/file"

    def plan() -> Plan[Response]:
        analysis = upload.analysis(pool.nulls)
        seconds = analysis.seconds + len(analysis.reading.series) * _SECONDS_A_RESULT
        return Plan(partial(answer, analysis), seconds, analysis.pending)

    def answer(analysis: FileAnalysis) -> Response:
        found = analysis.run()
        code = snippets(upload, upload.extra.get("name", ""), url, analysis.reading.is_batch)
        return json_reply({"result": found.to_dict(), "csv": csv_text(found.result), "code": code})

    return await pool.answer(request, plan, upload.size)


@router.post("/page/methods")
async def page_methods(request: Request) -> Response:
    """One series by every method. A method that refuses the options says why."""
    pool, upload = resources_of(request).pool, await read_upload(request, ["series"])
    refusals: dict[str, dict[str, Any]] = {}

    def plan() -> Plan[dict[str, TrendRecord]]:
        series, _, _ = _chosen_series(upload)
        analyses = {}
        for method in OPTIONS["method"].choices:
            options = replace(upload.options, method=method, slope=False)
            if method != upload.options.method:
                # A bandwidth counts other things in another method, which may have no table.
                source = "live" if options.source == "live" else "auto"
                options = replace(options, bandwidth=None, source=source)
            try:
                analyses[method] = _analysis(series, options, pool.nulls)
            except InputError as error:
                refusals[method] = {"error": {"code": error.code, "message": error.message}}
        return Plan(
            lambda: {method: analysis.run() for method, analysis in analyses.items()},
            sum(analysis.seconds for analysis in analyses.values()),
            [null for analysis in analyses.values() for null in analysis.pending],
        )

    results = await pool.answer(request, plan, upload.size)
    methods = [
        {"method": method, **(refusals.get(method) or {"result": results[method].to_dict()})}
        for method in OPTIONS["method"].choices
    ]
    return json_reply({"methods": methods, "why": why_they_differ(results)})


@router.post("/page/figure")
async def page_figure(request: Request) -> Response:
    pool, upload = resources_of(request).pool, await read_upload(request, _FIELDS)
    kind, stacked = _field(upload, "format"), _field(upload, "stacked")

    def plan() -> Plan[Response]:
        series, label, time_label = _chosen_series(upload)
        analysis = _analysis(series, upload.options, pool.nulls)
        work = partial(draw, analysis, label, time_label)
        return Plan(work, analysis.seconds + _SECONDS_A_FIGURE, analysis.pending)

    def draw(analysis: Analysis, label: str, time_label: str) -> Response:
        try:
            from monotrend.reports.figures.saving import rendered
            from monotrend.reports.figures.trend import plot_result
        except OSError:  # matplotlib found nowhere to keep its list of fonts
            cause = "The service has no writable folder, which drawing needs: set MPLCONFIGDIR."
            return problem(503, "no_figures", cause)
        # This warning would put the user's text in the log.
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from font")
        figure = plot_result(
            analysis.run(), label=label, time_label=time_label, nulls=pool.nulls, stacked=stacked
        )
        return Response(rendered(figure, kind), media_type=_MEDIA_TYPES[kind])

    return await pool.answer(request, plan, upload.size)


def _field(upload: Upload, name: str) -> Any:
    option = _FIELDS[name]
    return option.checked(typed_fields(upload.extra.items(), _FIELDS).get(name, option.default))


def _chosen_series(upload: Upload) -> tuple[FileSeries, str, str]:
    """The series that the request names, and labels for its values and its times."""
    place = _field(upload, "series")
    reading = read_file(upload.data, **upload.file_options)
    if place >= len(reading.series):
        raise InputError(
            "invalid_series", f"series counts from 0, and the file has {len(reading.series):,}."
        )
    series, label = reading.series[place], reading.label(place)
    if series.id and series.id != label:
        label = f"{series.id}: {label}"
    return series, label, ", ".join(reading.input["time"])


def _analysis(series: FileSeries, options: Options, nulls: NullStore) -> Analysis:
    return Analysis.of(series.values, series.times, series.censored, options, nulls)
