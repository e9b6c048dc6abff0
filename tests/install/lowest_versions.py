"""Print pip constraints that hold each dependency at the lowest version pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parents[2] / "pyproject.toml"
BOUNDED = re.compile(r"([\w.-]+)(?:\[.*\])?>=([\w.]+)(?:,[^;]*)?(;.*)?")


def lowest(requirement):
    match = BOUNDED.fullmatch(requirement)
    if not match:
        raise ValueError(f"{requirement!r} has no lower bound. Write it as NAME>=VERSION.")
    name, version, marker = match.groups("")
    return f"{name}=={version}{marker}"


def constraints():
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    return [lowest(requirement) for requirement in project["dependencies"]]


if __name__ == "__main__":
    print(*constraints(), sep="\n")
