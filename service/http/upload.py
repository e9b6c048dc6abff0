"""Reads a multipart form: one file, with the command line's options as fields."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import Request

from monotrend import limits
from monotrend.engine.change_point import CHANGE_OPTIONS
from monotrend.errors import InputError, check_names
from monotrend.monitoring.options import REPORT_OPTIONS
from monotrend.options import ADJUST, OPTIONS, REGIONAL, Option
from monotrend.reading import FILE_OPTIONS
from monotrend.reading.formats.archives import GZIP_START, ZIP_STARTS
from monotrend.reading.formats.parquet import PARQUET_START
from monotrend.reports.monitoring.formats import FORMAT

from .json_body import refuse_query
from .text_fields import typed_fields

Form = Mapping[str, Option]

TREND_FORM: Form = {**FILE_OPTIONS, **OPTIONS, ADJUST.name: ADJUST, REGIONAL.name: REGIONAL}
CHANGE_FORM: Form = {**FILE_OPTIONS, **CHANGE_OPTIONS, ADJUST.name: ADJUST}
REPORT_FORM: Form = {FORMAT.name: FORMAT, **FILE_OPTIONS, **REPORT_OPTIONS}

_PACKED = (*ZIP_STARTS, GZIP_START, PARQUET_START)  # a workbook is a zip
_CURE = "Send multipart/form-data with the file in the field 'file', as curl -F file=@a.csv does."


@dataclass(frozen=True)
class Upload:
    data: bytes
    name: str  # the client's for the file, which may be any text
    fields: dict[str, Any]  # those that were given, unchecked

    @property
    def size(self) -> float:
        """What reading it costs, in bytes. A packed file may unpack to any size."""
        return inf if self.data.startswith(_PACKED) else len(self.data)

    @property
    def file_options(self) -> dict[str, Any]:
        return self.given(FILE_OPTIONS)

    def given(self, options: Form) -> dict[str, Any]:
        """The fields that are among these options, for the library to check."""
        return {name: value for name, value in self.fields.items() if name in options}

    def checked(self, option: Option) -> Any:
        return option.checked(self.fields.get(option.name, option.default))


class _InMemoryParser(MultiPartParser):
    spool_max_size = limits.MAX_FILE_BYTES  # so that a user's data never reaches the disk


async def read_upload(request: Request, form: Form) -> Upload:
    refuse_query(request)
    data, file_name, pairs = await _parts(request)
    # Messages spell options as the command line does: --date-order, --from.
    names = {option.flag: name for name, option in form.items() if option.flag}
    pairs = [(names.get(name) or name.replace("-", "_"), text) for name, text in pairs]
    check_names(dict(pairs), ["file", *form], "field")
    return Upload(data, file_name, typed_fields(pairs, form))


async def _parts(request: Request) -> tuple[bytes, str, list[tuple[str, str]]]:
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        raise InputError("invalid_form", f"The body is not a multipart form. {_CURE}")
    parser = _InMemoryParser(
        request.headers, request.stream(), max_files=1, max_fields=200, max_part_size=2**16
    )
    try:
        form = await parser.parse()
    except MultiPartException as error:
        raise InputError("invalid_form", f"{error.message} {_CURE}") from None
    try:
        file = form.get("file")
        if not isinstance(file, UploadFile):
            raise InputError("invalid_form", f"The form has no file. {_CURE}")
        texts = [(name, text) for name, text in form.multi_items() if isinstance(text, str)]
        if any(name == "file" for name, _ in texts):
            raise InputError("invalid_form", f"file is given twice. {_CURE}")
        return await file.read(), file.filename or "", texts
    finally:
        await form.close()
