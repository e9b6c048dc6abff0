"""`monotrend.report`: its table, its sources and its files."""

import re

import pandas as pd
import polars as pl
import pytest
from monitoring_files import BY, WELLS, file_of, rows_of, written

import monotrend
from monotrend import InputError, limits, progress

COLUMNS = """unit first last n non_detects minimum median maximum latest cov s confidence class
confidence_autocorrelation class_autocorrelation p_value p_adjusted slope slope_low slope_high
percent_per_year half_life_years notes scale per period limits standard above_standard"""


@pytest.fixture(scope="module")
def made():
    return monotrend.report(WELLS, **BY)


def test_the_csv_file_is_the_frame_with_its_columns_in_their_places(made, tmp_path):
    made.save(tmp_path / "r.CSV")
    frame = made.to_frame()
    assert list(frame) == ["well", "constituent", *COLUMNS.split()]
    assert (frame["first"].dtype.kind, frame.s.dtype.kind, frame.slope.dtype.kind) == tuple("Mif")
    read = pd.read_csv(tmp_path / "r.CSV").astype(frame.dtypes.to_dict())
    pd.testing.assert_frame_equal(read, frame)


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
def test_a_frame_gives_the_report_that_its_file_gives(made, read):
    pd.testing.assert_frame_equal(monotrend.report(read(WELLS), **BY).to_frame(), made.to_frame())


def test_the_frame_from_read_series_needs_no_options(made):
    tidy = monotrend.read_series(WELLS, **BY)
    pd.testing.assert_frame_equal(monotrend.report(tidy).to_frame(), made.to_frame())


def test_a_frames_digest_follows_its_values(tmp_path):
    def digest(values):
        monotrend.report(pd.DataFrame({"x": values}), tmp_path / "r.html")
        return re.search("[0-9a-f]{64}", (tmp_path / "r.html").read_text(encoding="utf-8"))[0]

    assert digest([1, 2, 4, 3]) == digest([1.0, 2, 4, 3]) != digest([1, 2, 4, 3.5])


def test_a_name_in_csv_cannot_run_as_a_formula():
    assert rows_of(written({"=1+1/lead": [1, 2, 4, 3]}, "csv"))[0]["well"] == "'=1+1"


def test_a_column_named_like_one_of_the_reports_is_kept_apart():
    frame = pd.DataFrame({"class": list("aaaabbbb"), "x": [1, 2, 3, 4, 4, 3, 2, 1]})
    found = monotrend.report(frame, by="class").to_frame()
    assert found[["class_", "class"]].values.tolist() == [["a", "increasing"], ["b", "decreasing"]]


@pytest.mark.parametrize("ending", ["html", "xlsx", "csv"])
def test_a_report_that_is_stopped_leaves_the_older_one_whole(made, tmp_path, ending):
    def stop(stage, done, total):
        if done == 9 and stage == ("Drawing figures" if ending == "html" else "Writing the table"):
            raise KeyboardInterrupt

    out = tmp_path / f"r.{ending}"
    out.write_text("older")
    with progress.watching(stop), pytest.raises(KeyboardInterrupt):
        made.save(out)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["older"]


def test_a_report_never_replaces_its_own_data(tmp_path):
    (data := tmp_path / "wells.csv").write_bytes(WELLS.read_bytes())
    with pytest.raises(InputError, match="its own data"):
        monotrend.report(data, data, **BY)
    with pytest.raises(InputError, match="its own data"):
        monotrend.report(data, **BY).save(data)
    assert data.read_bytes() == WELLS.read_bytes()


def test_too_many_figures_are_refused_before_any_test_but_a_table_is_not(tmp_path):
    count, stages = limits.MAX_REPORT_FIGURES + 1, set()
    (data := tmp_path / "many.csv").write_bytes(file_of({f"W{i}/x": [1, 2] for i in range(count)}))
    with (
        progress.watching(lambda stage, done, total: stages.add(stage)),
        pytest.raises(InputError, match="at most 2,000 series, and there are 2,001"),
    ):
        monotrend.report(data, tmp_path / "r.html", **BY)
    assert "Ranking series" not in stages
    assert len(monotrend.report(data, **BY).to_frame()) == count


@pytest.mark.parametrize("given", [{"method": "classical"}, {"order": 2}, {"compare": True}])
def test_an_option_that_would_choose_another_test_is_refused(given):
    with pytest.raises(InputError, match=f"Leave {next(iter(given))} out"):
        monotrend.report(WELLS, **BY, **given)
