"""Reading a sheet of a workbook: xlsx, and also xls, xlsb and ods."""

import html
import io
import json
import os
import re
import subprocess
import sys
import zipfile
import zlib
from typing import NamedTuple

from monotrend import limits
from monotrend.errors import Caution, InputError, short_repr

from ..table.sizes import too_large
from ..table.table import listed
from . import workbook_process

_SECONDS = 120
_STYLES_SEEN = 1 << 18  # bytes; the number formats come first


class Sheet(NamedTuple):
    text: bytes  # tab-separated
    name: str
    all_names: list[str]
    has_rival: bool  # none was asked for, and another holds data too


def read_sheet(data: bytes, wanted: str | None) -> Sheet:
    unpacked = _unpacked_size(data) if data.startswith(b"PK") else 4 * len(data)
    if unpacked > limits.MAX_UNPACKED_BYTES:
        raise too_large(f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES >> 20} MB.")
    request = {"sheet": wanted, "memory": (256 << 20) + 4 * unpacked}
    try:
        done = subprocess.run(
            [sys.executable, "-P", workbook_process.__file__],
            input=json.dumps(request).encode() + b"\n" + data,
            capture_output=True,
            timeout=_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except subprocess.TimeoutExpired:
        raise too_large("The workbook takes too long to read.", "Save the sheet as CSV.") from None
    if done.returncode == workbook_process.LOCKED:
        raise InputError("unreadable_file", "The workbook has a password. Save it without one.")
    if done.returncode == workbook_process.UNREADABLE:
        raise _damaged()
    if done.returncode == 1:
        raise RuntimeError(f"The workbook reader did not start: {done.stderr.decode()[-500:]}")
    if done.returncode:
        raise too_large(
            "A sheet of the workbook spans too many cells.",
            "Delete any stray cell far from the table, or save the sheet as CSV.",
        )
    line, _, text = done.stdout.partition(b"\n")
    found = json.loads(line)
    if found["sheet"] is None:
        cause = f"There is no sheet {short_repr(wanted)}." if wanted else "No sheet is visible."
        raise InputError("invalid_sheet", f"{cause} Give --sheet one of {listed(found['sheets'])}.")
    return Sheet(text, found["sheet"], found["sheets"], found["has_rival"])


def format_warnings(data: bytes) -> list[Caution]:
    """A warning where a number format shows a plain number as a non-detect."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if archive.getinfo("xl/styles.xml").compress_type > zipfile.ZIP_DEFLATED:
                return []  # other methods cannot be unpacked a part at a time
            with archive.open("xl/styles.xml") as file:
                styles = file.read(_STYLES_SEEN).decode(errors="replace")
    except (KeyError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        return []  # not xlsx, or without styles
    for code in map(html.unescape, re.findall(r'formatCode="([^"]{1,255})"', styles)):
        # What stands in brackets, as in [<100], is a condition and is not shown.
        if re.search(r'[<≤]|"\s*(ND|U|BDL)\s*"|\\U', re.sub(r"\[.*?]", "", code)):
            message = (
                f"The workbook has the number format {short_repr(code)}, which shows a number as a "
                "non-detect. Formats are not read, so any such cell counted as detected. Save "
                "the sheet as CSV, which keeps what is shown."
            )
            return [Caution("formatted_non_detects", message)]
    return []


def _unpacked_size(data: bytes) -> int:
    """As the archive declares it. One that understates it meets the process's memory limit."""
    if data.count(b"PK\x01\x02") > 50_000:
        raise too_large("The workbook has more than 50,000 parts.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError(
        "unreadable_file",
        "The file is a damaged workbook, or an archive of other files. "
        "Unpack it, or save it again as xlsx or CSV.",
    )
