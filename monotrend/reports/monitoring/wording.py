"""What a report says of itself: its findings in brief, its methods and its sources."""

import re
import shlex
from collections import Counter
from typing import Any

from ... import __version__
from ...errors import pluralize
from ...monitoring.assessment import Monitoring, Tested
from ...monitoring.classes import FEWEST_VALUES
from ...monitoring.options import REPORT_OPTIONS
from ...options import Option
from ...reading import FILE_OPTIONS
from ...reading.selection import Selection
from ..reading_line import reading_line
from ..rows import ADJUSTMENTS

DIFFERENCE = (
    "Where the two classes differ, the trend is less certain than the conventional class says: "
    "samples taken close together tend to be alike, and a run of high or low ones can look like a "
    "trend. A weaker second class does not show that there is no trend, only that the record "
    "cannot yet tell one from such a run."
)


def title_of(found: Monitoring) -> str:
    return found.options.title or "Trends in monitoring data"


def selection_of(found: Monitoring) -> Selection:
    return Selection.of(found.input)


def tested_in(found: Monitoring) -> list[Tested]:
    return [entry.tested for entry in found.assessments if entry.tested]


def overview(found: Monitoring) -> str:
    """The findings in a few sentences."""
    total, tested = len(found.assessments), tested_in(found)
    if total == 1 and not tested:
        text = f"The series could not be classed. {found.assessments[0].reason}"
    elif total == 1:
        text = f"The conventional class is “{tested[0].usual.name}”. "
        text += f"Allowing for autocorrelation, it is “{tested[0].allowing.name}”."
    elif not tested:
        text = f"None of the {total:,} series could be classed."
    else:
        share = "All" if len(tested) == total else f"{len(tested):,} of the"
        text = (
            f"{share} {total:,} series could be classed. The "
            f"conventional test finds {_directions([t.usual.name for t in tested])}. Allowing for "
            f"autocorrelation leaves {_directions([t.allowing.name for t in tested])}."
        )
    if judged := [entry for entry in found.assessments if entry.standard is not None]:
        above = sum(bool(entry.above_standard) for entry in judged)
        unknown = sum(entry.above_standard is None for entry in judged)
        selection = selection_of(found)
        is_cut = selection.end or selection.months or selection.each
        text += (
            f" The latest {'of the chosen samples' if is_cut else 'sample'} is above the standard "
            f"in {above:,} of the {len(judged):,} series that have a standard"
        )
        text += f", and may be in {unknown:,} more." if unknown else "."
    return text


def _directions(classes: list[str]) -> str:
    counts, said = Counter(classes), []
    for way in ("increasing", "decreasing"):
        probable = counts[f"probably {way}"]
        total = f"{counts[way] + probable:,}" if counts[way] + probable else "none"
        said.append(f"{total} {way}" + f" ({probable:,} only probably)" * bool(probable))
    return " and ".join(said)


def without_advice(message: str) -> str:
    """A report's reader runs no commands, so sentences that say which flag to give are cut."""
    return re.sub(r"(?<=\.) (?:To|If) [^.]*, give --.*", "", message)


def methods(found: Monitoring) -> list[str]:
    """Paragraphs to quote, which mention only what this report used."""
    classes = [
        f"Trends were assessed with monotrend {__version__}. Each series with at least "
        f"{FEWEST_VALUES} values and a detection was given the Mann-Kendall test, and classed as "
        "in the MAROS method (Aziz and others, 2003, Ground Water 41, 355–367).",
        "The confidence in a trend is 1 minus the one-sided permutation p-value in the direction "
        "of the statistic S. A series is increasing or decreasing at a confidence over 95%, and "
        "probably so from 90% to 95%. Under 90% it is stable if S is at most 0 and the "
        "coefficient of variation (COV) is under 1, and otherwise has no trend.",
        "Since the direction is taken from the data, a confidence of 95% is a two-sided p-value of "
        "0.10: about one series in ten of independent values with no trend is classed as "
        "increasing or decreasing. The classes are not adjusted for the number of series.",
    ]
    allowing = [
        "That test takes successive samples as independent. The second class allows for "
        "autocorrelation. It applies the same rule to the lower of that confidence and the "
        "confidence from monotrend's robust test, a permutation test that divides S by an estimate "
        "of its long-run standard deviation, adapted from Romano and Tirlea's “Permutation Testing "
        "for Monotone Trend”. It can therefore weaken a finding, but never make one.",
        "The p-values are those of the robust test, and are two-sided.",
    ]
    tested = tested_in(found)
    if len(tested) > 1 and (rule := ADJUSTMENTS.get(found.options.adjust)):
        allowing.append(
            f"They were adjusted by the {rule} method, over the {len(tested):,} series classed."
        )
    paragraphs = classes, allowing, _treatment(found, tested) + _slopes(found, tested)
    return [" ".join(sentences) for sentences in paragraphs if sentences]


def _treatment(found: Monitoring, tested: list[Tested]) -> list[str]:
    said = []
    if (selection := selection_of(found)).summarises:
        said.append(
            f"The tests and figures are of {selection.in_words()}. The minimum, median, maximum "
            "and latest value are of the samples themselves, and so is the comparison with any "
            "standard."
        )
    if any(one.non_detects for one in tested):
        said.append(
            "No value was substituted for a non-detect in the tests: two samples were compared "
            "only where their order is certain, so a falling limit is not taken for a trend."
            if found.options.test.non_detects == "pairwise"
            else "In the tests, all values under a series' highest detection limit were tied."
        )
        said.append("In the COV, non-detects stand at half their limit.")
    if seasonal := sum(bool(one.findings.period) for one in tested):
        why = " with a yearly cycle" * found.options.test.finds_period
        said.append(f"In {seasonal:,} series{why}, values were compared only within a season.")
    if covariate := found.input["covariate"]:
        said.append(f"The tests and slopes are of what a fit on {covariate!r} leaves unexplained.")
    return said


def _slopes(found: Monitoring, tested: list[Tested]) -> list[str]:
    options = found.options
    if not (options.test.slope and tested):
        return []
    text = "Slopes are Sen's"
    if any(one.findings.censored_slope for one in tested):
        text += ", or Akritas-Theil-Sen's for a series with non-detects"
    if options.test.interval:
        text += f", and their {interval_level(found)} intervals invert the robust test"
    said = [text + "."]
    if any(entry.scale == "log" for entry in found.assessments if entry.tested):
        which = "Where a series' largest value is over ten times its smallest, the"
        said.append(
            f"{which if options.scale == 'auto' else 'Each'} slope is fitted to the logarithms, "
            "which gives a percent change."
        )
    return said


def interval_level(found: Monitoring) -> str:
    return f"{100 * (1 - found.options.test.alpha):.10g}%"


def sources(found: Monitoring) -> list[tuple[str, str]]:
    """What someone needs to make the same report again, as names and texts."""
    origin = found.origin
    return [
        ("Data", origin.name or ("A file" if origin.is_file else "A data frame")),
        ("SHA-256" if origin.is_file else "SHA-256 of its series", origin.digest),
        ("Reading", reading_line(found.input)),
        *(("Note", without_advice(caution.message)) for caution in found.warnings),
        ("Options", " ".join(flags_of(found))),
        ("Software", f"monotrend {__version__}"),
    ]


def flags_of(found: Monitoring) -> list[str]:
    """The options as the command line takes them, in one order however they were given."""
    given = found.options.file | found.options.values
    declared = FILE_OPTIONS | REPORT_OPTIONS
    return [flag for name, o in declared.items() for flag in _flags(o, given.get(name, o.default))]


def _flags(option: Option, given: Any) -> list[str]:
    value, name = option.checked(given), option.flag or option.name.replace("_", "-")
    if isinstance(value, bool):
        return [f"--{'' if value else 'no-'}{name}"] * (value != option.default)
    values = value if isinstance(value, tuple) else () if value is None else (value,)
    return [f"--{name} {shlex.quote(str(one))}" for one in values]


def samples_phrase(n: int, non_detects: int) -> str:
    return pluralize(n, "sample") + (f", {non_detects:,} not detected" if non_detects else "")
