"""The manual's examples of calling the service from R and JavaScript, where those are installed."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

MANUAL = (Path(__file__).parents[2] / "docs/http.md").read_text()


@pytest.mark.parametrize(
    ("language", "program", "file"), [("js", "node", "example.mjs"), ("r", "Rscript", "example.R")]
)
def test_the_example_prints_what_the_manual_shows(server, tmp_path, language, program, file):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed.")
    code, shown = re.search(rf"```{language}\n(.*?)```\s+```text\n(.*?)```", MANUAL, re.S).groups()
    (tmp_path / file).write_text(code.replace("http://127.0.0.1:8000", server.url))
    env = {**os.environ, "no_proxy": "127.0.0.1"}
    ran = subprocess.run([program, file], cwd=tmp_path, env=env, capture_output=True, text=True)
    if "no package called" in ran.stderr:
        pytest.skip("R's httr2 is not installed.")
    assert ran.stdout.strip() == shown.strip(), ran.stderr
