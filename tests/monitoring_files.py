"""Small monitoring files, and their reports."""

import csv
import io
from pathlib import Path

from monotrend.reports.monitoring.formats import ReportJob

WELLS = Path(__file__).parents[1] / "examples" / "wells.csv"
BY = {"by": "well,constituent"}


def file_of(series, units=None):
    """From values by "well/constituent", sampled each year from 2001."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["well", "constituent", "date", "result", "unit"])
    for name, values in series.items():
        key = name if isinstance(name, tuple) else name.split("/")
        unit = (units or {}).get(name, "ug/l")
        writer.writerows([*key, f"{2001 + i}-06-15", v, unit] for i, v in enumerate(values))
    return text.getvalue().encode()


def written(series, format, units=None, **options):
    return ReportJob(file_of(series, units), BY | options, format).run()


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode())))


def row_for(values, **options):
    (row,) = rows_of(written({"A/lead": values}, "csv", **options))
    return row
