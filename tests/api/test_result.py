"""A result's shape is public."""

import json
import pickle
from dataclasses import FrozenInstanceError

import pytest
from trend_cases import every_test, quick, rising

PARTS = {
    "null": "source permutations standard_error p_is_bound ties",
    "slope": "estimate low high intercept per approximate intercept_joint scale percent half_life",
    "mann_kendall": "s variance z p_value tau_a tau_b",
}
FIELDS = (
    "trend p_value statistic test method alternative alpha bandwidth order run_length period n "
    "n_missing lag1_autocorrelation null slope mann_kendall warnings summary groups homogeneity "
    "comparisons"
)
X = [*rising(23).round(1), -9_999]


@every_test
def test_the_dictionary_has_the_attributes_as_plain_json_values(options):
    result = quick(X, **options)
    plain = result.to_dict()
    assert repr(json.loads(json.dumps(plain, allow_nan=False))) == repr(plain)
    assert list(plain) == FIELDS.split()
    for part, names in PARTS.items():
        assert plain.pop(part) == {n: getattr(getattr(result, part), n) for n in names.split()}
    assert plain.pop("warnings") == [
        {"code": w.code, "message": w.message} for w in result.warnings
    ]
    assert plain.pop("groups") == (result.groups and list(map(vars, result.groups)))
    assert plain.pop("homogeneity") == (result.homogeneity and vars(result.homogeneity))
    assert plain == {name: getattr(result, name) for name in plain}


def test_a_result_is_frozen_and_its_dictionary_is_a_copy():
    result = quick(X)
    for holder, name in ((result, "p_value"), (result.slope, "low"), (result.null, "source")):
        with pytest.raises(FrozenInstanceError):
            setattr(holder, name, 0)
    plain = result.to_dict()
    for part in (*map(plain.get, PARTS), plain["warnings"][0], plain):
        part.clear()
    assert result.to_dict() == quick(X).to_dict()


def test_a_result_survives_pickling():
    result = quick(X, period=4)
    assert {pickle.loads(pickle.dumps(result))} == {result}
