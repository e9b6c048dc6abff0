"""The digests of many rows are hashlib's."""

from hashlib import blake2b

import numpy as np
import pytest

from monotrend.slope.many.digests import blake2b_rows


@pytest.mark.parametrize("size", [8, 64])
@pytest.mark.parametrize("length", [1, 127, 128, 129, 256, 1_001])
def test_each_rows_digest_is_that_of_hashlib(length, size):
    rows = np.random.default_rng(length).integers(256, size=(70, length), dtype=np.uint8)
    expected = [blake2b(bytes(row), digest_size=size).digest() for row in rows]
    assert list(map(bytes, blake2b_rows(rows, size))) == expected
