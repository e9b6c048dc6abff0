import pytest
from click.testing import CliRunner

import monotrend
from monotrend.cli import main


def test_the_version_is_the_packages():
    assert monotrend.__version__ in CliRunner().invoke(main, ["--version"]).stdout


@pytest.mark.parametrize("name", ["test", "report", "change", "grid", "power", "serve", "tables"])
def test_each_command_is_listed_and_has_help(name):
    assert f"\n  {name} " in CliRunner().invoke(main, ["--help"]).stdout
    assert f"{name} [OPTIONS]" in CliRunner().invoke(main, [name, "-h"]).stdout


def test_an_unknown_command_exits_with_2():
    assert CliRunner().invoke(main, ["tset"]).exit_code == 2


def test_running_out_of_memory_is_said_in_words(monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("monotrend.cli.test.FileAnalysis", exhausted)
    result = CliRunner().invoke(main, ["test", "-"], input="1\n2\n3\n")
    assert result.exit_code == 1
    assert "not enough memory" in result.stderr
