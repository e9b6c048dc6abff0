"""Small tables with invented contents, for tests of what stores and finds them."""

import numpy as np

from monotrend.methods import method_named
from monotrend.methods.key import NullKey
from monotrend.null.table import Table
from monotrend.null.table_file import encode


def made_up(n=40, permutations=1_000, **changes):
    key = NullKey("global", "robust", n, 6, None, 2, None)
    fields = {
        "key": key,
        "definition": method_named("robust").definition,
        "permutations": permutations,
        "seed": 0,
        "enumerated": False,
        "knots": np.array([0.0, 1.25, n / 7]),
        "counts": np.array([permutations - 110, 100, 10]),
    }
    return Table(**(fields | changes))


def write(path, *tables):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(encode(tables))
    return path


def contents(table):
    """Everything a table says, in a form that compares with ==."""
    return {name: np.asarray(value, object).tolist() for name, value in vars(table).items()}
