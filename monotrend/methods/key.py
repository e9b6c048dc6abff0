"""The small value that names a statistic and its tie-free null distribution."""

from typing import NamedTuple


class NullKey(NamedTuple):
    """Names a table. Make one with `key_for`, which fills in defaults and checks limits."""

    test: str  # global, local, seasonal or change-point
    method: str
    n: int
    bandwidth: int | None  # None where the method has none
    order: int | None
    run_length: int  # 2 outside the local test
    period: int | None
