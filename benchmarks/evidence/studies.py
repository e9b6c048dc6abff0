"""Running a study, and keeping its results so that figures can be redrawn."""

from pathlib import Path

import pandas as pd
from rich.console import Console
from rich.progress import track

from . import comparison, fields, intervals, shifts
from .further import (
    auto_period,
    calendar_seasons,
    change_point,
    covariate,
    hirsch_slack,
    non_detects,
    regional,
    warnings,
)

RESULTS = Path(__file__).with_name("results")

STUDIES = {
    "global": (comparison.global_cells, comparison.compare),
    "seasonal": (comparison.seasonal_cells, comparison.compare),
    "shifts": (shifts.shift_cells, shifts.detect),
    "intervals": (intervals.interval_cells, intervals.cover),
    "fields": (fields.cells, fields.discover),
    "regional": (regional.cells, regional.compare),
    "regional-intervals": (regional.interval_cells, regional.cover),
    "covariate": (covariate.cells, covariate.compare),
    "covariate-intervals": (covariate.interval_cells, covariate.cover),
    "change-point": (change_point.cells, change_point.compare),
    "non-detects": (non_detects.cells, non_detects.compare),
    "non-detect-intervals": (non_detects.interval_cells, non_detects.cover),
    "hirsch-slack": (hirsch_slack.cells, hirsch_slack.compare),
    "auto-period": (auto_period.cells, auto_period.compare),
    "calendar-seasons": (calendar_seasons.cells, calendar_seasons.compare),
    "warnings": (warnings.cells, warnings.count),
}


def simulate(study: str) -> None:
    cells, measure = STUDIES[study]
    steps = track(cells(), study, console=Console(stderr=True))
    rows = pd.DataFrame(row for cell in steps for row in measure(cell, cell.series))
    rows.round(5).to_csv(RESULTS / f"{study}.csv", index=False, float_format="%g")


def results(study: str) -> pd.DataFrame:
    """The saved rows, with a `size` that names n and the period, and the `case` they belong to."""
    rows = pd.read_csv(RESULTS / f"{study}.csv", dtype={"variant": object})
    if "noise" in rows:
        rows["size"] = [
            f"{n}" if pd.isna(period) else f"{n // period:g}×{period:g}"
            for n, period in zip(rows.n, rows.period, strict=True)
        ]
        rows["case"] = rows.noise
    if "variant" in rows:
        rows["case"] += (", " + rows.variant).fillna("")
    if "trend" in rows:
        rows.loc[~rows.trend.isin(["none", "linear"]), "case"] += ": " + rows.trend
    return rows
