"""The ways a date and a time of day are written, each recognised by its shape."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .month_names import month_number

_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>0000|00)"
_CLOCK = (
    r"(?P<hour>00?):(?P<minute>00)(?::(?P<second>00)(?:[.,](?P<fraction>0{1,6})0*)?)?"
    r" ?(?P<half>[ap]\.?m\.?)?"
)
_ZONE = (
    r" ?(?P<zone>z|[a-z]{2,4}t|utc)? ?(?:(?P<east>[-+])(?P<zone_hour>00):?(?P<zone_minute>00)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_TIME = rf"(?:(?:t|,? +|_){_CLOCK}{_ZONE}|(?-i:Z))?"
# `first` and `next` are a day and a month, in an order that only the whole column can tell.
_FORMS = {
    "year-month-day dates": rf"(?P<year>0000)([-/.])(?P<month>00?)\2(?P<day>00?){_TIME}",
    "numeric dates": rf"(?P<first>00?)([-/.]) ?(?P<next>00?)\2 ?{_YEAR}{_TIME}",
    "yyyymmdd dates": rf"(?P<year>0000)(?P<month>00)(?P<day>00)[t ]{_CLOCK}{_ZONE}",
    "yyyymmddThhmm dates": r"(?P<year>0000)(?P<month>00)(?P<day>00)t(?P<hour>00)(?P<minute>00)"
    rf"(?P<second>00)?{_ZONE}",
    "year-month-day hours": r"(?P<year>0000)-(?P<month>00)-(?P<day>00)[t ](?P<hour>00)",
    "East Asian dates": r"(?P<year>0000)[年년] ?(?P<month>00?)[月월]"
    rf"(?: ?(?P<day>00?)[日일])?{_TIME}",
    "year-month dates": r"(?P<year>0000)(?:[-/]|[- ]?m)(?P<month>00?)",
    "month/year dates": r"(?P<month>00?)[-/](?P<year>0000)",
    "day, month name and year": rf"{_WEEKDAY}{_DAY}\.?[-/ ]?{_NAME}[-/, ]*{_YEAR}{_TIME}",
    "month name, day and year": rf"{_WEEKDAY}{_NAME}[-/ ]{_DAY}[-/, ]+{_YEAR}{_TIME}",
    "year and month name": rf"(?P<year>0000)[-/ ]?{_NAME}(?:[-/ ]{_DAY}{_TIME})?",
    "month name and year": rf"{_NAME}[-/,' ]*{_YEAR}",
    "years and quarters": r"(?P<year>0000)[- ]?q(?P<quarter>0)",
    "quarters and years": r"q(?P<quarter>0)[-/ ](?P<year>0000)",
    "split years": r"(?P<year>0000)[-/](?P<next_year>0000)",
    "times of day": _CLOCK,
}


class DateForm(NamedTuple):
    name: str
    spans: dict[str, tuple[int, int]]  # where each numeric field lies in the shape
    month: int | None  # where it is given by name
    half: str  # a or p, on a twelve-hour clock
    zone: str  # its letters
    east: int  # the sign of its offset, or 0


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(_FORMS[name], re.IGNORECASE)


@lru_cache(maxsize=4096)
def date_form(shape: str) -> DateForm | None:
    if "00" not in shape:
        return None
    for name in _FORMS:
        match = _pattern(name).fullmatch(shape)
        if match is None:
            continue
        found = {field: text for field, text in match.groupdict().items() if text}
        month = month_number(found["name"]) if "name" in found else None
        if "name" in found and month is None:
            continue
        return DateForm(
            name,
            {field: match.span(field) for field, text in found.items() if text[0] == "0"},
            month,
            found.get("half", "")[:1].lower(),
            found.get("zone", "").upper(),
            {"+": 1, "-": -1}.get(found.get("east", ""), 0),
        )
    return None
