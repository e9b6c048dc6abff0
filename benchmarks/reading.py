"""Reading a million-row CSV, beside `pandas.read_csv`, which leaves its dates as text."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd

from monotrend.reading import read_file

from .measure import Ratio, side_by_side

ROWS = 1_000_000


def files() -> Iterator[tuple[str, bytes, dict[str, str], dict[str, str]]]:
    """Each file's name and contents, with our options and pandas'."""
    random = np.random.default_rng(1)
    values = random.normal(100, 30, ROWS)
    rounded = values.round(2)
    minutes = np.datetime64("2001-01-01T00:00:00") + np.arange(ROWS) * np.timedelta64(5, "m")
    stamps = np.datetime_as_string(minutes)

    def csv(columns: dict[str, object], **layout: object) -> bytes:
        return pd.DataFrame(columns).to_csv(index=False, **layout).encode()

    yield "timestamps and rounded values", csv({"time": stamps, "flow": rounded}), {}, {}
    yield "timestamps and 17-digit values", csv({"time": stamps, "flow": values}), {}, {}
    yield "steps and rounded values", csv({"step": np.arange(ROWS), "flow": rounded}), {}, {}
    yield "steps and 17-digit values", csv({"step": np.arange(ROWS), "flow": values}), {}, {}
    yield "every cell quoted", csv({"time": stamps, "flow": rounded}, quoting=1), {}, {}
    gappy = np.where(random.random(ROWS) < 0.05, np.nan, rounded)
    german = {"sep": ";", "decimal": ","}
    yield "decimal commas and gaps", csv({"time": stamps, "q": gappy}, **german), {}, german
    sites = np.char.add("site ", (np.arange(ROWS) % 100).astype(str))
    long = {"site": sites, "time": stamps, "flow": rounded}
    yield "100 sites", csv(long), {"by": "site"}, {}


def run() -> Iterator[Ratio]:
    for name, data, options, pandas_options in files():
        ours, theirs = side_by_side(
            lambda data=data, options=options: read_file(data, **options),
            lambda data=data, options=pandas_options: pd.read_csv(io.BytesIO(data), **options),
            rounds=3,
        )
        detail = f"{ours:.2f} s against {theirs:.2f} s, {len(data) / 1e6:.0f} MB"
        yield Ratio(f"time to read / pandas: {name}", ours / theirs, detail, at_most=3)
