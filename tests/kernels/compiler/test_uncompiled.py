"""A kernel written with no thought of Python gives the compiled answer, or is compiled."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from uncompiled_kernels import uncompiled

from monotrend.kernels import compiler
from monotrend.kernels.compiler import allowance, compiled_only, kernel
from monotrend.kernels.compiler.uncompiled import CompileInstead

pytestmark = pytest.mark.filterwarnings("error")

LARGE = np.array([2**31 - 1, -(2**31)], np.int32)


@kernel
def careless(narrow, flags, word):
    total = 0
    for value in narrow:
        total += value
        total += value * narrow[0]
    word *= word
    return total, -narrow[0], flags[0] + flags[0], ~(total > 0), word, 1 / (total - total)


@kernel
def widened(narrow):
    return narrow * 4


@kernel
def updated_in_place(table):
    row = table[0]
    row += 1
    table[1:, 0] *= 3


@kernel
def difference(unsigned):
    return unsigned[0] - unsigned[1]


@kernel
def negative(x):
    return -x


@kernel
def square(x):
    return x * x


@kernel
def larger(a, b):
    return max(a, b)


@kernel
def tail(x):
    return x[1:]


@kernel
def running_copy(source, out):
    for i in range(len(out)):
        out[i] = source[i]


@compiled_only
@kernel
def marked():
    return 1


@kernel
def calls_marked():
    return marked()


def test_careless_arithmetic_follows_the_compiled_rules():
    arguments = LARGE, np.array([True]), np.uint64(2**63 + 3)
    expected = (-1 - (2**31 - 1), 1 - 2**31, 2, True, 9, np.inf)
    with uncompiled():
        found = careless(*arguments)
        assert widened(LARGE).tolist() == [2**33 - 4, -(2**33)]
    assert found == careless(*arguments) == expected
    assert [*map(type, found)] == [*map(type, careless(*arguments))]
    assert widened(LARGE).tolist() == [2**33 - 4, -(2**33)]


def test_whole_rows_and_slices_are_updated_in_place():
    table = np.ones((2, 2))
    with uncompiled():
        updated_in_place(table)
    assert table.tolist() == [[2, 2], [3, 1]]


SHARED = np.arange(4.0)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (difference, [np.array([1, 2], np.uint32)]),
        (negative, [LARGE[1]]),
        (square, [2**40]),
        (square, [LARGE]),
        (square, [np.float32(0.1)]),
        (larger, [0.0, np.nan]),
        (tail, [SHARED]),
        (running_copy, [SHARED[:-1], SHARED[1:]]),
        (marked, []),
        (calls_marked, []),
    ],
)
def test_a_call_that_python_might_answer_differently_is_left_to_the_compiler(function, arguments):
    with uncompiled(), pytest.raises(CompileInstead):
        function(*arguments)
    assert SHARED.tolist() == [0, 1, 2, 3]


@pytest.fixture
def fresh(monkeypatch):
    """A kernel with nothing compiled or cached, in a process with its whole allowance."""
    monkeypatch.setattr(allowance, "_steps_left", allowance._PROCESS_STEPS)
    monkeypatch.setattr(compiler.cache, "FunctionCache", lambda _: compiler.cache.NullCache())

    @kernel
    def count_up(counts, start, stop, repeats):
        for i in range(start, stop):
            for _ in range(repeats):
                counts[i] += 1

    return count_up


def test_a_small_call_compiles_nothing_and_changes_its_arguments(fresh):
    counts = np.zeros(6, np.int64)
    fresh(counts[::2], 0, 2, 7)
    assert (counts.tolist(), fresh.signatures) == ([7, 0, 7, 0, 0, 0], [])


def test_a_big_call_is_given_up_after_a_few_passes_and_does_its_work_once(fresh):
    counts = np.zeros(5000, np.int64)
    fresh(counts, 0, 5000, 200)
    assert fresh.signatures
    assert set(counts) == {200}
    assert -allowance._steps_left < allowance._PROCESS_STEPS / 100  # the steps that were wasted


def test_many_small_calls_switch_to_compiled_code(fresh):
    counts = np.zeros(1, np.int64)
    for _ in range(5000):
        fresh(counts, 0, 1, 1)
    assert (bool(fresh.signatures), counts[0]) == (True, 5000)


def test_always_compile_ends_the_allowance(fresh):
    compiler.always_compile()
    fresh(np.zeros(1, np.int64), 0, 1, 1)
    assert fresh.signatures


def test_threads_that_fill_one_array_lose_nothing_as_the_allowance_runs_out(fresh, monkeypatch):
    monkeypatch.setattr(allowance, "_steps_left", 2_000_000)
    counts = np.zeros(64, np.int64)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: fresh(counts, i, i + 1, 10_000), range(64)))
    assert fresh.signatures
    assert set(counts) == {10_000}
