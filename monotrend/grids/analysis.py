"""The trend test of every cell of a field, with the adjustment over all of them."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np
import psutil

from .. import limits, progress
from ..cpus import usable_cpus
from ..engine.adjustment import adjusted
from ..engine.case import case_of
from ..errors import InputError, check_names, pluralize, short_repr
from ..null.choice import choose_nulls
from ..null.store import default_store
from ..options import ADJUST, OPTIONS, Option, check_options
from ..reading.selection import SELECTION_OPTIONS, Selection
from ..results.findings import verdict
from ..series.record import Series
from . import workers
from .blocks import blocks_of
from .cells import Answers, CellTest
from .dataset import VARIABLES, dataset_of
from .field import Field
from .nulls import GridNulls
from .time_axis import require_present

WORKERS = Option(
    "workers",
    int,
    None,
    "The number of threads. The default is one for each usable CPU.",
    low=1,
    high=1_024,
)
# A grid has no non-detects, no room for the comparisons, and one series a cell.
_TEST_OPTIONS = {name: o for name, o in OPTIONS.items() if name not in ("compare", "non_detects")}
_SELECTION_OPTIONS = {name: o for name, o in SELECTION_OPTIONS.items() if name != "each"}
GRID_OPTIONS = _SELECTION_OPTIONS | _TEST_OPTIONS | {"adjust": ADJUST, "workers": WORKERS}

_BYTES_A_CELL = 150  # of the results, at their peak


class GridOptions:
    """Checked options, which need no field to check them."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        # At their defaults, the options that a grid lacks ask for nothing.
        lacking = {name: OPTIONS[name].default for name in OPTIONS.keys() - GRID_OPTIONS.keys()}
        asked = [n for n in given if n not in lacking or OPTIONS[n].checked(given[n]) != lacking[n]]
        check_names(asked, GRID_OPTIONS, "option", " for a grid")
        self.test = check_options({name: given[name] for name in _TEST_OPTIONS if name in given})
        self.selection = Selection.of(
            {name: option.checked(given.get(name)) for name, option in _SELECTION_OPTIONS.items()}
        )
        self.adjust: str = ADJUST.checked(given.get("adjust", ADJUST.default))
        self.workers: int | None = WORKERS.checked(given.get("workers"))

    def described(self) -> dict[str, Any]:
        """Those that bear on the results."""
        every = self.test.to_dict() | self.selection.described() | {"adjust": self.adjust}
        return {name: value for name, value in every.items() if name in GRID_OPTIONS}


class GridAnalysis:
    """A grid whose times and options are checked, before any of its values is read."""

    def __init__(self, field: Field, options: GridOptions) -> None:
        self.field, self.options = field, options
        _require_room(field)
        self._test = _cell_test(field, options)
        self._unit = _whole_series(self._test, field, options).unit

    def run(self, client: Any = None) -> Any:
        """The Dataset of results. `client` is that of a Dask cluster."""
        field, options = self.field, self.options
        answers, done = Answers.blank(field.cells, options.test), 0
        with closing(GridNulls()) as nulls, closing(self._finished(nulls, client)) as finished:
            for places, part in finished:
                answers.put(places, part)
                progress.report("Testing cells", done := done + len(places), field.cells)
        columns, test = answers.columns, options.test
        p = columns["p_adjusted"] = adjusted(columns["p_value"], options.adjust)
        trends = verdict(columns["statistic"], p, test.alpha, test.alternative)
        columns["trend_adjusted"] = np.where(p == p, trends, np.nan).astype(np.float32)
        return dataset_of(
            field, answers, self._test.times, self._unit, options.selection, options.described()
        )

    def _finished(self, nulls: GridNulls, client: Any) -> Any:
        field, test, threads = self.field, replace(self._test, nulls=nulls), self.options.workers
        if field.chunked is not None:
            return workers.in_graph(test, field, threads)
        blocks = blocks_of(field, test.needed, test.cells_a_block)
        if client is not None:
            return workers.on_cluster(test, blocks, client)
        return workers.on_threads(test, blocks, threads or usable_cpus())


def _require_room(field: Field) -> None:
    for name in VARIABLES.keys() & {*field.sizes, *field.coords.variables} - {"period"}:
        raise InputError(
            "invalid_data",
            f"The coordinate {short_repr(name)} has the name of one of the results. Rename it.",
        )
    if (needed := field.cells * _BYTES_A_CELL) > (memory := psutil.virtual_memory().total):
        raise InputError(
            "too_many_cells",
            f"The results of {field.cells:,} cells need {needed / 1e9:,.0f} GB of memory, and this "
            f"machine has {memory / 1e9:,.0f} GB. Test a part of the grid, or a coarser one.",
        )


def _cell_test(field: Field, options: GridOptions) -> CellTest:
    times, selection = field.times, options.selection
    if times is not None:
        require_present(times.missing)
    if not selection:
        return CellTest(options.test, times, None, np.arange(field.length))
    cure = f"Give {short_repr(field.dim)} a coordinate of dates"
    if times is None:
        raise InputError("invalid_times", f"Choosing what to test needs times. {cure}.")
    try:
        plan = selection.plan(times)
    except InputError as error:
        if "--time" not in error.message:
            raise
        flag = error.code.removeprefix("invalid_")
        raise InputError(error.code, f"This use of --{flag} needs dates. {cure}.") from None
    return CellTest(options.test, plan.times, plan, plan.needed)


def _whole_series(test: CellTest, field: Field, options: GridOptions) -> Series:
    """A made-up cell with no gaps. What stops its test would stop that of every cell."""
    if test.length < limits.MIN_VALUES:
        chosen = options.selection.in_words()
        raise InputError(
            "too_few_values",
            f"A trend test needs at least {limits.MIN_VALUES} times, and the grid has "
            f"{pluralize(field.length, 'time')} along {short_repr(field.dim)}"
            + (f", which leave {test.length} ({chosen})" if chosen else "")
            + ". Give a longer record.",
        )
    values = np.arange(1.0, test.length + 1)
    case = case_of(values, test.times, None, None, options.test.with_period(options.test.period))
    choose_nulls(case.ranks, case.key, case.options, default_store().catalog)
    return case.series
