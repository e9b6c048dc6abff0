"""Standard output on other systems, and when it cannot be written."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from small_files import FLOWS

NAMES = ["Łódź", "北京", "می\u200cخواهم"]
WELLS = "well,year,level\n" + "".join(
    f"{name},{2001 + k},{value}\n" for name in NAMES for k, value in enumerate(FLOWS)
)
COMMAND = [sys.executable, "-m", "monotrend", "test", "-", "--by=well", "--no-slope"]


def run(*arguments, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [*COMMAND, *arguments],
        input=WELLS.encode(),
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | environment,
    )


def test_redirected_csv_is_utf8_whatever_the_code_page_and_keeps_every_name():
    rows = run("--csv", PYTHONIOENCODING="cp1252").stdout.decode().splitlines()[1:]
    assert [row.partition(",")[0] for row in rows] == NAMES


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("form", [[], ["--csv"]], ids=str)
def test_a_full_disk_is_one_plain_error(form):
    with Path("/dev/full").open("wb") as full:
        done = run(*form, stdout=full)
    assert done.returncode == 1
    assert (
        done.stderr.decode().splitlines()[-1].startswith("Error: The output could not be written")
    )
    assert b"Traceback" not in done.stderr


def test_a_closed_pipe_ends_the_command_in_silence():
    reader, writer = os.pipe()
    os.close(reader)
    done = run("--json", stdout=writer)
    os.close(writer)
    assert (done.returncode, b"Error" in done.stderr) == (141, False)
