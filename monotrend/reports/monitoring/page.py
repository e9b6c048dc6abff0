"""The report as one HTML file, which loads nothing and runs nothing."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from math import isfinite
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from ... import progress
from ...monitoring.assessment import Assessment, Monitoring
from ...monitoring.classes import EDGES
from ...monitoring.samples import Level
from ...results.summary import number, slope_words
from ..escaping import printable
from ..figures import style
from ..figures.labels import with_unit
from . import chart, wording
from .looks import LOOKS
from .matrix import blocks_of
from .notes import notes_of
from .table import LEVELS, cells_of


class Slope(NamedTuple):
    rate: str
    per: str
    ends: str
    half_life: str


class Shown(NamedTuple):
    """A series, in the words and numbers of the page."""

    place: int
    entry: Assessment
    cells: dict[str, Any]
    levels: dict[str, str]
    slope: Slope | None
    notes: list[int]

    @property
    def has_figure(self) -> bool:
        return len(self.entry.selected.values) > 0


def page_chunks(found: Monitoring) -> Iterator[str]:
    numbers: dict[str, int] = {}
    series, unclassed = [], defaultdict(list)
    for place, entry in enumerate(found.assessments):
        progress.report("Writing the table", place, len(found.assessments))
        notes = sorted({numbers.setdefault(note, len(numbers) + 1) for note in notes_of(entry)})
        series.append(_shown(found, place, notes))
        if entry.reason:
            unclassed[entry.reason].append(series[-1])

    def figures() -> Iterator[tuple[Shown, chart.Chart]]:
        for one in series:
            progress.report("Drawing figures", one.place, len(series))
            if one.has_figure:
                yield one, chart.chart_of(one.entry)

    tested = wording.tested_in(found)
    times = [one.cells[end] for one in series if one.levels for end in ("first", "last")]
    order = str if times and not isinstance(times[0], int | float) else float
    stream = _template().stream(
        found=found,
        title=wording.title_of(found),
        span=[end(times, key=order) for end in (min, max)] if times else None,
        series=series,
        blocks=blocks_of(found),
        counts=[Counter(t.usual.name for t in tested), Counter(t.allowing.name for t in tested)],
        summarises=wording.selection_of(found).summarises,
        has_standards=bool(found.options.standards),
        has_non_detects=any(entry.selected.below.any() for entry in found.assessments),
        has_ceilings=any(entry.selected.above.any() for entry in found.assessments),
        per=Counter(one.slope.per for one in series if one.slope).most_common(1),
        notes=numbers,
        unclassed=unclassed,
        figures=figures(),
    )
    stream.enable_buffering(2_000)
    return stream


def _shown(found: Monitoring, place: int, notes: list[int]) -> Shown:
    entry = found.assessments[place]
    cells, slope = cells_of(entry), None
    levels = {name: _level(getattr(entry.samples, name)()) for name in LEVELS if name in cells}
    if entry.tested and isfinite((f := entry.tested.findings).slope):
        words = slope_words(f, replace(found.options.test, scale=entry.scale))
        rate = words.rate.removesuffix(f" per {f.unit}")
        # As in a test's summary, a half-life is given only for a fall that the interval bears out.
        halves = "half_life_years" in cells and f.slope_high <= 0
        half_life = number(cells["half_life_years"]) if halves else ""
        # "−49% or less" would be read as a smaller fall.
        ends = words.ends.replace("or less", "or lower").replace("or more", "or higher")
        slope = Slope(_signed(rate), f.unit, _signed(ends), half_life)
    return Shown(place, entry, cells, levels, slope, notes)


def _signed(text: str) -> str:
    """Without its sign, "189% or lower" would not read as a rise."""
    return style.typeset(re.sub(r"(?<!\S)(?=[1-9]|0\.)", "+", text))


def _level(level: Level) -> str:
    return level.sign + _value(level.value)


def _value(value: float) -> str:
    return style.typeset(number(value, 6))


def _confidence(confidence: float) -> str:
    """Rounding must not carry a confidence over the edge of its class, or up to certainty."""
    if confidence > 0.999:
        return ">99.9%"
    digits = 1
    for edge in EDGES:
        while abs(confidence - edge) > 1e-9 and round(100 * confidence, digits) == 100 * edge:
            digits += 1
    return f"{100 * confidence:.{digits}f}%"


def _cov(cov: float) -> str:
    return f"{min(cov, 0.99) if cov < 1 else cov:.2f}"  # 1.00 would not be stable


def _p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else f"{p:.3f}"


def _as_text(value: Any) -> Any:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_as_text,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "value": _value,
        "confidence": _confidence,
        "cov": _cov,
        "p_value": _p_value,
    }
    environment.globals |= {"looks": LOOKS, "wording": wording, "frame": chart, "style": style}
    environment.globals["with_unit"] = with_unit
    return environment.get_template("report.html")
