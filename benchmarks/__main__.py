"""Run the named benchmarks, or all of them: python -m benchmarks [NAME ...]."""

import os
import sys
from importlib import import_module

NAMES = (
    *("library", "many_series", "long_series", "memory", "grids", "report", "sampling", "build"),
    *("reading", "startup", "load", "coverage", "limit_laws", "warning_rates"),
)

if __name__ == "__main__":
    os.environ["_MONOTREND_COMPILE"] = "1"  # or else a short job would be timed uncompiled
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"There is no benchmark {name!r}. Choose from {', '.join(NAMES)}.")
        print(f"# {name}", flush=True)
        for ratio in import_module(f"benchmarks.{name}").run():
            print(ratio, flush=True)
