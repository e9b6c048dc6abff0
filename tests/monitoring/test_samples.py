"""What a report says of the samples, when what it tests is made from them."""

import pytest
from monitoring_files import rows_of

from monotrend.reports.monitoring.formats import ReportJob

DATES = [f"{year}-{month:02}-08" for year in range(2019, 2025) for month in (2, 5, 8, 11)]
SPIKE = [*(2 + place * 7 % 11 / 10 for place in range(23)), 48]


def report_of(values, format="csv", **options):
    rows = (f"{date},{value}" for date, value in zip(DATES, values, strict=True))
    data = "\n".join(["date,benzene", *rows]).encode()
    return ReportJob(data, {"standard": "benzene=5", **options}, format).run()


@pytest.mark.parametrize(
    ("options", "n"),
    [
        ({"aggregate": "year:median"}, 6),
        ({"aggregate": "water-year:min", "min_coverage": 1}, 5),
        ({"rolling": 20}, 5),
    ],
)
def test_a_summary_never_hides_a_sample_above_the_standard(options, n):
    (row,) = rows_of(report_of(SPIKE, **options))
    assert (int(row["n"]), row["above_standard"].lower()) == (n, "true")
    assert (row["first"], row["last"]) == (DATES[0], DATES[-1])
    assert [float(row[name]) for name in ("minimum", "maximum", "latest")] == [2, 48, 48]


def test_the_page_counts_samples_and_says_what_was_tested():
    page = report_of(SPIKE, "html", aggregate="year:median").decode()
    assert "24 samples, 2019-02-08 to 2024-11-08" in page
    assert "The latest sample is above the standard in 1 of the 1" in page
    assert "The tests and figures are of each year&#39;s median." in page


def test_a_latest_sample_that_was_left_out_is_not_called_the_latest():
    page = report_of(SPIKE, "html", months="1-6", aggregate="year").decode()
    assert "12 samples, 2019-02-08 to 2024-05-08" in page
    assert "The latest of the chosen samples is above the standard in 0 of the 1" in page


def test_a_detection_that_medians_hide_is_not_called_never_detected():
    (row,) = rows_of(report_of([*["<1"] * 23, 48], aggregate="year:min"))
    assert row["notes"].startswith("It was detected, but")
    assert (float(row["maximum"]), row["class"]) == (48, "")


def test_advice_on_flags_is_kept_from_the_reports_reader():
    with_a_gap = report_of([*SPIKE[:21], "", "", ""], aggregate="year:median")
    (row,) = rows_of(with_a_gap)
    assert "which can bias the median: 2024." in row["notes"]
    assert "--" not in row["notes"]
