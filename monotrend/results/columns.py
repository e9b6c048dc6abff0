"""A batch's results, held as arrays. A result object or a sentence is built only when asked for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..errors import Caution
from ..methods.comparisons import Comparison
from ..options import Options
from ..series.record import Series
from .fields import BatchFailure, ItemRecord, Problem, Trial, record_of
from .findings import TRENDS, Findings
from .summary import adjusted_summary
from .warnings import codes_of, warnings_of

Item = TypeVar("Item", bound=ItemRecord)


class Sources(Protocol):
    """What only the series themselves can tell."""

    def series(self, place: int) -> Series: ...
    def trial(self, place: int, findings: Findings) -> Trial: ...
    def comparisons(self, place: int, findings: Findings) -> dict[str, Comparison]: ...


@dataclass(frozen=True, eq=False)
class Columns:
    """Each array has an entry for every series. One that failed has the blank value."""

    ids: Sequence[Any]
    findings: Findings
    options: Options
    adjust: str
    p_adjusted: Floats
    directions_adjusted: Ints
    problems: Mapping[int, Problem]
    sources: Sources
    # Warnings from reading a file: those about all of it, and those about single series.
    shared_notes: Sequence[Caution] = ()
    own_notes: Mapping[int, Sequence[Caution]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def failed(self) -> Flags:
        return np.isnan(self.p_adjusted)

    @property
    def trends_adjusted(self) -> list[str]:
        names = np.array(TRENDS, object)[self.directions_adjusted]
        trends: list[str] = np.where(self.failed, "error", names).tolist()
        return trends

    def notes(self, place: int) -> list[Caution]:
        return [*self.shared_notes, *self.own_notes.get(place, ())]

    def warning_codes(self, place: int) -> list[str]:
        notes = (note.code for note in self.notes(place))
        return [*notes, *codes_of(self.findings.warnings.item(place))]

    def warnings(self, place: int) -> list[Caution]:
        own = warnings_of(self.sources.series(place), self.findings.at(place), self.options)
        return [*self.notes(place), *own]

    def outcome(
        self,
        place: int,
        kind: type[Item] = ItemRecord,  # type: ignore[assignment]
    ) -> Item | BatchFailure:
        if place in self.problems:
            return BatchFailure(self.ids[place], self.problems[place])
        trial = self.sources.trial(place, self.findings.at(place))
        direction, p_adjusted = self.directions_adjusted.item(place), self.p_adjusted.item(place)
        return record_of(
            trial,
            kind,
            self.notes(place),
            summary=adjusted_summary(trial.findings, self.options, direction, p_adjusted),
            id=self.ids[place],
            p_adjusted=p_adjusted,
            trend_adjusted=TRENDS[direction],
        )

    def dicts(self) -> Iterator[dict[str, Any]]:
        """Each series' result as plain values. None of them is kept."""
        return (self.outcome(place).to_dict() for place in range(len(self)))

    def to_dict(self) -> dict[str, Any]:
        return {"adjust": self.adjust, "results": list(self.dicts())}
