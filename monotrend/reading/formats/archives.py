"""One table out of a gzip or zip file, whose unpacked size is bounded before it is unpacked."""

import gzip
import io
import re
import zipfile
import zlib
from typing import NamedTuple

from monotrend import limits
from monotrend.errors import InputError

from ..table.sizes import read_bounded, too_large
from .sheets import find_sheet

GZIP_START = b"\x1f\x8b"
ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    RuntimeError,
)
_MOST_MEMBERS = 50_000
_OF_A_WORKBOOK = re.compile(r"\[Content_Types]\.xml|mimetype|xl/.*")
_LEFT_BY_A_SYSTEM = re.compile(r"(^|/)(\.|__MACOSX/|Thumbs\.db$)|/$")
_BESIDE_THE_DATA = re.compile(
    r"read.?me|metadat|licen[cs]e|citation|\.(pdf|html?|xml|md|docx?|png|jpe?g)$", re.IGNORECASE
)


class Member(NamedTuple):
    data: bytes
    name: str
    all_names: list[str]
    has_rival: bool  # none was asked for, and another may hold a table too


def gunzipped(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return _within_limit(file)
    except InputError:
        raise
    except DAMAGE:
        raise InputError(
            "unreadable_file", "The gzip file is damaged or cut short. Download it again."
        ) from None


def members_of(data: bytes) -> list[zipfile.ZipInfo]:
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise too_large(f"The file has more than {_MOST_MEMBERS:,} parts.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.infolist()
    except DAMAGE:
        raise damaged() from None


def is_workbook(members: list[zipfile.ZipInfo]) -> bool:
    return any(_OF_A_WORKBOOK.fullmatch(member.filename) for member in members)


def unzipped(data: bytes, members: list[zipfile.ZipInfo], wanted: str | None) -> Member:
    files = {one.filename: one for one in members if not _LEFT_BY_A_SYSTEM.search(one.filename)}
    if not files:
        raise InputError("empty_file", "The zip file is empty. Check the export or download.")
    tables = [name for name in files if not _BESIDE_THE_DATA.search(name)] or list(files)
    names = list(dict.fromkeys([*tables, *files]))
    name = tables[0]
    if wanted is not None and len(names) > 1:  # with one file, the sheet is a workbook's
        name = find_sheet(wanted, names)
    member = files[name]
    if member.file_size > limits.MAX_FILE_BYTES:
        raise _too_large()
    if member.flag_bits & 1 or member.compress_type > zipfile.ZIP_DEFLATED:
        # Other methods cannot be unpacked a part at a time.
        raise InputError(
            "unreadable_file", "The zip file has a password or a rare compression. Unpack it first."
        )
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(name) as file:
            content = read_bounded(file)  # which stops at the size that is declared
    except DAMAGE:
        raise damaged() from None
    return Member(content, name, names, wanted is None and len(tables) > 1)


def _within_limit(file: gzip.GzipFile) -> bytes:
    """A gzip file's stated size cannot be trusted, so it is unpacked only as far as the limit."""
    content = file.read(limits.MAX_FILE_BYTES + 1)
    if len(content) > limits.MAX_FILE_BYTES:
        raise _too_large()
    return content


def _too_large() -> InputError:
    return too_large(f"The file unpacks to more than {limits.MAX_FILE_BYTES >> 20} MB.")


def damaged() -> InputError:
    return InputError(
        "unreadable_file",
        "The file is a damaged workbook or zip file, or a document of another kind. "
        "Download it again, or save it as xlsx or CSV.",
    )
