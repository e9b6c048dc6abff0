import os

import pytest

from monotrend import cpus

V1 = "cpu,cpuacct/"


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, 16),
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "10000 100000\n"}, 1),
        ("0::/", {"cpu.max": "6400000 100000\n"}, 16),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("0::/a/b", {"a/cpu.max": "500000 100000", "a/b/cpu.max": "400000 100000"}, 4),
        ("0::/a", {"other/cpu.max": "100000 100000"}, 16),
        (
            "5:memory:/docker/f00\n4:cpu,cpuacct:/docker/f00",
            {f"{V1}cpu.cfs_quota_us": "400000\n", f"{V1}cpu.cfs_period_us": "100000\n"},
            4,
        ),
        ("4:cpu,cpuacct:/", {f"{V1}cpu.cfs_quota_us": "-1", f"{V1}cpu.cfs_period_us": "1000"}, 16),
        ("0::/", {"cpu.max": ""}, 16),
        (None, {}, 16),
    ],
)
def test_the_lowest_quota_above_the_process_bounds_its_affinity(
    tmp_path, monkeypatch, groups, files, expected
):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cpus, "Path", lambda _: tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    assert cpus.usable_cpus.__wrapped__() == expected


def test_a_system_without_affinity_gives_its_count(tmp_path, monkeypatch):
    monkeypatch.setattr(cpus, "Path", lambda _: tmp_path)
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 6)
    assert cpus.usable_cpus.__wrapped__() == 6
