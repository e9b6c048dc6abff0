"""Results as the columns of a table, which frames and CSV files share."""

from typing import Any

import numpy as np

from ..methods.comparisons import CORRECTIONS, Comparison
from ..options import Options
from .columns import Columns
from .fields import TrendRecord
from .findings import TRENDS, Findings
from .summary import adjusted_summaries
from .warnings import codes_of

# Masked where a series has no such value.
Table = dict[str, "np.ma.MaskedArray[Any, Any]"]

_COMPARISONS = (*CORRECTIONS, "hirsch-slack", "partial")


def table_of_one(record: TrendRecord) -> Table:
    f, options = Findings.blank(1), record._trial.options
    f.put(0, record._trial.findings)
    codes = " ".join(caution.code for caution in record.warnings)
    table = _older(f, options, [codes], [record.summary])
    table |= _newer(f, options, [record.comparisons or {}])
    return {name: np.ma.asarray(column) for name, column in table.items()}


def table_of(columns: Columns, rows: slice = slice(None)) -> Table:
    """A row for each series. One that failed has only its id and its error."""
    f, options = columns.findings.take(rows), columns.options
    places, failed = range(len(columns))[rows], columns.failed[rows]
    directions, p_adjusted = columns.directions_adjusted[rows], columns.p_adjusted[rows]
    if columns.own_notes or columns.shared_notes:
        codes = [" ".join(columns.warning_codes(place)) for place in places]
    else:
        kinds, which = np.unique(f.warnings, return_inverse=True)
        codes = _texts([" ".join(codes_of(bits)) for bits in kinds.tolist()])[which]
    comparisons = [
        {} if place in columns.problems else columns.sources.comparisons(place, f.at(row))
        for row, place in enumerate(places if options.compare else ())
    ]
    older = _older(f, options, codes, adjusted_summaries(f, options, directions, p_adjusted))
    older |= {"p_adjusted": p_adjusted, "trend_adjusted": _texts(TRENDS)[directions]}
    newer = _newer(f, options, comparisons)

    errors = np.full((2, len(places)), "", object)
    for row in np.flatnonzero(failed).tolist():
        problem = columns.problems[places[row]]
        errors[:, row] = problem.code, problem.message
    return {
        "id": np.ma.asarray(_texts(columns.ids[rows])),
        **{name: _unless(failed, column) for name, column in older.items()},
        "error_code": _unless(~failed, errors[0]),
        "error_message": _unless(~failed, errors[1]),
        **{name: _unless(failed, column) for name, column in newer.items()},
    }


def _older(f: Findings, options: Options, codes: Any, summaries: list[str]) -> dict[str, Any]:
    """Programs read columns by their place, so none may be added among these."""
    count, no_slope = len(f.n), np.isnan(f.slope)
    return {
        "trend": _texts(TRENDS)[f.direction],
        "p_value": f.p_value,
        "statistic": f.statistic,
        "test": f.test,
        "method": np.full(count, options.method, object),
        "alternative": np.full(count, options.alternative, object),
        "alpha": np.full(count, options.alpha),
        "bandwidth": _nonzero(f.bandwidth),
        "order": _nonzero(np.full(count, options.order or 0)),
        "run_length": np.full(count, options.run_length),
        "period": _nonzero(f.period),
        "n": f.n,
        "n_missing": f.n_missing,
        "lag1_autocorrelation": f.lag1,
        "null_source": f.source,
        "null_permutations": _nonzero(f.permutations),
        "null_standard_error": _finite(f.standard_error),
        "null_p_is_bound": f.p_is_bound,
        "null_ties": f.ties,
        "slope_estimate": _finite(f.slope),
        "slope_low": _finite(f.slope_low),
        "slope_high": _finite(f.slope_high),
        "slope_intercept": _finite(f.intercept),
        "slope_per": _unless(no_slope, f.per),
        "slope_approximate": _unless(no_slope, f.approximate),
        "mann_kendall_s": _whole(f.s),
        "mann_kendall_variance": f.variance,
        "mann_kendall_z": f.z,
        "mann_kendall_p_value": f.textbook_p,
        "mann_kendall_tau_a": f.tau_a,
        "mann_kendall_tau_b": _finite(f.tau_b),
        "warnings": codes if isinstance(codes, np.ndarray) else _texts(codes),
        "summary": _texts(summaries),
    }


def _newer(
    f: Findings, options: Options, comparisons: list[dict[str, Comparison]]
) -> dict[str, Any]:
    columns = {
        "slope_intercept_joint": _finite(f.intercept_joint),
        "slope_scale": _unless(np.isnan(f.slope), np.full(len(f.n), options.scale, object)),
        "slope_percent": _finite(f.percent),
        "slope_half_life": _finite(f.half_life),
        "homogeneity_chi_square": _finite(f.chi_square),
        "homogeneity_df": _whole(f.df),
        "homogeneity_p_value": _finite(f.homogeneity_p),
    }
    for name in _COMPARISONS if options.compare else ():
        for part in ("z", "p_value", "variance"):
            numbers = np.array([getattr(one.get(name), part, None) for one in comparisons], float)
            columns[f"{name.replace('-', '_')}_{part}"] = _finite(numbers)
    return columns


def _texts(items: Any) -> Any:
    return np.fromiter(items, object, len(items))


def _unless(absent: Any, column: Any) -> Any:
    return np.ma.MaskedArray(np.ma.getdata(column), np.ma.getmaskarray(column) | absent)


def _finite(column: Any) -> Any:
    return _unless(~np.isfinite(column), column)


def _nonzero(column: Any) -> Any:
    return _unless(column == 0, column)


def _whole(column: Any) -> Any:
    return _unless(np.isnan(column), np.nan_to_num(column).astype(np.int64))
