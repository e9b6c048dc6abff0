"""A report's numbers, against enumeration and against the tests taken alone."""

from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest
from monitoring_files import BY, WELLS, file_of, row_for, rows_of, written
from scipy import stats

import monotrend
from monotrend import InputError, progress
from monotrend.null.catalog import Catalog
from monotrend.null.store import NullStore
from monotrend.reports.monitoring.formats import ReportJob


def sure_s(values):
    def is_above(a, b):
        limit = float(str(b).lstrip("<"))
        return not isinstance(a, str) and (a > limit or (a == limit and isinstance(b, str)))

    return sum(is_above(b, a) - is_above(a, b) for a, b in combinations(values, 2))


@pytest.mark.parametrize(
    ("values", "name"),
    [
        ([1, 2, 3, 4], "increasing"),
        ([9, 7, 8, 3, 4, 1], "decreasing"),
        ([2, 4, 3, 1], "stable"),
        ([3, 1, 4, 2], "stable"),
        ([1, 1, 1, 2, 2, 2], "probably increasing"),
        ([40, "<10", 6, "<5", 2, "<1"], "decreasing"),
        (["<10", "<10", 7, "<5", "<1", 3], "stable"),
        ([2, 90, "<1", 1, 3], "no trend"),
    ],
)
def test_the_confidence_is_the_share_of_orderings_that_fall_short_of_s(values, name):
    s, every = sure_s(values), np.array([sure_s(order) for order in permutations(values)])
    row = row_for(values)
    assert (int(row["s"]), row["class"]) == (s, name)
    assert float(row["confidence"]) == pytest.approx(np.mean(every < s if s > 0 else every > s))


@pytest.fixture(scope="module")
def wells():
    return monotrend.report(WELLS, **BY).to_frame().set_index(["well", "constituent"])


def test_each_row_agrees_with_the_tests_of_its_series_alone(wells):
    samples = monotrend.read_series(WELLS, **BY).groupby(["well", "constituent"])
    classed = wells.dropna(subset="class")
    assert (len(classed), set(classed.scale), classed.period.max()) == (13, {"log", "linear"}, 4)
    for key, row in classed.iterrows():
        one = samples.get_group(key)
        given = {"censored": one.censored, "non_detects": "pairwise", "period": "auto"}
        robust = monotrend.trend_test(one.value, one.time, scale=row.scale, **given)
        given["alternative"] = "increasing" if row.s > 0 else "decreasing"
        usual, allowing = (
            1 - monotrend.trend_test(one.value, one.time, method=method, **given).p_value
            for method in ("classical", "robust")
        )
        assert (row.confidence, row.confidence_autocorrelation) == (usual, min(usual, allowing))
        assert (row.s, row.p_value) == (robust.mann_kendall.s, robust.p_value)
        assert (row.slope, row.slope_high) == (robust.slope.estimate, robust.slope.high)
        assert row.percent_per_year == pytest.approx(robust.slope.percent)
        assert (row.scale == "log") == (one.value.max() > 10 * one.value.min())


def test_only_the_series_that_are_classed_count_in_the_adjustment(wells):
    classed = wells.dropna(subset="class")
    assert wells.p_adjusted.count() == len(classed) < len(wells)
    assert classed.p_adjusted.tolist() == pytest.approx(
        stats.false_discovery_control(classed.p_value)
    )


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([3, 2, 1], "It has 3 values, and a class needs 4."),
        (["<5", "<4", "<3", "<2", "<1"], "It was never detected."),
        (["", ""], "It has 0 values, and a class needs 4."),
    ],
)
def test_a_series_without_a_class_says_why(values, reason):
    row, _ = rows_of(written({"A/lead": values, "B/lead": [1, 2, 4, 3]}, "csv"))
    assert row["notes"].startswith(reason)
    assert row["class"] == row["class_autocorrelation"] == row["p_value"] == row["slope"] == ""


def test_samples_of_one_day_count_once_but_hide_no_high_result():
    data = file_of({"A/lead": [5, 4, 3, 2]}) + b"A,lead,2004-06-15,90,ug/l\n"
    options = BY | {"repeats": "merge", "standard": "lead=50"}
    (row,) = rows_of(ReportJob(data, options, "csv").run())
    assert [row[name] for name in ("n", "maximum", "latest")] == ["4", "90.0", "90.0"]
    assert row["above_standard"] == "true"
    (row,) = rows_of(ReportJob(data.replace(b"2001", b"2002"), options, "csv").run())
    assert (row["class"], row["notes"][:15]) == ("", "It has 3 values")


def test_a_limit_is_marked_as_one_and_is_never_the_maximum_of_detections():
    row = row_for(["<100", 8, 6, 7, "<1"])
    assert [row[name] for name in ("minimum", "maximum", "latest")] == ["1.0", "8.0", "1.0"]
    assert row["limits"] == "minimum< median< latest<"


@pytest.mark.parametrize("per", ["year", "decade", "day"])
def test_a_yearly_halving_is_a_half_life_of_one_year_in_any_unit(per):
    row = row_for([2.0**-i for i in range(12)], per=per)
    assert (row["scale"], row["per"]) == ("log", per)
    assert float(row["percent_per_year"]) == pytest.approx(-50, rel=1e-3)
    assert float(row["half_life_years"]) == pytest.approx(1, rel=1e-3)


def test_a_series_without_times_has_no_figures_a_year():
    (row,) = monotrend.report(pd.DataFrame({"x": [900, 70, 9, 5, 1]})).to_frame().itertuples()
    assert (row.per, row.first, row.last) == ("step", 1, 5)
    assert np.isnan([row.percent_per_year, row.half_life_years]).all()


def test_a_confidence_within_its_sampling_error_of_an_edge_is_noted():
    values = [2, 5, 1, 5, 3, 9, 2, 4, 8, 7, 4, 6]
    assert "more shuffles" in row_for(values, source="live", permutations=99)["notes"]
    assert "more shuffles" not in row_for(range(1, 13))["notes"]


def test_wells_are_in_natural_order():
    series = {f"{well}/lead": [1, 2, 4, 3] for well in ("MW-10", "mw-9", "B", "MW-1")}
    wells = [row["well"] for row in rows_of(written(series, "csv"))]
    assert wells == ["B", "MW-1", "mw-9", "MW-10"]


@pytest.mark.parametrize("period", [None, "none"])
def test_the_seasonal_test_can_be_turned_off(period):
    frame = monotrend.report(WELLS, **BY, where="constituent=nitrate", period=period).to_frame()
    assert frame.period.isna().all()
    assert frame.notes.str.contains("follow a cycle").sum() == 1


def test_an_option_that_suits_no_series_is_an_error_and_not_an_empty_report():
    with pytest.raises(InputError, match=r"In 'A / lead': No table can serve"):
        row_for([1, 1, 2, 2, 3], source="table")


def test_a_job_knows_its_nulls_beforehand_and_reports_its_progress():
    store, stages = NullStore(Catalog([])), set()
    job = ReportJob(file_of({"A/lead": [1, 1, 5, 2, 3, 8, 9, 7, 12]}), BY, nulls=store)
    before = job.seconds
    for request in job.pending:
        store.get(request)
    misses = store.misses
    with progress.watching(lambda stage, done, total: stages.add(stage)):
        job.run()
    assert store.misses == misses > 0
    assert 0 < job.seconds < before
    assert {"Testing series", "Drawing figures"} <= stages


def test_the_shuffling_of_each_series_does_not_send_the_progress_bar_back():
    series, calls = {f"W{i}/lead": [1] * i + [5, 2, 3, 8, 9, 7, 12] for i in (2, 3, 4)}, []
    job = ReportJob(file_of(series), BY, nulls=NullStore(Catalog([])))
    with progress.watching(lambda *call: calls.append(call)):
        job.analysis.run()
    assert list(dict.fromkeys(calls)) == [("Testing series", done, 3) for done in range(3)]
    assert len(calls) > 3  # so the work can still be stopped within a series
