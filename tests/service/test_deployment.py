"""Reads the Dockerfile and the compose file, and runs their commands as local processes."""

import json
import os
import re
import subprocess
import sys
import tomllib
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path

import psutil
import yaml
from live_server import free_port, serving, stop

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]
GENERATORS = ("scheduler", "worker", "job")


def instruction(name):
    """The arguments of the Dockerfile's last instruction of this name."""
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
    return re.findall(rf"^{name} (.*)$", text, re.MULTILINE)[-1]


def loopback_interface():
    interfaces = psutil.net_if_addrs().items()
    return next(name for name, held in interfaces if any(a.address == "127.0.0.1" for a in held))


def check_dask_is_told_where_to_listen():
    """Each port that Dask is not given an address for is open on every interface."""
    for name, flag, address in [
        ("scheduler", "--host", "tcp://scheduler:8786"),
        ("scheduler", "--dashboard-address", "127.0.0.1:0"),
        ("worker", "--interface", "eth0"),
        ("worker", "--dashboard-address", "127.0.0.1:0"),
    ]:
        assert (flag, address) in pairwise(SERVICES[name]["command"])


def test_the_image_is_not_root():
    assert int(instruction("USER")) > 0


def test_the_step_that_compiles_the_images_kernels_runs():
    _, *arguments = json.loads(instruction("RUN"))
    subprocess.run([sys.executable, *arguments], check=True)


def test_the_image_gets_all_that_the_package_is_built_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    needed = {*project["tool"]["setuptools"]["package-dir"].values(), project["project"]["readme"]}
    admitted = re.findall(r"^!(.*)$", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert needed | {"pyproject.toml", "LICENSE"} == set(admitted)


def test_the_api_is_published_on_loopback_and_cannot_write_its_tables():
    api = SERVICES["api"]
    assert api["ports"] == [f"127.0.0.1:8000:{instruction('EXPOSE')}"]
    assert api["volumes"] == ["tables:/tables:ro"]
    assert api["read_only"]
    assert "profiles" not in api
    assert "networks" not in api  # so it is not on the cluster's


def test_the_generator_is_a_profile_on_an_internal_network_with_no_port():
    assert SERVICES.keys() == {"api", *GENERATORS}
    for name in GENERATORS:
        service = SERVICES[name]
        assert service["profiles"] == ["generate"]
        assert [COMPOSE["networks"][each]["internal"] for each in service["networks"]] == [True]
        assert not {"ports", "container_name", "network_mode"} & service.keys()
    assert [name for name in GENERATORS if "volumes" in SERVICES[name]] == ["job"]


def test_the_api_serves_a_table_that_the_job_built_on_the_cluster(tmp_path):
    check_dask_is_told_where_to_listen()  # before anything is started
    volume, scheduler, port = tmp_path / "tables", f"127.0.0.1:{free_port()}", free_port()
    volume.mkdir()
    variables = {"TABLES_N": "1001", "TABLES_PERMUTATIONS": "20000"}
    image = dict(pair.split("=") for pair in instruction("ENV").split())
    env = {
        **os.environ,
        **{name: value for name, value in image.items() if name.startswith("MONOTREND_")},
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "MONOTREND_HOST": "127.0.0.1",
        "MONOTREND_PORT": str(port),
        "TMPDIR": str(tmp_path),
    }

    def local(name):
        """A service's command, with loopback for its network and a folder for its volume."""
        words = (
            re.sub(r"\$\{(\w+):-[^}]*\}", lambda found: variables[found[1]], word)
            for word in SERVICES[name]["command"]
        )
        stand_ins = {
            "tcp://scheduler:8786": f"tcp://{scheduler}",
            "eth0": loopback_interface(),
            "/tables": str(volume),
        }
        return [stand_ins.get(word, word) for word in words]

    with ExitStack() as stack:
        cluster = []
        for name in ("scheduler", "worker", "worker"):
            cluster.append(subprocess.Popen(local(name), env=env, cwd=tmp_path))
            stack.callback(stop, cluster[-1])
        subprocess.run(local("job"), env=env, cwd=tmp_path, check=True, timeout=300)
        parents = [psutil.Process(process.pid) for process in cluster]
        listening = {
            each.laddr.ip
            for parent in parents
            for process in (parent, *parent.children(recursive=True))
            for each in process.net_connections()
            if each.status == "LISTEN"
        }
        assert listening == {"127.0.0.1"}

    health_check = json.loads(instruction("HEALTHCHECK").partition("CMD")[2])
    with serving(local("api"), port, env, tmp_path) as api:
        assert subprocess.run(health_check, env=env).returncode == 0
        null = api.post("/v1/trend", json={"values": list(range(1001))}).json()["null"]
        assert (null["source"], null["permutations"]) == ("table", 20_000)
