"""The arguments of a batch are paired with its series."""

import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, quick, refused, rising

from monotrend import trend_test_many
from monotrend.series.collection import Matrix, entries_of

DATES = pd.date_range("2001", periods=24, freq="QS")[::-1]
FRAME = pd.DataFrame({"a": rising(24), "b": rising(24, 1)}, DATES)


def test_each_series_may_have_its_own_times():
    times = {"b": ["soon"] * 24, "a": range(24, 0, -1)}
    a, b = trend_test_many(FRAME, times, **QUICK).results
    assert (a.slope, b.error.code) == (quick(FRAME.a, times["a"]).slope, "invalid_times")


@pytest.mark.parametrize("series", [FRAME, dict(FRAME.items())], ids=["frame", "mapping"])
def test_a_series_that_the_times_omit_keeps_its_index_if_the_unit_is_the_same(series):
    assert (
        trend_test_many(series, {"a": DATES[::-1]}, **QUICK).results[1].slope
        == quick(FRAME.b).slope
    )
    assert (
        "another unit"
        in trend_test_many(series, {"a": range(24)}, **QUICK).results[1].error.message
    )


def test_slopes_do_not_mix_years_with_steps():
    batch = trend_test_many({id: x.values for id, x in FRAME.items()}, {"a": DATES}, **QUICK)
    assert np.isnan(batch.slopes).tolist() == [False, True]
    assert "none for 'b'" in batch.results[1].error.message


@pytest.mark.parametrize("series", [FRAME, dict(FRAME.items()), [FRAME.a, FRAME.b]])
def test_a_shared_argument_in_another_order_is_refused(series):
    other = FRAME.a.sort_index()
    with refused("invalid_times", "another order"):
        entries_of(series, other, None)
    with refused("invalid_covariate", "another order"):
        entries_of(series, None, None, other)


def test_an_argument_for_each_series_in_another_order_is_refused():
    resorted = FRAME.sort_index()
    with refused("invalid_times", "another order"):
        entries_of(FRAME, dict(resorted.items()), None)
    for series in (FRAME, dict(FRAME.items())):
        with refused("invalid_censored", "another order"):
            entries_of(series, None, resorted < 0)


def test_a_covariate_is_shared_or_takes_the_form_of_the_series():
    flow = -FRAME
    assert isinstance(entries_of(FRAME, None, None), Matrix)
    for shared in (flow.a, flow.a.tolist()):
        assert [list(e.covariate) for e in entries_of(FRAME, None, None, shared)] == [
            list(flow.a)
        ] * 2
    for each in (flow[["b", "a"]], dict(flow.items()), flow.values.T, flow.values.T.tolist()):
        found = [list(entry.covariate) for entry in entries_of(FRAME, None, None, each)]
        assert found == flow.values.T.tolist()
    with refused("invalid_covariate", "nothing for the series 'b'"):
        entries_of(FRAME, None, None, flow[["a"]])
