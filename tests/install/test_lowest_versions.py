import pytest
from install.lowest_versions import constraints, lowest


@pytest.mark.parametrize(
    ("requirement", "constraint"),
    [
        ("numpy>=2.0", "numpy==2.0"),
        ("dask[distributed]>=2025.1,<2027", "dask==2025.1"),
        ("psutil>=5.9; os_name == 'nt'", "psutil==5.9; os_name == 'nt'"),
    ],
)
def test_a_requirement_is_held_at_its_lower_bound(requirement, constraint):
    assert lowest(requirement) == constraint


def test_every_dependency_must_have_a_lower_bound():
    assert any(line.startswith("numba==") for line in constraints())
    with pytest.raises(ValueError, match="no lower bound"):
        lowest("numpy")
