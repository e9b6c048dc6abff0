"""Writing small files for the reader, and looking at what it made of them."""

import io
import re
import shlex
from datetime import date, timedelta

import click
import openpyxl

from monotrend import InputError
from monotrend.cli.flags import flags
from monotrend.engine.file import FileAnalysis
from monotrend.options import OPTIONS, REGIONAL, check_options
from monotrend.reading import FILE_OPTIONS, read_file

DATES = [date(2019, 1, 5) + timedelta(days=23 * k) for k in range(8)]
FLOWS = [1015.94, 880.5, -12.25, 1210.75, 0.5, 1137.25, 964.0, 2301.5]


def yearly(*cells, header="year,flow", separator=","):
    """A table with one row a year from 2001, and these cells beside the years."""
    rows = [f"{2001 + k}{separator}{cell}" for k, cell in enumerate(cells)]
    return "\n".join([header.replace(",", separator), *rows, ""])


def timed(*times, header="date"):
    """A table with these times, and the values 1.5, 2.5 and so on."""
    return f"{header}\tflow\n" + "".join(f"{time}\t{k + 1.5}\n" for k, time in enumerate(times))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(content, **options):
    return read_file(content.encode() if isinstance(content, str) else content, **options)


def values(reading, place=0):
    """A series' values, with None where one is missing."""
    return [None if value != value else value for value in reading.series[place].values.tolist()]


def times(reading, place=0):
    """A series' times: numbers, or ISO text without a midnight."""
    found = reading.series[place].times
    if found is None or found.clock is None:
        return found and found.instants.tolist()
    return [moment.isoformat().removesuffix("T00:00:00") for moment in found.dates.tolist()]


def warnings(reading, place=0):
    return {w.code: w.message for w in [*reading.warnings, *reading.series[place].warnings]}


def refusal(content, code, **options):
    """The message with which the reader refuses a file, which must come with this code.

    The refusals of all the reader's tests pass through here, and so have their advice tried.
    """
    error = error_of(content, **options)
    assert error is not None, "The file was read."
    assert error.code == code, error.message
    follow_advice(content, options, error)
    return error.message


@click.command()
@flags([*FILE_OPTIONS.values(), OPTIONS["period"]])
def _file_flags(**given):
    return {name: value for name, value in given.items() if value not in (None, False, ())}


def pasted(text):
    """The file options that some text gives when it is typed after the command."""
    given = _file_flags.main(shlex.split(text), standalone_mode=False)
    return {name: list(value) if type(value) is tuple else value for name, value in given.items()}


# After one of these, a flag is spoken of, and no value is being suggested for it.
_PROSE = re.compile(r"\S+ (a|and|as|by|for|goes|if|needs|names|one|or|reads|takes|that|the|to)")
_SUGGESTED = re.compile(r"""--[a-z-]+[ =](?:"[^"]*"|'[^']*'|[^\s"']*[^\s.,"'])""")


def suggestions(message):
    """The options with a value that a message tells the reader to give."""
    found = re.findall(r"[Gg]ive .*|name it with .*|\(--[^)]*", message)
    printed = [text for part in found for text in _SUGGESTED.findall(part.replace("--wide ", ""))]
    return [pasted(text) for text in printed if not _PROSE.fullmatch(text)]


def cured(options, cure):
    """A list adds to a repeatable option, None leaves an option out, and all else replaces it."""
    options = dict(options)
    for name, value in cure.items():
        before = options.get(name) or []
        before = [before] if isinstance(before, str) else before
        options[name] = [*before, *value] if isinstance(value, list) else value
    return options


def follow_advice(content, options, error, asked=()):
    """Each printed option is a cure, and each cure leads to a reading or to another question."""
    parts = [{name: value} for cure in error.cures for name, value in cure.items()]
    assert [one for one in suggestions(error.message) if one not in parts] == [], error.message
    if error.code.startswith("ambiguous"):
        assert error.cures, error.message
    for cure in error.cures:
        if later := error_of(content, **cured(options, cure)):
            assert later.message not in (error.message, *asked), (cure, later.message)
            assert later.code not in ("conflicting_options", "unknown_field"), (cure, later.message)
            assert "There is no" not in later.message, (cure, later.message)
            if len(asked) < 2:
                follow_advice(content, cured(options, cure), later, (*asked, error.message))


def error_of(content, **options):
    """Why a file is refused. With options of the test itself, its series must suit them too."""
    of_test = {name: options.pop(name) for name in [*OPTIONS, REGIONAL.name] if name in options}
    try:
        reading = read(content, **options)
        if of_test:
            regional = of_test.pop(REGIONAL.name, False)
            FileAnalysis(reading, {}, check_options(of_test), regional=regional)
    except InputError as error:
        return error
    return None
