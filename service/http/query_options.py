"""The query parameters of the two routes about nulls."""

from dataclasses import replace
from math import inf

from monotrend.null.key import TEST
from monotrend.null.store import LENGTH
from monotrend.options import KEY_OPTIONS, NULL_OPTIONS, OPTIONS, Option

LEVELS = (0.1, 0.05, 0.01, 0.001)

STATISTIC = Option(
    "statistic", float, None, "A value of the statistic, to get its p-value.", low=-inf, high=inf
)
LEVEL = replace(
    OPTIONS["alpha"],
    default=None,
    help=f"A level to give the critical value of, beside {', '.join(map(str, LEVELS))}.",
)

NULL_QUERY = {
    option.name: option
    for option in (
        LENGTH,
        TEST,
        *NULL_OPTIONS.values(),
        OPTIONS["alternative"],
        STATISTIC,
        LEVEL,
    )
}

TABLE_FILTERS = {
    option.name: replace(option, default=None, help=f"Only the tables with this {option.name}.")
    for option in (LENGTH, TEST, *KEY_OPTIONS.values())
}
