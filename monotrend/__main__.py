"""The `monotrend` command as a process, which `python -m monotrend` also starts."""

import atexit
import gc
import sys

from .cli import main


def run() -> None:
    if sys.argv[1:2] == ["test"]:
        # Most of a short run is loading numba. Searching its objects for garbage, over and over
        # and again at exit, would add a third to the time.
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)
    main(prog_name="monotrend")


if __name__ == "__main__":
    run()
