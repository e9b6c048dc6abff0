"""Bounds on request bodies: each one's size and pauses, and all of them together."""

import asyncio

from starlette.types import Message, Receive, Scope

from monotrend.errors import InputError
from monotrend.limits import MAX_FILE_BYTES

from ..settings import MIB, Settings
from .replies import Busy

MAX_HELD_BYTES = 2 * MAX_FILE_BYTES
_SMALL_BYTES = 64 * 2**10  # a body this small is let in however much the others hold


class BodyLimits:
    """One worker's limits, and the bytes that its unanswered requests hold."""

    def __init__(self, settings: Settings) -> None:
        self.max_bytes = int(settings.max_body_mb * MIB)
        self.held = 0
        self.max_pause = settings.body_timeout_seconds

    def check_size(self, size: int) -> None:
        if size > self.max_bytes:
            raise InputError(
                "body_too_large",
                f"The request is larger than {self.max_bytes / MIB:g} MB. Send fewer series or "
                "columns at a time, or use the library.",
            )


class LimitedBody:
    """Counts a body as it arrives, since a chunked one declares no length."""

    __slots__ = ("_complete", "_held", "_limits", "_receive", "_scope", "_size")

    def __init__(self, limits: BodyLimits, scope: Scope, receive: Receive) -> None:
        self._limits, self._scope, self._receive = limits, scope, receive
        self._size = self._held = 0
        self._complete = False

    def check_declared_size(self) -> None:
        for name, value in self._scope["headers"]:
            if name == b"content-length" and value.isdigit():
                self._limits.check_size(int(value))

    async def receive(self) -> Message:
        if self._complete:
            return await self._receive()
        try:
            async with asyncio.timeout(self._limits.max_pause):
                message = await self._receive()
        except TimeoutError:
            raise InputError(
                "body_timeout",
                f"Nothing of the body came for {self._limits.max_pause:g} s. Send it again.",
            ) from None
        self._complete = not message.get("more_body")
        self._size += len(message.get("body", b""))
        self._limits.check_size(self._size)
        if self._size > _SMALL_BYTES:
            self._hold()
        return message

    def release(self) -> None:
        self._limits.held -= self._held

    def _hold(self) -> None:
        self._limits.held += self._size - self._held
        self._held = self._size
        if self._limits.held > MAX_HELD_BYTES:
            raise Busy(retry_after=5)
