"""Runs the app under uvicorn, in one process or several."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import uvicorn
from pydantic import ValidationError

from monotrend.errors import InputError, short_repr

from .settings import PREFIX, Settings

if TYPE_CHECKING:
    from fastapi import FastAPI

logger = logging.getLogger("monotrend.service")


def serve(flags: Mapping[str, object], tables: Sequence[Path]) -> None:
    """Serve until SIGTERM or Ctrl-C."""
    # Worker processes are spawned afresh, and learn their settings from the environment.
    os.environ.update({PREFIX + name.upper(): str(value) for name, value in flags.items()})
    folders = [os.environ.get(f"{PREFIX}TABLES", ""), *map(str, tables)]
    os.environ[f"{PREFIX}TABLES"] = os.pathsep.join(filter(None, folders))
    # The pool's threads are the parallelism. BLAS's own would only fight them.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    settings = _checked_settings()
    # uvicorn raises the signal again once it has stopped. A clean stop is not a failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with _shared_metrics(settings.workers):
        uvicorn.run(
            f"{__name__}:worker_app",
            factory=True,
            host=settings.host,
            port=settings.port,
            workers=settings.workers,
            lifespan="on",
            ws="none",
            log_config=_log_config(settings.log_level.upper()),
            access_log=False,  # its lines hold the client's address and query
            server_header=False,
            proxy_headers=False,
            timeout_graceful_shutdown=settings.shutdown_seconds,
            timeout_worker_healthcheck=60,  # a worker that parses a large body is not hung
        )


def worker_app() -> "FastAPI":
    """The app, in a process that is given over to it."""
    logger.info("Warming up. The first start on a machine also compiles the kernels.")
    from .app import create_app

    # The event loop waits this long for the GIL each time a thread has it. The default is 5 ms.
    sys.setswitchinterval(0.0005)
    app = create_app()
    app.state.resources.start()
    gc.freeze()  # so that a full collection does not walk the libraries and the tables
    return app


def _checked_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        fault = error.errors()[0]
        name = str(fault["loc"][0])
        raise InputError(
            f"invalid_{name}",
            f"The setting {name} ({PREFIX}{name.upper()}) cannot be {short_repr(fault['input'])}. "
            f"{fault['msg']}.",
        ) from None


@contextmanager
def _shared_metrics(workers: int) -> Iterator[None]:
    """Give several workers a new folder for their metrics. One worker writes nothing."""
    variable = "PROMETHEUS_MULTIPROC_DIR"
    os.environ.pop(variable, None)  # another run's files would be added to this one's counts
    if workers == 1:
        yield
        return
    try:
        folder = TemporaryDirectory(prefix="monotrend-metrics-")
    except OSError:
        raise InputError(
            "invalid_workers",
            "Several workers share their metrics through a temporary folder, and none is "
            "writable. Set TMPDIR to one, or run one worker.",
        ) from None
    with folder as os.environ[variable]:
        yield


def _log_config(level: str) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(message)s"}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "monotrend": {"level": level},
            "uvicorn": {"level": level},
            "python_multipart": {"level": "CRITICAL"},  # it quotes a malformed form's bytes
        },
    }
