"""The manual is run: each page's `python` and `sh` blocks in order, in a folder of its own.

A `text` block straight after one is what it must print, with `...` standing for anything.
`console` blocks need Docker, a cluster or a server that never ends, and have tests of their own.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from live_server import running_server

ROOT = Path(__file__).parent.parent
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
MAKE = re.compile(r"(?:^|`)make ([a-z]+)(?=`|$| +#| +[A-Z]+=)", re.MULTILINE)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
END_OF_BLOCK = "-- end of block --"


def name_of(page):
    return str(page.relative_to(ROOT))


def blocks_of(page, *languages):
    return [code for language, code in BLOCK.findall(page.read_text()) if language in languages]


@pytest.fixture(scope="module")
def server():
    with running_server() as running:
        yield running


def run(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "no_proxy": "127.0.0.1"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{command[-1]}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def outputs_of(blocks, folder):
    """What each block prints. Python blocks share their names, and run after the commands."""
    outputs = {
        place: run(["bash", "-e", "-o", "pipefail", "-c", code], folder)
        for place, (language, code) in enumerate(blocks)
        if language == "sh"
    }
    snippets = {
        place: code for place, (language, code) in enumerate(blocks) if language == "python"
    }
    if snippets:
        script = f"\nprint({END_OF_BLOCK!r})\n".join(snippets.values())
        printed = run([sys.executable, "-c", script], folder).split(END_OF_BLOCK)
        outputs.update(zip(snippets, printed, strict=True))
    return outputs


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks_of(page, "sh", "python")], ids=name_of
)
def test_a_page_runs_and_prints_what_it_shows(page, tmp_path, request):
    text = page.read_text()
    if "127.0.0.1:8000" in "".join(blocks_of(page, "sh", "python")):
        text = text.replace("127.0.0.1:8000", f"127.0.0.1:{request.getfixturevalue('server').port}")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    found = list(BLOCK.finditer(text))
    outputs = outputs_of([match.groups() for match in found], tmp_path)
    for place, (block, following) in enumerate(pairwise(found)):
        touching = not text[block.end() : following.start()].strip()
        if place in outputs and touching and following[1] == "text":
            shown, printed = following[2].strip(), outputs[place].strip()
            assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_headings(page):
    prose = BLOCK.sub("", page.read_text())
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w\- ]", "", t).lower().replace(" ", "-") for t in titles]


def test_make_has_every_target_that_the_manual_names():
    named = {target for page in PAGES for target in re.findall(MAKE, page.read_text())}
    assert {"serve", "test"} <= named
    run(["make", "--dry-run", *sorted(named)], ROOT)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [
        page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme
    ] == []
