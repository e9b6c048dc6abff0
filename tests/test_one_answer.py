"""One series gets one answer, in whatever form and row order it is given."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from fastapi.testclient import TestClient
from hypothesis import given, settings
from hypothesis import strategies as st
from trend_cases import QUICK

from monotrend import trend_test, trend_test_file, trend_test_many
from monotrend.service.app import create_app
from monotrend.service.settings import Settings


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app(Settings())) as client:
        yield client


@st.composite
def records(draw):
    """Monthly rows with gaps, ties and missing values, the same rows shuffled, and options."""
    n = draw(st.integers(30, 60))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    months = draw(st.sampled_from(["1890-03", "1968-11", "2001-01"]))
    months = np.datetime64(months) + np.sort(rng.choice(n + draw(st.integers(0, 9)), n, False))
    flow = 20 + rng.normal(size=n) + draw(st.sampled_from([-3, 0, 3])) * np.arange(n) / n
    flow = flow.round(draw(st.sampled_from([0, 1, 4])))
    flow[rng.choice(n, draw(st.integers(0, 3)), False)] = np.nan
    frame = pd.DataFrame({"date": months.astype("M8[us]"), "flow": flow})
    order = draw(st.sampled_from([np.arange(n), np.arange(n)[::-1], rng.permutation(n)]))
    options = {
        "method": draw(st.sampled_from(["robust", "classical"])),
        "period": draw(st.sampled_from([None, 12])),
    }
    return frame, frame.iloc[order], QUICK | options


def answer(result):
    fields = result if isinstance(result, dict) else result.to_dict()
    slope = fields["slope"]
    exact = *(fields[name] for name in ("trend", "n", "n_missing", "p_value")), slope["per"]
    rounded = fields["statistic"], slope["estimate"], slope["low"], slope["high"]
    return (*exact, fields["mann_kendall"]["s"]), np.array(rounded, float)


def as_lists(frame):
    values = [None if np.isnan(value) else value for value in frame.flow]
    return values, frame.date.dt.strftime("%Y-%m-%d").tolist()


def every_form(frame, options, client):
    values, dates = as_lists(frame)
    series = frame.set_index("date").flow
    array = xr.DataArray(series.rename_axis("time"))
    columns = {"date": frame.date.dt.date.tolist(), "flow": values}
    polars = pl.DataFrame(columns)
    alone = {
        "list": (values, dates),
        "pandas": (series,),
        "pandas columns": (frame.flow, frame.date),
        "years and months": (
            series.groupby([series.index.year, series.index.month], sort=False).max(),
        ),
        "polars": (polars["flow"], polars["date"]),
        "xarray": (array,),
        "cftime": (array.convert_calendar("proleptic_gregorian", use_cftime=True),),
    }
    for form, arguments in alone.items():
        yield form, trend_test(*arguments, **options)
    batches = {
        "mapping": ({"flow": values}, dates),
        "matrix": (series.to_numpy()[None], dates),
        "pandas frame": (frame,),
        "polars frame": (polars,),
        "arrow table": (pa.table(columns),),
        "labelled matrix": (array.expand_dims(site=["Aswan"], axis=1),),
    }
    for form, arguments in batches.items():
        (result,) = trend_test_many(*arguments, **options).results
        yield form, result
    text = frame.to_csv(index=False)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "flow.csv")).write_text(text)
        yield "file", trend_test_file(path, **options)
    body = {"values": values, "times": dates}
    yield "HTTP", client.post("/v1/trend", json=body | options).json()
    reply = client.post("/v1/trend/batch", json={"series": [body]} | options)
    yield "HTTP batch", reply.json()["results"][0]
    fields = {name: str(value) for name, value in options.items() if value is not None}
    reply = client.post("/v1/trend/file", files={"file": ("flow.csv", text)}, data=fields)
    yield "HTTP file", reply.json()


@settings(max_examples=15, derandomize=True, deadline=None)
@given(record=records())
def test_one_series_gets_one_answer_in_any_form_and_row_order(client, record):
    in_order, shuffled, options = record
    exact, rounded = answer(trend_test(*as_lists(in_order), **options))
    for form, result in every_form(shuffled, options, client):
        found = answer(result)
        assert found[0] == exact, form
        np.testing.assert_allclose(found[1], rounded, 1e-9, 1e-12, err_msg=form)
