"""The service in this process, for what it says, and as a real server, for how it behaves."""

import pytest
from fastapi.testclient import TestClient
from live_server import running_server

from monotrend.service.app import create_app
from monotrend.service.settings import Settings


@pytest.fixture(scope="session")
def client():
    with TestClient(create_app(Settings())) as client:
        yield client


@pytest.fixture(scope="session")
def server():
    with running_server() as server:
        yield server
