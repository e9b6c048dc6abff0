"""Numbers that stand for a missing value."""

import numpy as np
import pytest

from monotrend.series.markers import find_markers, is_marker

WAVES = [0.3, 1.2, 7, 2.5]


@pytest.mark.parametrize("marker", [-999, -99.99, 9999.9, 1e20, 9.969209968386869e36])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_files_and_the_library_know_the_same_markers(marker, dtype):
    values = np.array([*WAVES, marker], dtype).astype(float)
    assert find_markers(values) == ([values[-1]], [])
    assert is_marker(values[-1], values)


@pytest.mark.parametrize(
    ("more", "doubtful"), [([99, 99], [99]), ([99], []), ([99, 99, 60], []), ([1e6, 1e6], [])]
)
def test_an_ordinary_number_is_doubted_only_if_it_repeats_far_above_the_rest(more, doubtful):
    assert find_markers(np.array([*WAVES, *more])) == ([], doubtful)
