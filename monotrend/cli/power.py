"""`monotrend power`: planning a study."""

import json
from typing import Any

import click

from ..planning import POWER_OPTIONS, PowerStudy
from .flags import flags
from .output import write
from .progress import showing_progress


@click.command("power")
@flags(POWER_OPTIONS.values())
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
def command(as_json: bool, **arguments: Any) -> None:
    """Plan a study: the chance of detecting a slope in autocorrelated noise.

    Give --n and --slope to get the power, or one of them to solve for the other.
    """
    with showing_progress():
        result = PowerStudy(arguments).run()
    text = json.dumps(result.to_dict(), indent=2, allow_nan=False) if as_json else repr(result)
    write([text, "\n"])
