import pytest
from click.testing import CliRunner

import monotrend
from monotrend.cli import main


def test_the_version_is_the_packages():
    assert monotrend.__version__ in CliRunner().invoke(main, ["--version"]).stdout


@pytest.mark.parametrize("name", ["test", "power", "serve", "tables"])
def test_each_command_is_listed_and_has_help(name):
    assert f"\n  {name} " in CliRunner().invoke(main, ["--help"]).stdout
    assert f"{name} [OPTIONS]" in CliRunner().invoke(main, [name, "-h"]).stdout


def test_an_unknown_command_exits_with_2():
    assert CliRunner().invoke(main, ["tset"]).exit_code == 2
