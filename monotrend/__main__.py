"""`python -m monotrend` is the `monotrend` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="monotrend")
