"""Requests that an ordinary client will not make: left unanswered, cut short or hung up on."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import count

_seeds = count(1)


def endless_null() -> str:
    """A null that nobody has asked for yet, and that takes minutes to sample."""
    return f"/v1/null?n=5000&source=live&permutations=10000000&seed={next(_seeds)}"


@contextmanager
def asking(server, target: str, body=None, headers=None) -> Iterator[HTTPConnection]:
    """Send a request, and hang up at the end of the block."""
    connection = HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        if isinstance(body, dict):
            body = json.dumps(body)
        connection.request("GET" if body is None else "POST", target, body, headers or {})
        yield connection
    finally:
        connection.close()


def answer(connection: HTTPConnection) -> tuple[int, dict]:
    reply = connection.getresponse()
    return reply.status, json.load(reply)
