import sys

import pytest

from monotrend.cli import progress as display
from monotrend.progress import report


@pytest.fixture
def work(monkeypatch):
    """Report one step of a hundred at each of these seconds."""

    def run(*seconds):
        now = 0
        monkeypatch.setattr(display, "monotonic", lambda: now)
        with display.showing_progress():
            for done, second in enumerate(seconds, 1):
                now = second
                report("Sampling", done, 100)

    return run


def test_quick_work_shows_nothing(work, capsys):
    work(0.1, 1)
    assert capsys.readouterr() == ("", "")


def test_long_work_logs_a_line_now_and_then_to_standard_error(work, capsys):
    work(1, 6, 7, 8, 20)
    assert capsys.readouterr() == ("", "Sampling: 2 of 100\nSampling: 5 of 100\n")


def test_long_work_shows_a_bar_in_a_terminal(work, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    work(1, 3, 4)
    shown = capsys.readouterr()
    assert shown.out == ""
    assert "Sampling" in shown.err
    assert "3%" in shown.err
