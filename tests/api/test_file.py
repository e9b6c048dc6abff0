import io

import pytest
from small_files import DATES, FLOWS, yearly

import monotrend
from monotrend import limits
from monotrend.reading import read_bounded


@pytest.fixture
def analysed(tmp_path):
    def run(text, **options):
        path = tmp_path / "data.txt"
        path.write_text(text)
        return monotrend.trend_test_file(path, **options)

    return run


def test_a_file_gives_the_result_of_its_values_and_times(analysed):
    text = "date,flow\n" + "".join(f"{d},{v}\n" for d, v in zip(DATES, FLOWS, strict=True))
    options = {"alternative": "increasing", "per": "day", "alpha": 0.1}
    expected = monotrend.trend_test(FLOWS, DATES, **options)
    assert analysed(text, **options).to_dict() == expected.to_dict()


def test_non_detects_reach_the_test(analysed):
    expected = monotrend.trend_test(
        [2, 1, 3, 5, 4, 7], range(2001, 2007), censored=[True, *[False] * 5]
    )
    result = analysed(yearly("<2", 1, 3, 5, 4, 7))
    assert (result.statistic, result.warnings) == (expected.statistic, expected.warnings)


@pytest.mark.parametrize(("first", "unit"), [(2001, "year"), (10, "unit of time")])
def test_the_summary_calls_the_unit_a_year_where_the_times_are_years(analysed, first, unit):
    result = analysed("time,flow\n" + "".join(f"{t},{v}\n" for t, v in enumerate(FLOWS, first)))
    assert f"per {unit} " in result.summary
    assert result.slope.per == "unit"


def test_the_readers_warnings_are_in_the_result(analysed):
    result = analysed(yearly(2, "dry", 3, 5, 4, 7))
    assert (result.n, result.n_missing, result.warnings[0].code) == (5, 1, "missing_markers")


def test_one_short_series_does_not_fail_a_batch(analysed):
    rows = [f"A,{2001 + k},{v}" for k, v in enumerate([*FLOWS, "NA"])] + ["B,2001,4.5"]
    batch = analysed("\n".join(["well,year,level", *rows]), by="well", adjust="holm")
    tested, failed = batch.results
    assert (batch.adjust, tested.id, tested.warnings[0].code) == ("holm", "A", "missing_markers")
    assert tested.statistic == monotrend.trend_test(FLOWS).statistic
    assert (failed.id, failed.error.code) == ("B", "too_few_values")


def test_too_few_values_are_explained_by_what_was_left_out(analysed):
    with pytest.raises(monotrend.InputError, match="'dry' \\(2\\)"):
        analysed(yearly(2, "dry", "dry", 5))


def test_a_dry_column_says_so_and_does_not_fail_the_others(analysed):
    batch = analysed(yearly(*(f"{v},Dry" for v in FLOWS), header="year,MW1,MW2"), value="MW1,MW2")
    tested, failed = batch.results
    assert (tested.id, tested.statistic) == ("MW1", monotrend.trend_test(FLOWS).statistic)
    assert (failed.id, failed.error.code) == ("MW2", "too_few_values")
    assert "'Dry' (8)" in failed.error.message


def test_an_endless_stream_is_read_only_just_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    assert len(read_bounded(io.BytesIO(bytes(1000)))) == 11


@pytest.mark.parametrize("first_years", [(2001, 2001, 2001), (2001, 1990, 2001)])
def test_series_with_the_same_times_or_other_ones_each_get_their_own_answer(analysed, first_years):
    sites = {
        site: ([value * (place - 0.5) for value in FLOWS], range(first, first + len(FLOWS)))
        for place, (site, first) in enumerate(zip("abc", first_years, strict=True))
    }
    rows = (f"{s},{t},{v}\n" for s, one in sites.items() for v, t in zip(*one, strict=True))
    batch = analysed("site,year,flow\n" + "".join(rows), by="site")
    for site, one in sites.items():
        alone = monotrend.trend_test(*one)
        assert batch[site].p_value == alone.p_value
        assert batch[site].slope.intercept == pytest.approx(alone.slope.intercept)
