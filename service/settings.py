"""The service's settings. Each comes from the variable MONOTREND_<NAME>."""

import os
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from monotrend import limits
from monotrend.cpus import usable_cpus

MIB = 2**20
PREFIX = "MONOTREND_"


class Settings(BaseSettings):
    """Sizes and counts hold for each worker process. docs/service.md explains them."""

    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    host: str = Field(default="127.0.0.1", min_length=1)
    port: int = Field(default=8000, ge=0, le=65535)
    workers: int = Field(default=1, ge=1)
    tables: Annotated[tuple[Path, ...], NoDecode] = ()
    threads: int | None = Field(default=None, ge=1)
    queue: int = Field(default=64, ge=0)
    max_work_seconds: float = Field(default=30, gt=0)
    max_body_mb: float = Field(
        default=limits.MAX_FILE_BYTES / MIB, gt=0, le=limits.MAX_FILE_BYTES / MIB
    )
    cache_mb: float = Field(default=256, ge=0)
    body_timeout_seconds: float = Field(default=30, gt=0)
    shutdown_seconds: int = Field(default=8, ge=0)
    cors_origins: Annotated[tuple[str, ...], NoDecode] = ()
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    access_log: bool = False

    @field_validator("tables", mode="before")
    @classmethod
    def _split_folders(cls, given: object) -> object:
        return _parts(given, os.pathsep)

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _split_origins(cls, given: object) -> object:
        return _parts(given, ",")

    @field_validator("log_level", mode="before")
    @classmethod
    def _fold_case(cls, given: object) -> object:
        return given.lower() if isinstance(given, str) else given

    @property
    def lane_threads(self) -> int:
        """The threads in each lane of the pool: by default, this worker's share of the cores."""
        return self.threads or max(1, min(8, usable_cpus() // self.workers))


def _parts(given: object, separator: str) -> object:
    if isinstance(given, str):
        return [part.strip() for part in given.split(separator) if part.strip()]
    return given
