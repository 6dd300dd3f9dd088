"""Counting cores under a CPU quota."""

import pytest

from hffavrp.machine import cores


def v1(group, quota):
    return {f"{group}/cpu.cfs_quota_us": quota, f"{group}/cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    ("membership", "root", "files", "expected"),
    [
        ("0::/", "/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", "/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", "/", {"cpu.max": "max 100000"}, 64),
        ("0::/", "/", {"cpu.max": "9900000 100000"}, 64),
        ("0::/a/b", "/", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "500000 100000"}, 3),
        ("0::/a", "/", {"other/cpu.max": "100000 100000"}, 64),
        ("2:cpu,cpuacct:/a\n1:cpuset:/b", "/", v1("a", 400000) | v1("b", 1) | v1(".", -1), 4),
        ("2:cpu:/docker/x", "/docker/x", v1(".", 200000), 2),
        ("2:cpu:/", "/", v1(".", -1), 64),
        ("nonsense", "/", {}, 64),
    ],
)
def test_a_quota_limits_the_cores(membership, root, files, expected, tmp_path, monkeypatch):
    system = "cgroup2" if membership.startswith("0") else "cgroup"
    mounts = f"1 0 8:1 / / rw - ext4 sda rw\n2 1 0:9 {root} {tmp_path} rw shared:4 - {system} x rw"
    for name, text in (files | {"cgroup": membership, "mountinfo": mounts}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    quotas = cores._quotas(tmp_path)
    monkeypatch.setattr(cores, "_quotas", lambda _: quotas)
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert cores.cores() == expected


def test_a_system_without_control_groups_has_no_quota(tmp_path):
    assert cores._quotas(tmp_path) == []
