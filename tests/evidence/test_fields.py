import numpy as np
import pytest

from benchmarks.evidence import fields
from benchmarks.evidence.studies import results


def test_a_field_has_the_stated_correlations_in_time_and_space():
    values = fields.field(np.random.default_rng(0), fields.Cell(0.6, 2, 1_000))
    values /= values.std()
    assert np.mean(values[..., 1:] * values[..., :-1]) == pytest.approx(0.6, abs=0.02)
    assert np.mean(values * np.roll(values, 2, 0)) == pytest.approx(1 / np.e, abs=0.02)


def test_fields_run_again_give_their_saved_rates():
    cell, count = fields.Cell(0.6, 8, 40), 100
    saved = results("fields").set_index([*cell._fields, "method"]).rate
    for row in fields.discover(cell, count):
        rate = saved[*cell, row["method"]]
        assert abs(row["rate"] - rate) <= 4 * np.sqrt(rate * (1 - rate) / count)
