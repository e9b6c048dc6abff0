"""A kernel is compiled again when, and only when, something that it is made from changes."""

import importlib
import sys

import pytest

HEAD = "from monotrend.kernels.compiler import kernel\n"
FILES = {
    "__init__": "",
    "bottom": HEAD + "@kernel\ndef one(): return 1\n",
    "middle": HEAD + "from . import bottom\n@kernel\ndef two(): return bottom.one() + 1\n",
    "constants": "STEP = 1\nOTHER = 1\n",
    "top": HEAD + "from .constants import STEP\nfrom .middle import two\n"
    "@kernel\ndef three(): return two() + STEP\n",
    "apart": HEAD + "@kernel\ndef four(): return 4\n",
}


def stamp_of_top(folder, monkeypatch, files):
    (folder / "loops").mkdir(parents=True)
    for name, text in files.items():
        (folder / "loops" / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(folder)
    try:
        importlib.import_module("loops.apart")
        return importlib.import_module("loops.top").three.__qualname__
    finally:
        for name in [name for name in sys.modules if name.partition(".")[0] == "loops"]:
            del sys.modules[name]


@pytest.mark.parametrize(
    ("name", "line", "changes"),
    [
        ("top", "# edited", True),
        ("middle", "# edited", True),
        ("bottom", "# edited", True),
        ("constants", "STEP = 2", True),
        ("constants", "OTHER = 2", False),
        ("apart", "# edited", False),
    ],
)
def test_a_stamp_follows_what_the_kernel_imports(tmp_path, monkeypatch, name, line, changes):
    before = stamp_of_top(tmp_path / "before", monkeypatch, FILES)
    after = stamp_of_top(tmp_path / "after", monkeypatch, FILES | {name: FILES[name] + line})
    assert (before != after) == changes
