"""What `import monotrend` offers, and what it costs."""

import doctest
import pickle
import subprocess
import sys

import pytest

import monotrend

PUBLIC = [
    "BatchResult",
    "ChangePointResult",
    "InputError",
    "NullDistribution",
    "PowerResult",
    "Report",
    "TrendResult",
    "change_point_test",
    "null_distribution",
    "plot_trend_map",
    "power",
    "read_series",
    "report",
    "trend_test",
    "trend_test_file",
    "trend_test_grid",
    "trend_test_many",
    "trend_test_regional",
]
NOT_FOR_A_TEST = {"dask", "distributed", "fastapi", "matplotlib", "pandas", "pydantic", "rich"}
NOT_FOR_A_TEST |= {"cftime", "xarray"}


def loaded_by(code):
    script = f"import sys, monotrend; {code}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_importing_the_package_loads_nothing_heavy():
    assert not loaded_by("pass") & {*NOT_FOR_A_TEST, "h5py", "numba", "numpy", "scipy"}


def test_a_trend_test_loads_only_what_it_needs():
    loaded = loaded_by("monotrend.trend_test([1, 3, 2], ['2001', '2002', '2003'])")
    assert "numba" in loaded
    assert not loaded & {*NOT_FOR_A_TEST, "scipy.stats"}


def test_the_public_names_are_these_and_no_others():
    assert monotrend.__all__ == PUBLIC
    assert dir(monotrend) == sorted([*PUBLIC, "__version__"])
    with pytest.raises(AttributeError, match="no attribute 'trend'"):
        _ = monotrend.trend


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented_and_its_examples_hold(name):
    thing = getattr(monotrend, name)
    assert (thing.__name__, bool(thing.__doc__)) == (name, True)
    for examples in doctest.DocTestFinder().find(thing, name):
        assert not doctest.DocTestRunner().run(examples).failed


def test_an_input_error_is_a_value_error_that_crosses_processes_with_its_code():
    with pytest.raises(ValueError, match=r"^A trend test needs") as caught:
        monotrend.trend_test([1])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, str(copy)) == ("too_few_values", str(caught.value))
