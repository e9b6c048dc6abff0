"""A batch is its series run alone, with adjusted verdicts."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import false_discovery_control
from trend_cases import (
    FLOAT_DTYPES,
    INTEGER_DTYPES,
    QUICK,
    every_test,
    noise,
    quick,
    refused,
    rising,
    tied_series,
    without_tables,
)

from monotrend import InputError, null_distribution, trend_test_many
from monotrend.engine.batch import BatchAnalysis
from monotrend.options import check_options
from monotrend.series.collection import entries_of

ROWS = np.array([rising(24, seed, rise=seed - 3) for seed in range(7)])
QUARTERS = pd.date_range("2001", periods=24, freq="QS")
OWN_FIELDS = ("id", "p_adjusted", "trend_adjusted")


def many(series, times=None, **options):
    return trend_test_many(series, times, **(QUICK | options))


def answers(batch):
    plain = batch.to_dict()["results"]
    return [comparable(one) for one in plain]


def comparable(plain):
    """A batch's summary differs from that of a series alone in its first sentence only."""
    kept = {name: plain[name] for name in plain if name not in OWN_FIELDS}
    return kept | {"summary": plain.get("summary", "").partition(";")[2]}


def alone(values, times=None, **options):
    try:
        return comparable(quick(values, times, **options).to_dict())
    except InputError as error:
        return comparable({"error": {"code": error.code, "message": str(error)}})


@every_test
@settings(max_examples=12)
@given(series=st.lists(tied_series(2, 12), min_size=1, max_size=8))
def test_a_ragged_batch_equals_its_series_run_alone(options, series):
    options = options | {"source": "auto"}
    assert answers(many(series, **options)) == [alone(x, **options) for x in series]


@every_test
@pytest.mark.parametrize(
    "times",
    [None, QUARTERS[::-1], np.arange(24) * 7 % 24, np.arange(24) // 2, [None, *range(23)]],
    ids=["steps", "newest first", "shuffled", "repeated", "one missing"],
)
def test_the_rows_of_an_array_equal_their_series_run_alone(options, times):
    rows = np.vstack([ROWS, ROWS[:3].round(), np.ones(24)])
    rows[1, [0, 5]], rows[2, 3], rows[4] = np.nan, np.inf, np.nan
    assert answers(many(rows, times, **options)) == [alone(x, times, **options) for x in rows]


@pytest.mark.parametrize("alternative", ["two-sided", "increasing", "decreasing"])
@pytest.mark.parametrize(
    "options", [{}, {"method": "classical"}, {"order": 2}, {"source": "live", "permutations": 99}]
)
def test_series_that_outnumber_a_nulls_steps_each_get_their_own_p(options, alternative):
    rows = noise(5_000 * 20).reshape(-1, 20) + np.outer(np.linspace(-0.3, 0.3, 5_000), range(20))
    batch = trend_test_many(rows, alternative=alternative, slope=False, **options)
    null = null_distribution(20, **options)
    assert batch.p_values.tolist() == [null.p_value(t, alternative) for t in batch.statistics]


@pytest.mark.parametrize("alternative", ["two-sided", "decreasing"])
@pytest.mark.parametrize("method", ["robust", "classical"])
def test_rows_of_counts_with_many_patterns_of_ties_equal_their_series_alone(method, alternative):
    random = np.random.default_rng(0)
    rows = random.poisson(np.outer(random.choice([0.1, 1, 9], 90), np.linspace(2, 1, 24))) * 1.0
    rows[::3, 5], rows[1], rows[2] = np.nan, 0, noise(24)
    options = {"method": method, "alternative": alternative, "source": "auto"}
    assert answers(many(rows, **options)) == [alone(x, **options) for x in rows]


@pytest.mark.parametrize("method", ["robust", "classical"])
@pytest.mark.parametrize("period", [None, 4])
def test_rows_tested_side_by_side_equal_their_series_alone_with_ties_and_gaps(period, method):
    random, times = np.random.default_rng(1), pd.date_range("2001", periods=40, freq="QS")
    rows = random.normal(size=(96, 40)) + np.outer(random.normal(0, 0.03, 96), range(40))
    rows[::4] += np.tile([3, 0, -3, 0], 10)
    rows[::3], rows[1::3] = rows[::3].round(), rows[1::3].round(1)
    rows[np.arange(24), random.integers(40, size=24)] = np.nan  # each has a gap of its own
    rows[24:48, 0] = rows[24:48, 17] = np.nan
    options = {"method": method, "period": period, "source": "auto", "seed": 3}
    assert answers(many(rows, times, **options)) == [alone(x, times, **options) for x in rows]


def test_a_batch_of_many_chunks_keeps_each_answer_in_its_place():
    rows = np.random.default_rng(0).normal(size=(9_000, 50))
    rows[::7, 3] = np.nan
    batch = many(rows, slope=False)
    for place in range(0, 9_000, 313):
        result = quick(rows[place], slope=False)
        assert (batch.results[place].id, batch.results[place].p_value) == (place, result.p_value)
        assert batch.statistics[place] == pytest.approx(result.statistic, rel=1e-12)


@pytest.mark.parametrize("dtype", [*INTEGER_DTYPES, *FLOAT_DTYPES])
def test_a_masked_array_of_any_dtype_equals_its_rows(dtype):
    top = np.iinfo(dtype).max if dtype in INTEGER_DTYPES else 100
    rows = np.ma.array(np.array(top, dtype) - np.abs(ROWS * 9).astype(dtype), mask=ROWS > 3)
    assert answers(many(rows)) == [alone(row) for row in rows]


def test_a_dataframes_columns_are_the_series_and_its_index_their_times():
    frame = pd.DataFrame(ROWS.T, QUARTERS[::-1], columns=list("gfedcba"))
    mixed = frame.assign(count=pd.array([None, *range(23)], "Int64"), note="dry")
    for table in (frame, mixed):
        batch = many(table)
        assert [result.id for result in batch.results] == list(table)
        assert answers(batch) == [alone(table[name]) for name in table]


def test_censored_takes_the_form_of_the_series():
    flags = np.sort(ROWS)[:, [2]] == ROWS
    expected = [alone(x, censored=marks) for x, marks in zip(ROWS, flags, strict=True)]
    twins = list("aabbccd")
    for series, censored in (
        (ROWS, flags),
        (dict(enumerate(ROWS)), dict(reversed(list(enumerate(flags))))),
        (pd.DataFrame(ROWS.T), pd.DataFrame(flags.T).iloc[:, ::-1]),
        (pd.DataFrame(ROWS.T, columns=twins), pd.DataFrame(flags.T, columns=twins)),
    ):
        assert answers(many(series, censored=censored)) == expected


def test_a_bad_series_gets_an_error_and_leaves_the_others_as_they_were():
    good = dict(zip("abc", ROWS, strict=False))
    bad = {
        "empty": ([], "too_few_values"),
        "nothing": (None, "invalid_values"),
        "text": (["a", "b", "c"], "invalid_values"),
        "infinite": ([1, 2, np.inf], "infinite_value"),
        "steep": (pd.Series(np.arange(9) * 1e300, np.arange(9) * 1e-20), "slope_overflow"),
    }
    batch = many({id: values for id, (values, _) in bad.items()} | good)
    failures = [(result.id, result.error.code) for result in batch.results[:5]]
    assert failures == [(id, code) for id, (_, code) in bad.items()]
    assert batch.results[5:] == many(good).results
    assert all(result.error is None for result in batch.results[5:])
    assert np.isnan([batch.statistics[:5], batch.p_values[:5], batch.p_adjusted[:5]]).all()
    assert batch.trends_adjusted[:5] == ["error"] * 5
    slopes = [np.nan] * 5 + [result.slope.estimate for result in batch.results[5:]]
    np.testing.assert_array_equal(batch.slopes, slopes)


def test_verdicts_are_adjusted_by_benjamini_and_hochberg_unless_told_otherwise():
    rows = np.array([rising(30, seed, rise=(seed % 7 - 3) / 2) for seed in range(60)])
    batch = many(rows, permutations=9_999)
    expected = false_discovery_control([result.p_value for result in batch.results])
    assert [result.p_adjusted for result in batch.results] == pytest.approx(expected)
    trends = [result.trend for result in batch.results]
    verdicts = [result.trend_adjusted for result in batch.results]
    assert verdicts == np.where(expected <= 0.05, trends, "none").tolist() != trends
    assert many(rows, permutations=9_999, adjust="none").trends_adjusted == trends
    for rule in ("by", "holm"):
        assert many(rows, permutations=9_999, adjust=rule).p_adjusted.sum() > expected.sum()


def test_series_with_one_null_compute_it_once():
    nulls = without_tables()
    entries = entries_of([*ROWS, *ROWS[:, :20], ROWS[0].round(), ROWS[0].round()[::-1]], None, None)
    batch = BatchAnalysis(entries, check_options(QUICK), "bh", nulls)
    assert len(batch.pending) == 3
    batch.run()
    assert (nulls.misses, batch.pending) == (3, ())


def test_a_pattern_of_ties_is_sampled_once_for_all_rows_and_all_batches():
    nulls, random = without_tables(), np.random.default_rng(0)
    patterns = np.repeat([np.arange(24) // 12, np.arange(24) // 8, np.arange(24) // 20], 20, axis=0)
    for scale in (1, 7):
        entries = entries_of(scale * random.permuted(patterns, axis=1), None, None)
        BatchAnalysis(entries, check_options(QUICK | {"interval": False}), "bh", nulls).run()
        assert nulls.misses == 3


def test_results_do_not_follow_later_changes_to_the_input():
    rows, times = ROWS.copy(), np.arange(24.0)
    batches = many(rows, times), many(list(rows), times)
    rows[:], times[:] = -9_999, 0
    assert answers(batches[0]) == answers(batches[1]) == answers(many(ROWS, range(24)))


def test_the_frame_has_a_row_for_each_series_and_always_the_same_columns():
    batch = many({"bad": [1], "good": ROWS[6], "flat": [2, 2, 2]})
    frame, good = batch.to_frame().set_index("id"), batch.results[1]
    assert frame.index.tolist() == ["bad", "good", "flat"]
    columns = ["p_adjusted", "slope_low", "mann_kendall_s", "null_source"]
    expected = [good.p_adjusted, good.slope.low, good.mann_kendall.s, "live"]
    assert frame.loc["good", columns].tolist() == expected
    assert frame.error_code.fillna("").tolist() == ["too_few_values", "", ""]
    assert frame.warnings["flat"] == "constant_series"
    assert frame.loc["bad"].count() == 2
    for other in (many({"bad": [1]}), many(ROWS, slope=False)):
        assert list(other.to_frame()) == ["id", *frame]


def test_a_batch_prints_its_counts_and_survives_json_and_pickling():
    batch = many({np.int64(1): range(20), 2: range(20, 0, -1), 3: [5, 5, 5], 4: []})
    assert repr(batch) == (
        "4 series (Benjamini-Hochberg adjustment): 1 increasing, 1 decreasing, 1 with no trend "
        "detected, 1 not tested."
    )
    assert repr(batch.results[0]).startswith("Series 1 (adjusted p = 0.0075, trend increasing)")
    plain = batch.to_dict()
    assert json.loads(json.dumps(plain, allow_nan=False)) == plain
    assert pickle.loads(pickle.dumps(batch)).to_dict() == plain


@pytest.mark.parametrize(
    ("arguments", "code", "naming"),
    [
        ({"series": {}}, "invalid_series", "no series"),
        ({"series": [1, 2, 3]}, "invalid_series", "use trend_test"),
        ({"series": pd.Series(ROWS[0])}, "invalid_series", "use trend_test"),
        ({"series": np.zeros((2, 3, 4))}, "invalid_series", r"\(2, 3, 4\).*reshape"),
        ({"series": np.broadcast_to(0, (100_001, 3))}, "too_many_series", "100,000. Split"),
        ({"series": np.broadcast_to(0, (11, 10**6))}, "too_many_values", "10,000,000. Split"),
        ({"series": [range(10**6)] * 11}, "too_many_values", "10,000,000. Split"),
        ({"adjust": "bonferroni"}, "invalid_adjust", "'holm'"),
        ({"alpha": 5}, "invalid_alpha", "below 1"),
        ({"order": 2, "run_length": 4}, "invalid_run_length", "at most 3"),
        ({"times": ["soon"] * 24}, "invalid_times", "'soon'"),
        ({"times": ROWS}, "invalid_times", "mapping of id to times"),
        ({"times": {"stray": range(24)}}, "invalid_times", "'stray'"),
        ({"censored": ROWS[:2] > 0}, "length_mismatch", "7 series"),
    ],
)
def test_a_fault_of_the_whole_batch_is_refused(arguments, code, naming):
    with refused(code, naming):
        many(**({"series": ROWS} | arguments))
