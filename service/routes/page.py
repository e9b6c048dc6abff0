"""The page at `/`, its files, and the routes that only it uses. Those may change with the page.

Nothing is kept between requests, so each brings the file again.
"""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from monotrend import limits
from monotrend.engine.change_point import (
    CHANGE_OPTIONS,
    ChangeAnalysis,
    ChangeFileAnalysis,
    check_change_options,
)
from monotrend.engine.file import FileAnalysis, analysis_of, entries_in
from monotrend.engine.regional import regional_case
from monotrend.engine.single import Analysis
from monotrend.errors import Cure, InputError
from monotrend.null.store import NullStore
from monotrend.options import OPTIONS, REGIONAL, Option, Options, check_options
from monotrend.reading import FILE_OPTIONS, Reading, preview, read_file
from monotrend.reading.text_option import TextOption

from ..http.replies import chunked_reply, json_reply, problem
from ..http.upload import REPORT_FORM, TREND_FORM, Upload, read_upload
from ..workers.pool import Plan
from ..workers.resources import resources_of
from .change_point import change_analysis
from .page_answer import answer_chunks, log_scale_tips
from .page_comparison import Record, why_they_differ
from .page_snippets import snippets
from .trend import trend_analysis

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

_CHANGE_POINT = Option("change_point", bool, False, "Test for a shift, and not for a trend.")
_NAME = TextOption("name", str, None, "The file's name, for the code that repeats the result.")
_SERIES = Option("series", int, 0, "The series' place in a batch.", low=0, high=10**9)
_FORMAT = Option("format", str, "svg", "The figure's format.", choices=("png", "svg", "pdf"))
_STACKED = Option("stacked", bool, False, "Put one panel above the other.")
_FORM = {
    **TREND_FORM,
    **{option.name: option for option in (_CHANGE_POINT, _NAME, _SERIES, _FORMAT, _STACKED)},
}
# Errors whose code does not name the control to show them beside.
_BLAME = {
    "empty_file": "file",
    "file_too_large": "file",
    "infinite_value": "value",
    "invalid_times": "time",
    "irregular_times": "aggregate",
    "no_table": "source",
    "too_few_series": "by",
    "too_few_values": "value",
    "unreadable_file": "file",
    "unshared_times": "aggregate",
}
_SECONDS_A_FIGURE = 0.5
_SECONDS_A_RESULT = 100e-6  # to write it as JSON and as CSV


@router.get("/")
async def page() -> Response:
    return await page_file("index.html")


@router.get("/page/setup")
async def page_setup() -> Response:
    options = {
        name: {
            "default": option.default,
            "choices": option.choices,
            "help": option.help,
            "flag": option.flag or name.replace("_", "-"),
            "reads": name in FILE_OPTIONS,
        }
        for name, option in TREND_FORM.items()
    }
    examples = json.loads(_FILES["examples/index.json"])
    return json_reply(
        {
            "options": options,
            "report_options": list(REPORT_FORM),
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
    upload = await read_upload(request, FILE_OPTIONS)
    return await resources_of(request).pool.read(
        request, lambda: json_reply(preview(upload.data, **upload.file_options)), upload.size
    )


@router.post("/page/analysis")
async def page_analysis(request: Request) -> Response:
    """What the public route answers for the file, with the same as CSV and the code for it."""
    pool, upload = resources_of(request).pool, await read_upload(request, _FORM)
    is_change = upload.checked(_CHANGE_POINT)

    def plan() -> Plan[Response]:
        analysis = (change_analysis if is_change else trend_analysis)(upload, pool.nulls)
        seconds = analysis.seconds + len(analysis.reading.series) * _SECONDS_A_RESULT
        return Plan(partial(answer, analysis), seconds, analysis.pending)

    def answer(analysis: FileAnalysis | ChangeFileAnalysis) -> Response:
        found, reading = analysis.run(), analysis.reading
        name, fields = upload.checked(_NAME), upload.given(TREND_FORM)
        code = snippets(name or "data.csv", fields, str(request.base_url), reading, is_change)
        tips = log_scale_tips(reading) if _options(upload).scale == "linear" else []
        extras = {"code": code, "tips": tips}
        return chunked_reply(answer_chunks(found, extras, partial(cures_of_failure, reading)))

    def cures_of_failure(reading: Reading, place: int) -> tuple[Cure, ...]:
        try:
            _analysis(upload, reading, place, _options(upload), pool.nulls)
        except InputError as error:
            return error.cures
        return ()

    return await pool.answer(request, plan, upload.size)


@router.post("/page/methods")
async def page_methods(request: Request) -> Response:
    """One series by every method. A method that refuses the options says why."""
    pool, upload = resources_of(request).pool, await read_upload(request, _FORM)
    names = (CHANGE_OPTIONS if upload.checked(_CHANGE_POINT) else OPTIONS)["method"].choices
    refusals: dict[str, dict[str, Any]] = {}

    def plan() -> Plan[dict[str, Record]]:
        given, (reading, place) = _options(upload), _chosen_series(upload)
        chosen = _analysis(upload, reading, place, replace(given, slope=False), pool.nulls)
        if isinstance(chosen, Analysis):  # so that all have the period that was found
            given = given.with_period(chosen.case.options.period)
        # A bandwidth counts other things in another method, which may have no table.
        source = "live" if given.source == "live" else "auto"
        shared = replace(given, slope=False, compare=False, bandwidth=None, source=source)
        analyses = {given.method: chosen}
        for method in (name for name in names if name != given.method):
            try:
                options = check_options(shared.to_dict() | {"method": method})
                analyses[method] = _analysis(upload, reading, place, options, pool.nulls)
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
        for method in names
    ]
    return json_reply({"methods": methods, "why": why_they_differ(results)})


@router.post("/page/figure")
async def page_figure(request: Request) -> Response:
    pool, upload = resources_of(request).pool, await read_upload(request, _FORM)
    kind, stacked = upload.checked(_FORMAT), upload.checked(_STACKED)

    def plan() -> Plan[Response]:
        reading, place = _chosen_series(upload)
        analysis = _analysis(upload, reading, place, _options(upload), pool.nulls)
        work = partial(draw, analysis, reading, None if upload.checked(REGIONAL) else place)
        return Plan(work, analysis.seconds + _SECONDS_A_FIGURE, analysis.pending)

    def draw(analysis: Analysis | ChangeAnalysis, reading: Reading, place: int | None) -> Response:
        try:
            from monotrend.reports.figures.change import plot_change
            from monotrend.reports.figures.labels import value_label
            from monotrend.reports.figures.saving import rendered
            from monotrend.reports.figures.trend import plot_result
        except OSError:  # matplotlib found nowhere to keep its list of fonts
            cause = "The service has no writable folder, which drawing needs: set MPLCONFIGDIR."
            return problem(503, "no_figures", cause)
        label, id = value_label(reading, place), "" if place is None else reading.series[place].id
        looks: dict[str, Any] = {
            "label": label if id in ("", reading.label(place or 0)) else f"{id}: {label}",
            "time_label": ", ".join(reading.input["time"]),
            "stacked": stacked,
        }
        if isinstance(analysis, Analysis):
            covariate = reading.input["covariate"] or ""
            figure = plot_result(
                analysis.run(), nulls=pool.nulls, covariate_label=covariate, **looks
            )
        else:
            figure = plot_change(analysis.run(), nulls=pool.nulls, **looks)
        return Response(rendered(figure, kind), media_type=_MEDIA_TYPES[kind])

    return await pool.answer(request, plan, upload.size)


def _options(upload: Upload) -> Options:
    check = check_change_options if upload.checked(_CHANGE_POINT) else check_options
    return check(upload.given(OPTIONS))


def _chosen_series(upload: Upload) -> tuple[Reading, int]:
    """The file, and the place in it of the series that the request names."""
    place, reading = upload.checked(_SERIES), read_file(upload.data, **upload.file_options)
    if place >= len(reading.series):
        raise InputError(
            "invalid_series", f"series counts from 0, and the file has {len(reading.series):,}."
        )
    return reading, place


def _analysis(
    upload: Upload, reading: Reading, place: int, options: Options, nulls: NullStore
) -> Analysis | ChangeAnalysis:
    """The upload's question, about one of its series or about the region that they make up."""
    if upload.checked(_CHANGE_POINT):
        one = reading.series[place]
        return ChangeAnalysis(one.values, one.times, one.censored, options, nulls)
    if upload.checked(REGIONAL):
        return Analysis(regional_case(entries_in(reading), options), nulls)
    return analysis_of(reading, place, options, nulls)
