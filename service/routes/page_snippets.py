"""The Python, curl and command line that repeat what the page did."""

import re
import shlex
from typing import Any

from monotrend.options import ADJUST

from ..http.upload import FORM_OPTIONS, Upload

_WIDTH = 72


def snippets(upload: Upload, file_name: str, url: str, is_batch: bool) -> dict[str, str]:
    """Each runs as it stands in the folder that holds the file."""
    given = {
        **upload.file_options,
        **upload.options.to_dict(),
        ADJUST.name: upload.adjust,
    }
    changed = {name: value for name, value in given.items() if value != FORM_OPTIONS[name].default}
    file_name = file_name[:255] or "data.csv"
    if file_name.startswith("-"):  # or it would be read as a flag, or as standard input
        file_name = f"./{file_name}"
    return {
        "python": _python(file_name, changed, is_batch),
        "curl": _curl(file_name, changed, url),
        "command": _command(file_name, changed),
    }


def _python(file_name: str, options: dict[str, Any], is_batch: bool) -> str:
    arguments = [repr(file_name), *(f"{name}={value!r}" for name, value in options.items())]
    listed = ", ".join(arguments)
    if len(listed) > _WIDTH - 20:
        listed = "".join(f"\n    {argument}," for argument in arguments) + "\n"
    plot = "" if is_batch else "\nresult.plot('trend.png')"
    return f"import monotrend\n\nresult = monotrend.trend_test_file({listed})\nprint(result){plot}"


def _curl(file_name: str, options: dict[str, Any], url: str) -> str:
    # In -F, curl gives meaning to a semicolon or a comma, and to a leading @ or <.
    if not _is_plain(file_name):
        file_name = '"' + re.sub(r'["\\]', r"\\\g<0>", file_name) + '"'
    parts = [f"curl {_quoted(url)}", f"-F {_quoted(f'file=@{file_name}')}"]
    for name, value in _one_by_one(options):
        text = str(value).lower() if isinstance(value, bool) else str(value)
        flag = "-F" if _is_plain(text) else "--form-string"
        parts.append(f"{flag} {_quoted(f'{name}={text}')}")
    return _joined(parts)


def _command(file_name: str, options: dict[str, Any]) -> str:
    parts = [f"monotrend test {_quoted(file_name)}"]
    for name, value in _one_by_one(options):
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            parts.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            parts.append(f"--{flag} {_quoted(str(value))}")
    return _joined(parts)


def _one_by_one(options: dict[str, Any]) -> list[tuple[str, Any]]:
    return [
        (name, each)
        for name, value in options.items()
        for each in (value if isinstance(value, list) else [value])
    ]


def _is_plain(text: str) -> bool:
    return re.fullmatch(r"[\w./:+-]+", text) is not None


def _quoted(text: str) -> str:
    """One word for a shell, with no raw control character for a terminal to act on."""
    if text.isprintable():
        return shlex.quote(text)
    escaped = (
        c if c.isprintable() and c not in "'\\!" else "".join(f"\\{b:03o}" for b in c.encode())
        for c in text
    )
    return f"$'{''.join(escaped)}'"


def _joined(parts: list[str]) -> str:
    line = " ".join(parts)
    return line if len(line) <= _WIDTH else " \\\n  ".join(parts)
