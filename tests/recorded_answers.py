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
#: Our names for pyMannKendall's corrections.
RECORDED_NAMES = {
    "pmk-hamed_rao": "hamed-rao",
    "pmk-yue_wang": "yue-wang",
    "pmk-pre_whitening": "prewhitening",
    "pmk-trend_free_pre_whitening": "trend-free-prewhitening",
}


def each_peer_case(*prefixes):
    """Run a test on every `case` whose name starts with one of the prefixes."""
    names = [name for name in PEERS if name.startswith(prefixes)]
    assert names, prefixes
    return pytest.mark.parametrize("case", [PEERS[name] for name in names], ids=names)


def floats(values):
    """An array with NaN for null."""
    return np.array(values, float)
