"""What a message suggests, pasted as it is printed, leads to the answer or to the next question.

`small_files.refusal` tries the advice of the refusals that other tests provoke. Here are the rest.
"""

import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from small_files import cured, error_of, follow_advice, pasted, read, refusal, suggestions, yearly

from monotrend.cli import main
from monotrend.reports.text import wrapped

FOLDER = Path(__file__).parent / "cases"
CASES = [FOLDER / case["file"] for case in json.loads((FOLDER / "cases.json").read_text())]
FIRST_TRIES = [
    "",
    "--wide",
    "--wide --value 2",
    "--value 1",
    "--value 2,3",
    "--value valeu",
    "--time 2",
    "--time 1,2",
    "--time none",
    "--by 1",
    "--flag 3",
    "--limit 3",
    "--repeats first",
    "--sheet 2",
    "--aggregate year",
    "--rolling 3",
    "--from 2090",
    "--months 2",
]
FLOWS = [1.5, 3.5, 2.5, 5.5, 4.5, 6.5]  # S is 11
MONTHS = "year,Jan,Feb,note"


def dated(days, prefix=""):
    return "".join(
        f"{prefix}{2001 + d // 336}-{d // 28 % 12 + 1:02}-{d % 28 + 1:02},{d % 11}.5\n"
        for d in days
    )


UNEVEN = [k * 9 + k * k % 7 + k**3 % 5 for k in range(130)]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_whatever_is_tried_first_the_advice_never_leads_in_a_circle(path):
    content = path.read_bytes()
    tries = [(options, error_of(content, **options)) for options in map(pasted, FIRST_TRIES)]
    refused = [(options, error) for options, error in tries if error]
    assert refused
    for options, error in refused:
        follow_advice(content, options, error)


@pytest.mark.parametrize(
    ("content", "options", "code"),
    [
        (
            yearly(*["1,2,3"] * 3, header=MONTHS),
            {"wide": True, "limit": "4"},
            "conflicting_options",
        ),
        (yearly(*FLOWS, header="year,status"), {}, "invalid_value"),
        ("depth,flow\n1.5,3\n2.5,1\n4.5,2\n", {"value": "flow"}, "ambiguous_time"),
        (yearly(*["1,5"] * 3, header="date,hour,q"), {"time": "1,2", "value": "q"}, "invalid_time"),
        (yearly(*FLOWS), {"min_coverage": 0.9}, "conflicting_options"),
        (yearly(*FLOWS).replace("200", "1"), {"per": "day"}, "conflicting_options"),
        (dated(UNEVEN), {"rolling": 3}, "irregular_times"),
        (dated(UNEVEN), {"period": 52}, "irregular_times"),
        (
            dated(range(0, 900, 28), "A,") + dated(range(3, 900, 28), "B,"),
            {"by": "1", "regional": True},
            "unshared_times",
        ),
    ],
)
def test_the_first_cure_of_a_rare_refusal_settles_it(content, options, code):
    refusal(content, code, **options)
    assert error_of(content, **cured(options, error_of(content, **options).cures[0])) is None


def with_column(name, *cells):
    return yearly(*map("{},{}".format, FLOWS, cells), header=f"year,value,{name}")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (yearly(*FLOWS, "T"), "trace_values"),
        (yearly(*FLOWS, "ND"), "assumed_limit"),
        (yearly(*FLOWS, -999), "numeric_markers"),
        (yearly(100, 300, 700, 800, 999, 999), "possible_marker"),
        (with_column("lab remark", "U", "", "U", "", "", ""), "unused_flags"),
        (with_column("RL", *[0.5] * 6) + "2007,,0.5\n", "unused_limits"),
    ],
)
def test_the_option_that_a_warning_suggests_ends_the_warning(content, code):
    def cautions(**options):
        reading = read(content, **options)
        return {one.code: one for one in [*reading.warnings, *reading.series[0].warnings]}

    caution = cautions()[code]
    assert suggestions(caution.message)[-1] == caution.cures[0]
    assert code not in cautions(**caution.cures[0])


@pytest.mark.parametrize(
    "name",
    ["site", "Well name", "-id", "cost ($)", "it's", 'pipe 5"', "a, b", "Łódź", "none", "x" * 150],
)
def test_advice_from_the_command_can_be_pasted_into_it_whatever_a_column_is_called(name):
    rows = [
        f"{site}\t{2001 + k}\t{sign * flow}"
        for site, sign in (("A", 1), ("B", -1))
        for k, flow in enumerate(FLOWS)
    ]
    text = "\n".join([f"{name}\tyear\tflow", *rows]).encode()

    def run(advice=""):
        return CliRunner().invoke(main, ["test", "-", "--json", *shlex.split(advice)], input=text)

    advice = re.search("Give (--.*) to test each series", run().stderr)[1]
    found = json.loads(run(advice).stdout)["results"]
    assert [(one["id"], one["mann_kendall"]["s"]) for one in found] == [("A", 11), ("B", -11)]


def test_an_option_in_a_warning_is_never_broken_across_lines():
    advice = '--flag "lab remark"'
    assert all(advice in wrapped(f"{'x' * width} give {advice}.") for width in range(50, 90))
