"""What a type checker makes of programs that use the library."""

import re
import subprocess
import sys
from pathlib import Path
from typing import get_args, get_type_hints

from monotrend.options import OPTIONS, TrendOptions

ROOT = Path(__file__).parent.parent
PYTHON = re.compile(r"^```python\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SLIPS = [
    'monotrend.trend_test([1, 2, 3], method="clasical")',
    'monotrend.trend_test([1, 2, 3], period="yearly")',
    'monotrend.trend_test_many([[1, 2, 3]], method="clasical")',
    "monotrend.trend_test_many([[1, 2, 3]], alhpa=0.1)",
    'monotrend.trend_test_many([[1, 2, 3]], adjust="bonferroni")',
    'monotrend.trend_test_regional([[1, 2, 3]], scale="ln")',
    'monotrend.trend_test_file("a.csv", method="clasical")',
    'monotrend.trend_test_file("a.csv", date_order="ymd")',
]


def test_the_typed_options_are_the_declared_ones():
    hints = get_type_hints(TrendOptions)
    assert hints.keys() == OPTIONS.keys()
    for name, option in OPTIONS.items():
        if option.choices:
            assert get_args(hints[name]) == option.choices


def test_mypy_accepts_the_manuals_examples_and_rejects_misspelt_options(tmp_path):
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        code = "\n".join(PYTHON.findall(page.read_text()))
        (tmp_path / f"page_{page.stem.replace('-', '_')}.py").write_text(code)
    (tmp_path / "slips.py").write_text("\n".join(["import monotrend", *SLIPS]))
    # The project's settings, less the strictness that no script is held to.
    flags = ["--allow-untyped-defs", "--allow-untyped-calls", "--follow-imports=silent"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, *map(str, tmp_path.glob("*.py"))],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    errors = set(re.findall(r"(\w+)\.py:(\d+): error", done.stdout))
    assert errors == {("slips", str(line + 2)) for line in range(len(SLIPS))}, done.stdout
