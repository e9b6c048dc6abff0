"""The options of a report, declared once for the library, the service and the command line."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError, check_names
from ..options import ADJUST, OPTIONS, Option, Options, check_options
from ..reading import FILE_OPTIONS
from ..reading.text_option import TextOption
from .standards import Standard, read_standards

# The classes fix these, so a report takes each only at its default.
_FIXED = ("method", "alternative", "order", "run_length", "compare")

_OF_THE_TESTS = {name: option for name, option in OPTIONS.items() if name not in _FIXED} | {
    "alpha": replace(
        OPTIONS["alpha"], help="The slope's interval is 1 - alpha. The classes do not depend on it."
    ),
    "period": replace(
        OPTIONS["period"],
        default="auto",
        words=("auto", "none"),
        help="The seasons a cycle. With auto, a series with a yearly cycle gets the seasonal test.",
    ),
    "scale": replace(
        OPTIONS["scale"],
        default="auto",
        choices=("auto", *OPTIONS["scale"].choices),
        help="The scale of the slopes and figures. With auto, it is log for a positive series "
        "whose largest value is over ten times its smallest.",
    ),
    "non_detects": replace(OPTIONS["non_detects"], default="pairwise"),
}

#: All but `FILE_OPTIONS`.
REPORT_OPTIONS: dict[str, Option] = {
    "title": TextOption("title", str, None, "The report's heading."),
    "standard": TextOption(
        "standard",
        str,
        None,
        "The level that a constituent is judged against, such as benzene=5 or 'benzene=5 ug/l'. "
        "May be repeated.",
        metavar="NAME=LEVEL",
        repeatable=True,
    ),
    **_OF_THE_TESTS,
    ADJUST.name: ADJUST,
}


@dataclass(frozen=True)
class ReportOptions:
    """Checked options. Make them with `check_report_options`."""

    file: dict[str, Any]  # the reader checks these
    test: Options  # of the robust test, on the linear scale
    scale: str
    adjust: str
    title: str | None
    standards: list[Standard]
    values: dict[str, Any]  # each of `REPORT_OPTIONS`, as a caller would give it


def check_report_options(given: Mapping[str, Any]) -> ReportOptions:
    for name in _FIXED:
        if name in given and OPTIONS[name].checked(given[name]) != OPTIONS[name].default:
            raise InputError(
                "conflicting_options",
                "A report's classes come from the classical and the robust test, in whichever "
                f"direction the data go. Leave {name} out.",
            )
    rest = {name: value for name, value in given.items() if name not in _FIXED}
    check_names(rest, [*FILE_OPTIONS, *REPORT_OPTIONS], "option")
    if rest.get("period", "auto") is None:
        rest["period"] = "none"
    if isinstance(rest.get("standard"), Mapping):
        rest["standard"] = [f"{name}={level}" for name, level in rest["standard"].items()]
    values = {name: o.checked(rest.get(name, o.default)) for name, o in REPORT_OPTIONS.items()}
    test = {name: values[name] for name in _OF_THE_TESTS if name != "scale"}
    return ReportOptions(
        {name: value for name, value in rest.items() if name in FILE_OPTIONS},
        check_options(test | {"period": None} if test["period"] == "none" else test),
        values["scale"],
        values["adjust"],
        values["title"],
        read_standards(values["standard"]),
        values,
    )
