"""Runs the real `monotrend serve` for a test."""

import os
import socket
import ssl
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx2
import psutil
from prometheus_client.parser import text_string_to_metric_families

# No proxy stands before loopback, and plain HTTP need not wait for certificates to load.
_CLIENT = {"trust_env": False, "verify": ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), "timeout": 120}


@dataclass(frozen=True)
class Server:
    port: int
    process: subprocess.Popen
    log_file: Path

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def get(self, path: str, **arguments) -> httpx2.Response:
        return httpx2.get(self.url + path, **_CLIENT, **arguments)

    def post(self, path: str, **arguments) -> httpx2.Response:
        return httpx2.post(self.url + path, **_CLIENT, **arguments)

    def metric(self, name: str, **labels: str) -> float:
        """The sum of the samples of monotrend_<name> that have these labels."""
        return metric_in(self.get("/metrics").text, name, **labels)

    def log(self) -> str:
        """All that the server has printed so far."""
        return self.log_file.read_text()


def metric_in(text: str, name: str, **labels: str) -> float:
    return sum(
        sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
        if sample.name == f"monotrend_{name}" and labels.items() <= sample.labels.items()
    )


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition: Callable[[], object], seconds: float = 300) -> None:
    """Poll until the condition holds. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"{condition} did not come true in {seconds} s")
        time.sleep(0.05)


@contextmanager
def running_server(*args: object, env: Mapping[str, str] | None = None) -> Iterator[Server]:
    """Serve on a free loopback port, with these extra arguments and environment variables."""
    port = free_port()
    command = [sys.executable, "-m", "monotrend", "serve", "--port", port, *args]
    with serving(command, port, {**os.environ, **(env or {})}) as server:
        yield server


@contextmanager
def serving(
    command: list, port: int, env: Mapping[str, str], cwd: Path | None = None
) -> Iterator[Server]:
    """Run a command that answers /healthz on a loopback port, and stop it afterwards."""
    with tempfile.TemporaryDirectory() as folder:
        log_file = Path(folder, "server.log")
        with log_file.open("w") as log:
            process = subprocess.Popen(
                list(map(str, command)), env=env, cwd=cwd, stdout=log, stderr=subprocess.STDOUT
            )
        server = Server(port, process, log_file)
        try:
            wait_until(lambda: _is_ready(server), 600)  # the first start compiles the kernels
            yield server
        finally:
            stop(process)


def stop(process: subprocess.Popen) -> None:
    """Ask a process to end, and kill it and its children if it does not."""
    process.terminate()
    try:
        process.wait(30)
    except subprocess.TimeoutExpired:
        for child in psutil.Process(process.pid).children(recursive=True):
            child.kill()
        process.kill()
        process.wait()


def _is_ready(server: Server) -> bool:
    if server.process.poll() is not None:
        raise RuntimeError(f"The server ended before it was ready:\n{server.log()}")
    try:
        reply = server.get("/healthz")
    except httpx2.TransportError:
        return False
    return reply.status_code == 200
