"""What one worker process holds for its routes."""

import logging

from starlette.requests import Request

from monotrend.engine.warm_up import warm_up
from monotrend.null.catalog import Catalog, shipped_folder
from monotrend.null.store import NullStore
from monotrend.planning import PowerStudy

from ..http.metrics import Metrics
from ..settings import MIB, Settings
from .pool import Pool
from .table_listing import TableListing

logger = logging.getLogger("monotrend.service")

_SMALL_STUDY = {"n": 4, "slope": 1, "simulations": 100}


class Resources:
    def __init__(self, settings: Settings) -> None:
        catalog = Catalog([shipped_folder(), *settings.tables])
        self.nulls = NullStore(catalog, int(settings.cache_mb * MIB))
        self.metrics = Metrics(self.nulls)
        self.pool = Pool(settings, self.nulls, self.metrics)
        self.tables = TableListing(catalog)
        self.ready = False

    def start(self) -> None:
        """Do all that a first request would otherwise wait for."""
        if self.ready:
            return
        warm_up()
        PowerStudy(_SMALL_STUDY, NullStore(self.nulls.catalog)).run()
        self.nulls.catalog.check()
        logger.info("The kernels are warm and %d tables are checked.", len(self.tables))
        self.ready = True
        self.metrics.ready_workers.set(1)

    def stop(self) -> None:
        self.ready = False
        self.metrics.ready_workers.set(0)
        self.pool.close()


def resources_of(request: Request) -> Resources:
    resources: Resources = request.app.state.resources
    return resources
