"""Reading a sheet of a workbook: xlsx, and also xls, xlsb and ods."""

import html
import io
import json
import os
import re
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import NamedTuple

from monotrend import limits
from monotrend.errors import Caution, InputError, short_repr

from ..table.sizes import too_large
from . import workbook_process
from .archives import DAMAGE, ZIP_STARTS, damaged, members_of
from .sheets import no_such_sheet

_SECONDS = 120
_LOOK_EVERY = 0.01  # seconds; memory cannot be filled by more than about 100 MB in this time
_CAPS_MEMORY = sys.platform == "linux"
_STYLES_SEEN = 1 << 18  # bytes; the number formats come first


class Sheet(NamedTuple):
    text: bytes  # tab-separated
    name: str
    all_names: list[str]
    has_rival: bool  # none was asked for, and another holds data too


def read_sheet(data: bytes, wanted: str | None) -> Sheet:
    # An archive that understates its size meets the limit on memory.
    is_zip = data.startswith(ZIP_STARTS)
    unpacked = sum(part.file_size for part in members_of(data)) if is_zip else 4 * len(data)
    if unpacked > limits.MAX_UNPACKED_BYTES:
        raise too_large(f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES >> 20} MB.")
    memory = (256 << 20) + 4 * unpacked
    request = {"sheet": wanted, "memory": memory if _CAPS_MEMORY else None}
    done = _converted(json.dumps(request).encode() + b"\n" + data, memory)
    if done.returncode == workbook_process.LOCKED:
        raise InputError("unreadable_file", "The workbook has a password. Save it without one.")
    if done.returncode == workbook_process.UNREADABLE:
        raise damaged()
    if done.returncode == 1:
        raise RuntimeError(f"The workbook reader did not start: {done.stderr.decode()[-500:]}")
    if done.returncode:
        raise _too_many_cells()
    line, _, text = done.stdout.partition(b"\n")
    found = json.loads(line)
    if found["sheet"] is None:
        raise no_such_sheet(wanted, found["sheets"])
    return Sheet(text, found["sheet"], found["sheets"], found["has_rival"])


def format_warnings(data: bytes) -> list[Caution]:
    """A warning where a number format shows a plain number as a non-detect."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if archive.getinfo("xl/styles.xml").compress_type > zipfile.ZIP_DEFLATED:
                return []  # other methods cannot be unpacked a part at a time
            with archive.open("xl/styles.xml") as file:
                styles = file.read(_STYLES_SEEN).decode(errors="replace")
    except (KeyError, *DAMAGE):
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


def _converted(request: bytes, memory: int) -> subprocess.CompletedProcess[bytes]:
    """Run the reading process, and end it if it takes too much time or memory.

    Its own memory limit is quicker to act, but only Linux enforces that.
    """
    import psutil  # type: ignore[import-untyped, unused-ignore]

    command = [sys.executable, "-P", workbook_process.__file__]
    paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe, deadline = subprocess.PIPE, time.monotonic() + _SECONDS
    with (
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, env=os.environ | paths
        ) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        family = [psutil.Process(process.pid)]
        output = pool.submit(process.communicate, request)
        try:
            while not wait([output], _LOOK_EVERY).done:
                with suppress(psutil.Error):  # it has just ended
                    if (
                        sys.platform == "win32"
                    ):  # where a virtual environment's Python is a launcher
                        family[1:] = family[0].children(recursive=True)
                    if sum(one.memory_info().rss for one in family) > memory:
                        raise _too_many_cells()
                if time.monotonic() > deadline:
                    raise too_large(
                        "The workbook takes too long to read.", "Save the sheet as CSV."
                    )
        finally:
            for one in family if not output.done() else ():
                with suppress(psutil.Error):
                    one.kill()
        return subprocess.CompletedProcess(command, process.returncode, *output.result())


def _too_many_cells() -> InputError:
    return too_large(
        "A sheet of the workbook spans too many cells.",
        "Delete any stray cell far from the table, or save the sheet as CSV.",
    )
