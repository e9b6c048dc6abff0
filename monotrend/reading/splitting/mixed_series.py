"""Several series that would be tested as one, which gives an answer that means nothing."""

from dataclasses import dataclass, replace

import numpy as np

from monotrend import limits
from monotrend.arrays import Floats, Int32s, Ints
from monotrend.errors import Caution, Cure, InputError

from ..cells.column_names import names_time, role_of
from ..file_series import FileSeries
from ..table.advice import as_flags
from ..table.table import Table
from .block_names import filled_down
from .column_choice import ColumnChoice
from .long_table import BLANK, Key, loosely
from .repeats import levels_of_repeats, several_levels

_TIMES_SAMPLED = 100
_ROWS_SAMPLED = 5_000
_MOST_ADVISED = 6
_TIMES = ("date", "clock")


@dataclass(frozen=True)
class SeriesCheck:
    choice: ColumnChoice
    times: Floats | Ints | None  # of the rows
    codes: Int32s  # each row's series

    @property
    def _used(self) -> set[int]:
        return {*self.choice.values, *self.choice.time, *self.choice.by}

    @property
    def _is_wanted(self) -> bool:
        """Whether `--by none` says that all the rows are one series."""
        return bool(self.choice.options.by) and not self.choice.by

    def by_names(self, keys: list[Key]) -> list[Caution]:
        """Refuse series that an unused column tells apart, or in a batch warn of them."""
        table, by = self.choice.table, self.choice.by
        if self._is_wanted:
            return []
        self._refuse_pooled_blanks(keys)
        times = None if self.choice.options.repeats else self.times
        hidden = _best_columns(table, times, self.codes, self._used)
        if not hidden:
            return []
        cure = {"by": table.reference(*by, *hidden)}
        if by:
            message = (
                f"A series mixes rows that differ in {table.listed(hidden)}. To test those apart, "
                f"give {as_flags(cure)}."
            )
            return [Caution("mixed_series", message, (cure,))]
        raise InputError(
            "ambiguous_by",
            f"The table seems to hold several series, told apart by {table.listed(hidden)}. Give "
            f"{as_flags(cure)} to test each series, or --by none to test all rows as one.",
            cure,
            {"by": "none"},
        )

    def _refuse_pooled_blanks(self, keys: list[Key]) -> None:
        table, by = self.choice.table, self.choice.by
        for place, index in enumerate(by):
            blank = np.array([key[place] == BLANK for key in keys])
            if not blank.any():
                continue
            rows = blank.take(self.codes)
            nameless = replace(table, rows=table.rows[rows])
            if hidden := _best_columns(nameless, None, self.codes[rows], self._used):
                cure = {"by": table.reference(*by[:place], *hidden, *by[place + 1 :])}
                raise InputError(
                    "invalid_by",
                    f"Column {table.listed([index])} is empty for several series, which differ in "
                    f"{table.listed(hidden)} and would be tested as one. Give {as_flags(cure)}.",
                    cure,
                    {"by": table.reference(*by, *hidden)},
                )

    def by_levels(self, series: list[FileSeries]) -> None:
        """Refuse repeated times whose rows differ in level, or warn where few series have them."""
        if self._is_wanted or self.choice.options.repeats:
            return
        mixed = [(one, levels) for one in series if (levels := levels_of_repeats(one))]
        if not mixed:
            return
        table, parting = self.choice.table, self._parting_columns()
        is_time = [names_time(table.header[at]) or table.kinds[at] in _TIMES for at in parting]
        if any(is_time) and self.choice.options.time:
            return  # a coarser time was asked for than the table has
        names = [at for at, timed in zip(parting, is_time, strict=True) if not timed]
        cure: Cure | None = {"by": table.reference(*self.choice.by, names[0])} if names else None
        if 2 * len(mixed) > len(series):
            raise several_levels(mixed[0][1], cure)
        for one, levels in mixed:
            error = several_levels(levels, cure)
            one.warnings.append(Caution("mixed_series", error.message, error.cures))

    def _parting_columns(self) -> list[int]:
        """The unused columns in which the rows of one time differ, and not as measurements do."""
        table = self.choice.table
        assert self.times is not None
        rows, keys = _at_some_times(self.times, self.codes)
        repeats, found = len(keys) - len(set(keys)), []
        for at in range(min(len(table.names), 200)):
            texts = table.column(at, table.rows[rows]).texts()
            parted = len(set(zip(keys, texts, strict=True))) - len(set(keys))
            is_label = len(set(texts)) <= len(texts) / 3 or table.kinds[at] in _TIMES
            if at not in self._used and is_label and parted >= 0.9 * repeats:
                found.append((len(set(texts)), at))
        return [at for _, at in sorted(found)]


def _best_columns(
    table: Table, times: Floats | Ints | None, codes: Int32s, used: set[int]
) -> list[int]:
    """The fewest columns that tell the series apart. One with blanks is a last resort."""

    def merit(at: int) -> tuple[bool, bool, int, int]:
        texts, is_named = table.samples[at], role_of(table.header[at]) == "series"
        return is_named, "" not in texts, hidden[at], len(set(texts)) * (1 if is_named else -1)

    chosen: list[int] = []
    while len(chosen) < _MOST_ADVISED and (
        hidden := _hidden_series(table, times, codes, used | set(chosen))
    ):
        chosen.append(max(hidden, key=merit))
        if (found := table.column(chosen[-1]).labels(limits.MAX_BATCH_SERIES)) is None:
            break
        parts, labels = found
        if "" in labels and (filled := filled_down(parts, labels.index(""), codes)) is not None:
            parts = filled
        pairs = codes.astype(np.int64) * len(labels) + parts
        codes = np.unique(pairs, return_inverse=True)[1].astype(np.int32)
    return sorted(chosen)


def _at_some_times(times: Floats | Ints, codes: Int32s) -> tuple[Ints, list[tuple[int, float]]]:
    """All the rows of some times, and the series and time of each."""
    some = times[:: max(1, len(times) // _TIMES_SAMPLED)]
    rows = np.flatnonzero(np.isin(times, some))
    rows = np.sort(rows[np.argsort(times[rows], kind="stable")[:_ROWS_SAMPLED]])
    return rows, list(zip(codes[rows].tolist(), times[rows].tolist(), strict=True))


def _hidden_series(
    table: Table, times: Floats | Ints | None, codes: Int32s, used: set[int]
) -> dict[int, int]:
    """The unused columns that are named for series or part equal times, and how many they part."""
    free = [at for at in range(min(len(table.names), 200)) if at not in used]
    roles = {at: role_of(table.header[at]) for at in free}
    labelled = [
        at
        for at in free
        if roles[at] == "series"
        or (table.kinds[at] == "text" and roles[at] not in ("flag", "unit"))
    ]
    if not labelled:
        return {}
    found = {}
    in_sample = codes[table.rows.searchsorted(table.sample_rows)].tolist()
    for at in labelled:
        kept = {(c, loosely(s)) for c, s in zip(in_sample, table.samples[at], strict=True) if s}
        if roles[at] == "series" and len(set(in_sample)) < len(kept) <= len(in_sample) / 3:
            found[at] = 0
    if times is None or (np.diff(times) > 0).all():
        return found
    rows, keys = _at_some_times(times, codes)
    repeats = len(keys) - len(set(keys))
    if repeats >= len(keys) / 5:
        for at in labelled:
            texts = _names_at(table, at, rows, codes)
            parted = len(set(zip(keys, texts, strict=True))) - len(set(keys))
            if parted >= repeats / 5 and len(set(texts)) <= len(texts) / 2:
                found[at] = parted
    return found


def _names_at(table: Table, index: int, rows: Ints, outer: Int32s) -> list[str]:
    """Some rows' cells, or the names above them where each block is named once."""
    texts = table.column(index, table.rows[rows]).texts()
    if "" in texts and table.samples[index][0] and (found := table.column(index).labels(10_000)):
        codes, labels = found
        if (filled := filled_down(codes, labels.index(""), outer)) is not None:
            return [labels[code] for code in filled[rows].tolist()]
    return texts
