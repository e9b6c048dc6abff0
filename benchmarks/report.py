"""How a monitoring report's time, memory and size grow from 200 to 2,000 series."""

import tracemalloc
from collections.abc import Iterator
from time import process_time

import numpy as np

from monotrend.null.store import NullStore, default_store
from monotrend.reports.monitoring.formats import ReportJob

from .measure import Ratio

FEW, MANY, CONSTITUENTS = 200, 2_000, 10


def monitoring_file(count: int) -> bytes:
    """Three to ten years of quarterly samples, to two digits, under limits that fall."""
    random, lines = np.random.default_rng(1), ["well,constituent,date,result,unit"]
    for series in range(count):
        well, constituent = divmod(series, CONSTITUENTS)
        quarters = np.arange(40 - random.integers(12, 41), 40)
        logs = random.normal(3, 2) + random.normal(0, 0.05) * (quarters - 20)
        values = np.exp(logs + random.normal(0, 0.5, len(quarters)))
        for quarter, value in zip(quarters.tolist(), values.tolist(), strict=True):
            limit = 2 if quarter < 25 else 0.5
            result = f"<{limit}" if value < limit else f"{float(f'{value:.2g}'):g}"
            date = f"{2015 + quarter // 4}-{2 + 3 * (quarter % 4):02d}-15"
            lines.append(f"MW-{well},compound {constituent},{date},{result},ug/l")
    return "\n".join(lines).encode()


def report(data: bytes, format: str) -> bytes:
    """With no null distribution cached, as for a new file."""
    nulls = NullStore(default_store().catalog)
    return ReportJob(data, {"by": "well,constituent"}, format, nulls=nulls).run()


def cpu_seconds(data: bytes, format: str) -> float:
    start = process_time()
    report(data, format)
    return process_time() - start


def peak_bytes(data: bytes, format: str) -> tuple[int, int]:
    """What Python and NumPy allocate at most, and the size of the report."""
    tracemalloc.start()
    size = len(report(data, format))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak, size


def run() -> Iterator[Ratio]:
    files = monitoring_file(FEW), monitoring_file(MANY)
    growth = f"{MANY:,} series / {FEW}"
    for format in ("html", "xlsx"):  # CSV has the workbook's rows, and is written as it goes
        report(files[0], format)  # to warm up
        few, many = (cpu_seconds(data, format) for data in files)
        detail = f"{many:.1f} s against {few:.2f} s"
        yield Ratio(f"CPU time, {growth}: {format}", many / few, detail, at_most=12)
        (few, _), (many, size) = (peak_bytes(data, format) for data in files)
        detail = f"{many / 1e6:.0f} MB against {few / 1e6:.1f} MB"
        yield Ratio(f"peak memory, {growth}: {format}", many / few, detail, at_most=12)
        yield Ratio(f"size in MB of a report of {MANY:,} series: {format}", size / 1e6, at_most=10)
