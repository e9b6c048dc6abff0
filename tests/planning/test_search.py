from hypothesis import given
from hypothesis import strategies as st

from monotrend.planning.search import first_reaching


@given(st.integers(-5, 600), st.integers(3, 500), st.sampled_from([1.3, 2]))
def test_the_first_number_that_reaches_is_found_from_any_start(edge, start, growth):
    def reaches(number):
        assert 3 <= number <= 500
        return number >= edge

    assert first_reaching(reaches, start, 3, 500, growth) == (max(edge, 3) if edge <= 500 else None)
