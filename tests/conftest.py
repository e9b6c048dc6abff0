"""Settings that every test shares."""

import os

from hypothesis import HealthCheck, settings

# The developer's own settings must not change an answer.
for name in [name for name in os.environ if name.startswith("MONOTREND_")]:
    del os.environ[name]

# Tests, and the processes that they start, run compiled kernels unless they ask otherwise.
os.environ["_MONOTREND_COMPILE"] = "1"

# No deadline: the first example of a test may compile kernels.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
