"""A character that no font has."""

import subprocess
import sys

RARE = "\\U0001F9E9\\U0003134A\\U00030EDE"
SCRIPT = f"""
import sys, monotrend
result = monotrend.trend_test([1, 3, 2, 5, 4])
result.plot("a.svg", label="{RARE}")
print("the viewer draws those", file=sys.stderr)
for name in ("a.png", "b.png", "c.pdf"):
    result.plot(name, label="{RARE}")
"""


def test_missing_glyphs_give_one_plain_message(tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, capture_output=True, text=True
    )
    first, message = done.stderr.splitlines()
    assert first == "the viewer draws those"
    assert message.startswith("Some characters in a figure are drawn as boxes")
