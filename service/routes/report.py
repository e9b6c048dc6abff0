"""The route that makes a monitoring report from a file."""

from pathlib import PureWindowsPath

from fastapi import APIRouter, Request, Response

from monotrend.reports.monitoring.formats import FORMAT, MEDIA_TYPES, ReportJob

from ..http.replies import download
from ..http.upload import REPORT_FORM, read_upload
from ..openapi import request_schemas
from ..openapi.reply_schemas import problems
from ..workers.pool import Plan
from ..workers.resources import resources_of

router = APIRouter(tags=["Reports"], responses=problems(408, 413, 422, 503))

_FILE = {"schema": {"type": "string", "format": "binary"}}
_REPLY = {
    "description": "The report, as a file to be saved.",
    "content": {media_type.partition(";")[0]: _FILE for media_type in MEDIA_TYPES.values()},
}


@router.post(
    "/v1/report",
    summary="Make a monitoring report",
    response_class=Response,
    responses={200: _REPLY},
    openapi_extra=request_schemas.REPORT,
)
async def report(request: Request) -> Response:
    """Class the trend of every series in a file, and send a report as HTML, xlsx or CSV."""
    resources, upload = resources_of(request), await read_upload(request, REPORT_FORM)
    format = upload.checked(FORMAT)
    options = {name: value for name, value in upload.fields.items() if name != FORMAT.name}
    file = PureWindowsPath(upload.name[-255:])  # a client may send folders, with either slash

    def plan() -> Plan[bytes]:
        job = ReportJob(upload.data, options, format, name=file.name, nulls=resources.nulls)
        return Plan(job.run, job.seconds, job.pending)

    content = await resources.pool.answer(request, plan, upload.size)
    return download(content, MEDIA_TYPES[format], f"{file.stem}-report.{format}")
