"""The answers in tests/data that were computed by other packages, or apart from this one."""

import json
from pathlib import Path

import numpy as np
import pytest

_DATA = Path(__file__).parent / "data"
FURTHER = json.loads((_DATA / "further-statistics.json").read_text())
PEERS = {
    case["name"]: case for case in json.loads((_DATA / "peer-answers.json").read_text())["cases"]
}


def each_peer_case(*prefixes):
    """Run a test on every `case` whose name starts with one of the prefixes."""
    names = [name for name in PEERS if name.startswith(prefixes)]
    assert names, prefixes
    return pytest.mark.parametrize("case", [PEERS[name] for name in names], ids=names)


def floats(values):
    """An array with NaN for null."""
    return np.array(values, float)
