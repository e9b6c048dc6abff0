"""A file's results as the page shows them: the public reply, with a `page` field on each result.

That field holds the library's wording of the numbers, and the cures for the result's warnings.
"""

from collections.abc import Callable, Iterator
from typing import Any

from monotrend.engine.change_point import ChangeFileResult
from monotrend.engine.file import FileResult
from monotrend.errors import Caution, Cure
from monotrend.monitoring.samples import samples_of
from monotrend.reading import Reading
from monotrend.reports.change_point import change_csv
from monotrend.reports.csv import csv_chunks
from monotrend.reports.json import batch_chunks
from monotrend.reports.reading_line import reading_line
from monotrend.results.change_point import ChangeBatch, ChangeRecord, shift_words, time_words
from monotrend.results.columns import Columns
from monotrend.results.fields import BatchFailure, TrendRecord
from monotrend.results.summary import slope_words

from ..http.replies import encoded

Outcome = TrendRecord | ChangeRecord | BatchFailure


def answer_chunks(
    found: FileResult | ChangeFileResult,
    extras: dict[str, Any],
    cures_of_failure: Callable[[int], tuple[Cure, ...]],
) -> Iterator[str]:
    """The page's answer as JSON. `cures_of_failure` takes the place of a series that failed."""
    result = found.result
    rows = csv_chunks(result) if isinstance(result, TrendRecord | Columns) else change_csv(result)
    yield '{"csv":"'
    yield from (encoded(some).decode()[1:-1] for some in rows)
    yield f'",{encoded(extras | {"read": reading_line(found.input)}).decode()[1:-1]},"result":'
    if isinstance(result, Columns | ChangeBatch):
        each = _batch(result, cures_of_failure)
        yield from batch_chunks({"adjust": result.adjust}, each, {"input": found.input})
    else:
        yield encoded(_shown(result) | {"input": found.input}).decode()
    yield "}"


def log_scale_tips(reading: Reading) -> list[dict[str, Any]]:
    """Offer the log scale where the report would choose it, unless it would fail some series."""
    spanning = 0
    for samples in map(samples_of, reading.series):
        if (samples.values <= 0).any():
            return []
        spanning += samples.spans_a_factor_of_ten
    which = f"In {spanning:,} of the series, the" if reading.is_batch else "The"
    message = (
        f"{which} largest value is over ten times the smallest. A change in percent may describe "
        "such values better."
    )
    return [{"message": message, "cures": [{"scale": "log"}]}] if spanning else []


def _batch(
    batch: Columns | ChangeBatch, cures_of_failure: Callable[[int], tuple[Cure, ...]]
) -> Iterator[dict[str, Any]]:
    outcomes: Iterator[Outcome] = (
        map(batch.outcome, range(len(batch))) if isinstance(batch, Columns) else iter(batch.results)
    )
    seen = set()
    for place, outcome in enumerate(outcomes):
        if not isinstance(outcome, BatchFailure):
            yield _shown(outcome)
            continue
        is_first = outcome.error.code not in seen  # one offer of a cure is enough
        seen.add(outcome.error.code)
        yield outcome.to_dict() | {"page": {"cures": cures_of_failure(place) if is_first else ()}}


def _shown(record: TrendRecord | ChangeRecord) -> dict[str, Any]:
    page: dict[str, Any] = {"cures": [_cures(caution, record) for caution in record.warnings]}
    if isinstance(record, ChangeRecord):
        page |= {"shift": shift_words(record), "after": time_words(record, record.last_before)}
    elif record.slope:
        page["slope"] = slope_words(record._trial.findings, record._trial.options)._asdict()
    return record.to_dict() | {"page": page}


def _cures(caution: Caution, record: TrendRecord | ChangeRecord) -> tuple[Cure, ...]:
    """A message may also suggest another question, which only the page has an option for."""
    if caution.code != "textbook_disagrees" or record.test == "regional":
        return caution.cures
    return (*caution.cures, {"question": "change" if isinstance(record, TrendRecord) else "trend"})
