"""Reads a multipart form: one file, with the command line's options as fields."""

from collections.abc import Collection
from dataclasses import dataclass
from math import inf
from typing import Any

from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import Request

from monotrend import limits
from monotrend.engine.file import FileAnalysis
from monotrend.errors import InputError, check_names
from monotrend.null.store import NullStore
from monotrend.options import ADJUST, OPTIONS, Options, check_options
from monotrend.reading import FILE_OPTIONS

from .json_body import refuse_query
from .text_fields import typed_fields

FORM_OPTIONS = {**FILE_OPTIONS, **OPTIONS, ADJUST.name: ADJUST}

_CURE = "Send multipart/form-data with the file in the field 'file', as curl -F file=@a.csv does."


@dataclass(frozen=True)
class Upload:
    data: bytes
    file_options: dict[str, Any]  # the reader checks them
    options: Options
    adjust: str
    extra: dict[str, str]

    @property
    def size(self) -> float:
        """What reading it costs, in bytes. A workbook may unpack to any size."""
        return inf if self.data.startswith(b"PK") else len(self.data)

    def analysis(self, nulls: NullStore) -> FileAnalysis:
        return FileAnalysis(self.data, self.file_options, self.options, self.adjust, nulls)


class _InMemoryParser(MultiPartParser):
    spool_max_size = limits.MAX_FILE_BYTES  # so that a user's data never reaches the disk


async def read_upload(request: Request, extra: Collection[str] = ()) -> Upload:
    """`extra` names more fields to accept, which are passed on as text."""
    refuse_query(request)
    data, pairs = await _parts(request)
    pairs = [(name.replace("-", "_"), text) for name, text in pairs]  # messages say --date-order
    check_names(dict(pairs), ["file", *FORM_OPTIONS, *extra], "field")
    fields = typed_fields((pair for pair in pairs if pair[0] not in extra), FORM_OPTIONS)
    return Upload(
        data,
        {name: value for name, value in fields.items() if name in FILE_OPTIONS},
        check_options({name: value for name, value in fields.items() if name in OPTIONS}),
        ADJUST.checked(fields.get(ADJUST.name, ADJUST.default)),
        {name: text for name, text in pairs if name in extra},
    )


async def _parts(request: Request) -> tuple[bytes, list[tuple[str, str]]]:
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
        return await file.read(), texts
    finally:
        await form.close()
