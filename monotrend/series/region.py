"""Several sites' series, placed on the times that they share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from .. import progress
from ..arrays import Ints
from ..errors import InputError, pluralize, short_repr
from .collection import Entry
from .preparation import prepare
from .record import Series
from .times import Times
from .values import length_of


class Site(NamedTuple):
    name: str
    series: Series
    slots: Ints  # where each of its values stands among the region's times


@dataclass(slots=True)
class RegionalSeries(Series):
    """`values` are the regional index, at each time when any site has a value."""

    sites: list[Site] = field(kw_only=True)
    left_out: list[str] = field(kw_only=True)  # the sites with too few values


def region_of(entries: Sequence[Entry], period: int | None, per: str) -> RegionalSeries:
    """The sites on their common times, with the index still to be filled in."""
    kept, left_out = _usable(entries, per)
    first = kept[0][1]
    _require_one_kind_of_time(kept)
    moments = [_moments(series, first) for _, series in kept]
    shared, firsts, slots = np.unique(np.concatenate(moments), True, True)
    by_site = np.split(slots, np.cumsum([len(own) for own in moments])[:-1])
    _require_shared_times(by_site, np.bincount(slots), first.timing)

    timing, places = first.timing, np.zeros(len(shared))
    if timing is None:
        places = np.where(np.isin(np.arange(shared[-1] + 1), shared), 0.0, np.nan)
    elif timing.clock is None:
        timing = timing._replace(instants=shared)
    else:
        clocks = [series.timing.clock for _, series in kept]  # type: ignore[union-attr]
        timing = timing._replace(instants=shared, clock=np.concatenate(clocks)[firsts])  # type: ignore[arg-type]
    region = prepare(places, timing, None, period=period, per=per)
    if region.n_merged:
        raise _not_shared("The sites were sampled at different times within a season", timing)
    region.n_missing, region.time_doubt = sum(series.n_missing for _, series in kept), None
    sites = [Site(str(e.id), series, own) for (e, series), own in zip(kept, by_site, strict=True)]
    copied = {f.name: getattr(region, f.name) for f in fields(region)}
    return RegionalSeries(**copied, sites=sites, left_out=left_out)


def _usable(entries: Sequence[Entry], per: str) -> tuple[list[tuple[Entry, Series]], list[str]]:
    kept, left_out = [], []
    for place, entry in enumerate(entries):
        progress.report("Reading series", place, len(entries))
        try:
            if isinstance(entry.values, list | tuple | np.ndarray) and not length_of(entry.values):
                left_out.append(str(entry.id))
                continue
            series = prepare(entry.values, entry.times, entry.censored, period=None, per=per)
            kept.append((entry, series))
        except InputError as error:
            if error.code != "too_few_values":
                message = f"Site {short_repr(entry.id)}: {error.message}"
                raise InputError(error.code, message, *error.cures) from None
            left_out.append(str(entry.id))
    if len(kept) < 2:
        raise InputError(
            "too_few_series",
            "A regional test needs at least two sites with three values each, and was given "
            f"{pluralize(len(kept), 'such site')}. Add sites, or test the one series by itself.",
        )
    return kept, left_out


def _require_one_kind_of_time(kept: list[tuple[Entry, Series]]) -> None:
    def kind(entry: Entry, series: Series) -> str:
        if series.timing is None:
            return f"{length_of(entry.values):,} values without times"
        return "numbers as its times" if series.timing.clock is None else "dates"

    for site in kept:
        if kind(*site) != kind(*kept[0]):
            raise InputError(
                "invalid_times",
                f"Site {short_repr(kept[0][0].id)} has {kind(*kept[0])} and site "
                f"{short_repr(site[0].id)} has {kind(*site)}, so they cannot be lined up. Give "
                "every site times of one kind.",
            )


def _moments(series: Series, first: Series) -> Any:
    if series.timing is None or first.timing is None:
        return series.steps
    shift = series.timing.origin - first.timing.origin
    return series.timing.instants + shift if shift else series.timing.instants


def _require_shared_times(by_site: list[Ints], present: Ints, timing: Times | None) -> None:
    """Records may start and end at different times. Where they overlap, they must mostly meet."""
    starts, stops = np.array([(own[0], own[-1] + 1) for own in by_site]).T
    size = len(present) + 1
    running = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(stops, minlength=size))
    in_overlap = present[running[:-1] > 1]
    if present.max() < 2:
        raise _not_shared("The sites have no times in common", timing)
    if 2 * (in_overlap == 1).sum() > in_overlap.sum():
        raise _not_shared("Most of the values share their time with no other site's", timing)


def _not_shared(cause: str, timing: Times | None) -> InputError:
    dated = timing is not None and timing.clock is not None
    return InputError(
        "unshared_times",
        f"{cause}, and the regional test compares sites time by time. If their records overlap, "
        "aggregate them to common months or years first (--aggregate month:median).",
        *([{"aggregate": "month:median"}] if dated else []),
    )
