"""Every option has its effect in every method, or is refused."""

import inspect

import numpy as np
import pytest
from trend_cases import QUICK, analysis, every_test, label, quick, refused, rising, without_tables

from monotrend import InputError, null_distribution, trend_test, trend_test_many
from monotrend.options import NULL_OPTIONS, OPTIONS, check_options

X = rising(48, rise=0.6) + 9
DAYS = np.datetime64("2001-01-01") + np.arange(48)

# For each option: a value that is not the default, and the field that it must move.
CHANGES = {
    "alternative": ("decreasing", "p_value"),
    "alpha": (0.999, "trend"),
    "order": (5, "statistic"),
    "run_length": (4, "statistic"),
    "period": (6, "statistic"),
    "bandwidth": (9, "statistic"),
    "slope": (False, "slope"),
    "per": ("day", "slope"),
    "interval": (False, "slope"),
    "scale": ("log", "slope"),
    "compare": (True, "comparisons"),
    "permutations": (500, "p_value"),
    "censored": (np.median(X) > X, "statistic"),
}


def has_no_meaning(options):
    return (
        ("period" in options and ("order" in options or options["method"] == "romano-tirlea"))
        or ("run_length" in options and "order" not in options)
        or ("bandwidth" in options and options["method"] == "classical")
    )


def test_no_option_is_left_out_of_these_tests():
    assert CHANGES.keys() | {"method", "source", "seed", "non_detects"} == OPTIONS.keys() | {
        "censored"
    }


@every_test
@pytest.mark.parametrize("name", CHANGES)
def test_an_option_has_its_effect_or_is_refused(options, name):
    value, field = CHANGES[name]
    options = options | {"permutations": 2_000, "alpha": 0.0001}
    changed = options | {name: value}
    if has_no_meaning(changed):
        with refused("conflicting_options"):
            quick(X, DAYS, **changed)
        with refused("conflicting_options"):
            trend_test_many([X], DAYS, **changed)
        return
    if name == "interval" and "order" in options:  # the local test has none to leave out
        assert quick(X, DAYS, **changed) == quick(X, DAYS, **options)
        return
    if name == "interval":  # at so small an alpha it is open anyway
        options["alpha"] = changed["alpha"] = 0.05
    result = quick(X, DAYS, **changed)
    assert getattr(result, field) != getattr(quick(X, DAYS, **options), field)
    if name in ("alternative", "alpha", "order", "run_length", "period", "bandwidth"):
        assert getattr(result, name) == value


@every_test
def test_seeds_choose_streams(options):
    p_values = [quick(X, seed=seed, permutations=2_000, **options).p_value for seed in range(6)]
    assert len(set(p_values)) > 1


@every_test
def test_the_method_and_the_source_have_their_effect(options):
    other = options | {"method": "classical" if options["method"] == "robust" else "robust"}
    result = quick(X, **options)
    assert (result.method, result.null.source) == (options["method"], "live")
    assert result.statistic != quick(X, **other).statistic
    with refused("no_table"):
        analysis(X, nulls=without_tables(), source="table", **options)


@pytest.mark.parametrize(
    ("function", "names"), [(trend_test, OPTIONS), (null_distribution, NULL_OPTIONS)]
)
def test_signatures_have_the_declared_options_by_keyword_only(function, names):
    parameters = inspect.signature(function).parameters.values()
    defaults = {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}
    for data in ("censored", "covariate", "test"):
        defaults.pop(data, None)
    assert defaults == {name: OPTIONS[name].default for name in names}


BAD = {
    "method": ["Robust", "", None, 1, ["robust"]],
    "alternative": ["greater", None],
    "alpha": [0, 1, 5, -0.05, np.nan, "0.05", None, True, np.array([0.05, 0.1])],
    "order": [0, -1, 1_001, 1.5, np.inf, np.nan, "2", True],
    "run_length": [1, 7, None],
    "period": [0, 1, 10**30, "12", "Auto"],
    "bandwidth": [0, 257, 2.5],
    "slope": [0, 1, "false", None],
    "per": ["month", None],
    "source": ["asymptotic"],
    "permutations": [98, 10**7 + 1, None],
    "interval": [0, "no", None],
    "scale": ["ln", None],
    "non_detects": ["half", None],
    "compare": [1, None],
    "seed": [-1, 2**63, 0.5, 10**5_000, np.random.default_rng(0)],
}


@pytest.mark.parametrize("name", OPTIONS)
def test_a_value_out_of_range_is_refused_with_what_is_allowed(name):
    for value in BAD[name]:
        with refused(f"invalid_{name}", f"^{name} must be (one of|true or|a whole|a number) "):
            trend_test(X, **{name: value})


@pytest.mark.parametrize(
    ("name", "most", "others"),
    [
        ("order", 10, {}),
        ("bandwidth", 10, {}),
        ("bandwidth", 10, {"method": "romano-tirlea"}),
        ("period", 11, {}),
        ("run_length", 4, {"order": 3}),
    ],
    ids=lambda part: label(part) if isinstance(part, dict) else None,
)
def test_a_limit_that_depends_on_the_series_is_allowed_and_not_passed(name, most, others):
    assert getattr(quick(X[:12], **{name: most}, **others), name) == most
    with refused(f"invalid_{name}", f"at most {most}"):
        quick(X[:12], **{name: most + 1}, **others)


def test_at_most_a_thousand_runs_may_end_at_one_position():
    assert quick(X, order=45, run_length=3).order == 45
    with refused("invalid_run_length", "1,035 runs"):
        quick(X, order=46, run_length=3)


def test_numpy_numbers_and_whole_floats_come_back_as_plain_ones():
    given = {"order": np.uint8(3), "bandwidth": 4.0, "alpha": np.float32(0.25), "slope": np.True_}
    result = trend_test(X, method=np.str_("robust"), **given, **QUICK)
    assert result == quick(X, order=3, bandwidth=4, alpha=0.25)
    used = result.order, result.bandwidth, result.alpha, result.method
    assert list(map(type, used)) == [int, int, float, str]


def test_a_boolean_is_refused_even_after_the_number_it_equals_was_accepted():
    assert check_options({"order": 1}).order == 1
    with pytest.raises(InputError):
        check_options({"order": True})


def test_an_unknown_option_is_named_beside_the_known_ones():
    with refused("unknown_field", "'alhpa'.*alpha"):
        trend_test_many([X], alhpa=0.1)
