"""A batch as a collection, and results in a notebook."""

from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from trend_cases import QUICK, rising

from monotrend import trend_test, trend_test_many, trend_test_regional

HOSTILE = '<img src=x onerror="alert(1)">&amp;'


class Page(HTMLParser):
    def __init__(self, thing):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(thing._repr_html_())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_a_batch_has_a_length_iterates_in_order_and_is_indexed_by_id():
    batch = trend_test_many({"b": rising(12), 0: [1], "a": rising(12, 1)}, **QUICK)
    assert len(batch) == 3
    assert [result.id for result in batch] == ["b", 0, "a"]
    assert (batch["a"], batch[0].error.code) == (batch.results[2], "too_few_values")
    assert ("a" in batch, "c" in batch) == (True, False)
    with pytest.raises(KeyError, match="No series has the id 1"):
        batch[1]


def test_an_id_that_two_series_share_gives_neither():
    batch = trend_test_many(pd.DataFrame(rising(24).reshape(12, 2), columns=["a", "a"]), **QUICK)
    with pytest.raises(KeyError, match="Several"):
        batch["a"]


def test_changing_an_array_does_not_change_a_result():
    batch = trend_test_many([rising(12)], **QUICK)
    batch.p_values[:] = batch.slopes[:] = 7
    assert (batch[0].p_value, batch[0].slope) == (
        (alone := trend_test(rising(12), **QUICK)).p_value,
        alone.slope,
    )


def test_an_items_summary_states_the_adjusted_verdict():
    batch = trend_test_many([[1, 2, 3, 4, 5], *[[2, 5, 1, 4, 3]] * 9], method="classical")
    assert (batch[0].trend, batch[0].trend_adjusted) == ("increasing", "none")
    assert batch[0].summary.startswith("No trend detected (p = 0.017, adjusted p = 0.17; classical")


def test_a_result_is_shown_as_a_table_with_its_summary_and_warnings():
    result = trend_test([1, 2, 3, 4])
    page = Page(result)
    assert "table" in page.tags
    assert result.summary in page.texts
    assert all(f" {warning.message}" in page.texts for warning in result.warnings)


def test_users_text_stays_text_in_a_notebook():
    series = {HOSTILE: rising(12), "b": rising(12, 1)}
    batch = trend_test_many(series | {"c": [HOSTILE] * 3}, **QUICK)
    for thing in (batch, batch[HOSTILE], trend_test_regional(series, **QUICK)):
        page = Page(thing)
        assert "img" not in page.tags
        assert any(HOSTILE in text for text in page.texts)


def test_a_long_batch_shows_its_two_ends():
    page = Page(trend_test_many(np.tile(rising(9), (500, 1)), slope=False, **QUICK))
    assert page.tags.count("tr") == 32
    assert {"0", "499"} <= {*page.texts}
    assert "250" not in page.texts
