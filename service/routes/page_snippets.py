"""The Python, command line and curl that repeat what the page did."""

import re
import shlex
from collections.abc import Callable
from typing import Any, NamedTuple

from monotrend.options import ADJUST, REGIONAL
from monotrend.reading import FILE_OPTIONS, Reading

from ..http.upload import TREND_FORM

_WIDTH = 72


class _Shell(NamedTuple):
    quoted: Callable[[str], str]  # one word, with no raw control character for a terminal to act on
    continuation: str
    curl: str

    def joined(self, parts: list[str]) -> str:
        line = " ".join(parts)
        return line if len(line) <= _WIDTH else f" {self.continuation}\n  ".join(parts)


def snippets(
    file_name: str, fields: dict[str, Any], service: str, reading: Reading, is_change: bool
) -> dict[str, str]:
    """Each runs as it stands in the folder that holds the file. `fields` have been checked."""
    options = {name: value for name, value in fields.items() if value != TREND_FORM[name].default}
    file_name = file_name[:255]
    if file_name.startswith("-"):  # or it would be read as a flag, or as standard input
        file_name = f"./{file_name}"
    python = _change_python if is_change else _trend_python
    command, route = ("change", "change-point") if is_change else ("test", "trend")
    code = {"python": python(file_name, options, reading)}
    for suffix, shell in _SHELLS.items():
        code[f"command{suffix}"] = _command(shell, command, file_name, options)
        code[f"curl{suffix}"] = _curl(shell, f"{service}v1/{route}/file", file_name, options)
    return code


def _trend_python(file_name: str, options: dict[str, Any], reading: Reading) -> str:
    call = _call("result = monotrend.trend_test_file", [repr(file_name)], options)
    is_batch = reading.is_batch and not options.get(REGIONAL.name)
    plot = "" if is_batch else "\nresult.plot('trend.png')"
    return f"import monotrend\n\n{call}\nprint(result){plot}"


def _change_python(file_name: str, options: dict[str, Any], reading: Reading) -> str:
    of_file = {name: value for name, value in options.items() if name in FILE_OPTIONS}
    of_test = {name: v for name, v in options.items() if name not in (*of_file, ADJUST.name)}
    read = _call("data = monotrend.read_series", [repr(file_name)], of_file)
    rows = "rows" if reading.is_batch else "data"
    lists = [f"{rows}['value']", f"{rows}['time']", f"censored={rows}['censored']"]
    test = _call("result = monotrend.change_point_test", lists, of_test)
    if not reading.is_batch:
        return f"import monotrend\n\n{read}\n{test}\nprint(result)\nresult.plot('change.png')"
    keys = f"list(data.columns[:{len(reading.key_names)}])"
    lines = [
        "# These p-values are not adjusted for the number of series.",
        f"for key, rows in data.groupby({keys}, sort=False):",
        "    try:",
        *(f"        {line}" for line in test.splitlines()),
        "        print(key, result.summary)",
        "    except monotrend.InputError as error:",
        "        print(key, error)",
    ]
    return "\n".join(["import monotrend", "", read, *lines])


def _call(start: str, arguments: list[str], options: dict[str, Any]) -> str:
    arguments = [*arguments, *(f"{name}={value!r}" for name, value in options.items())]
    line = f"{start}({', '.join(arguments)})"
    if len(line) <= _WIDTH + 16:
        return line
    return f"{start}(" + "".join(f"\n    {argument}," for argument in arguments) + "\n)"


def _curl(shell: _Shell, url: str, file_name: str, options: dict[str, Any]) -> str:
    # In -F, curl gives meaning to a semicolon or a comma, and to a leading @, < or double quote.
    if not re.fullmatch(r'[^\s,;"][^,;"]*(?<!\s)', file_name):
        file_name = '"' + re.sub(r'["\\]', r"\\\g<0>", file_name) + '"'
    parts = [f"{shell.curl} {shell.quoted(url)}", f"-F {shell.quoted(f'file=@{file_name}')}"]
    for name, value in _one_by_one(options):
        text = str(value).lower() if isinstance(value, bool) else str(value)
        flag = "-F" if re.fullmatch(r"[\w./:+-]+", text) else "--form-string"
        parts.append(f"{flag} {shell.quoted(f'{name}={text}')}")
    return shell.joined(parts)


def _command(shell: _Shell, command: str, file_name: str, options: dict[str, Any]) -> str:
    parts = [f"monotrend {command} {shell.quoted(file_name)}"]
    for name, value in _one_by_one(options):
        flag = TREND_FORM[name].flag or name.replace("_", "-")
        if isinstance(value, bool):
            parts.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            parts.append(f"--{flag} {shell.quoted(str(value))}")
    return shell.joined(parts)


def _one_by_one(options: dict[str, Any]) -> list[tuple[str, Any]]:
    return [
        (name, each)
        for name, value in options.items()
        for each in (value if isinstance(value, list) else [value])
    ]


def _for_bash(text: str) -> str:
    if text.isprintable():
        return shlex.quote(text)
    escaped = (
        c if c.isprintable() and c not in "'\\!" else "".join(f"\\{b:03o}" for b in c.encode())
        for c in text
    )
    return f"$'{''.join(escaped)}'"


def _for_powershell(text: str) -> str:
    """It takes curly quotes for straight ones, and a bare comma for a list."""
    if re.fullmatch(r"\w[\w./:=@-]*", text, re.ASCII):
        return text
    if text.isprintable():
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"
    escaped = (
        c if c.isprintable() else f"$([char]::ConvertFromUtf32({ord(c)}))"
        for c in re.sub('[`$"“”„]', r"`\g<0>", text)
    )
    return f'"{"".join(escaped)}"'


_SHELLS = {
    "": _Shell(_for_bash, "\\", "curl"),
    # In Windows PowerShell, plain curl is another command.
    "-powershell": _Shell(_for_powershell, "`", "curl.exe"),
}
