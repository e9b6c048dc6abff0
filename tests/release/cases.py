"""The inputs whose outcomes were recorded. Changing one changes what its record means."""

import random
from datetime import date, timedelta
from math import inf, pi, sin


def noise(n, seed, slope=0.0, rho=0.0, digits=9, cycle=0.0):
    """A line in AR(1) noise. Python keeps the stream of `random()` the same in every version."""
    draw, level, values = random.Random(seed).random, 0.0, []
    for step in range(n):
        level = rho * level + 2 * (draw() + draw() + draw() - 1.5)
        values.append(round(10 + level + slope * step + cycle * sin(pi * step / 6), digits))
    return values


def gaps(values, every):
    return [None if step % every == 2 else value for step, value in enumerate(values)]


def days(n, apart):
    return [str(date(2001, 1, 3) + timedelta(apart * step)) for step in range(n)]


def months(n, apart=1):
    return [f"{2001 + m // 12}-{m % 12 + 1:02}-15" for m in range(0, n * apart, apart)]


def table(header, *columns, between=","):
    rows = (between.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, ""])


def one(values, **options):
    return "trend_test", {"values": values, **options}


def many(series, **options):
    return "trend_test_many", {"series": series, **options}


def file(content, **options):
    return "trend_test_file", {"path": content, **options}


def null(n, **options):
    return "null_distribution", {"n": n, **options}


def power(**options):
    return "power", {"simulations": 200, **options}


PLAIN = noise(50, 1, 0.03, 0.3)
FALLING = noise(80, 2, -0.02, 0.5)
TIED = [value // 2 for value in noise(40, 3, 0.04)]
MONTHLY = noise(96, 4, 0.01, 0.2, cycle=3)
SHORT = noise(7, 5, 0.6)
TEN = noise(10, 6, 0.5, digits=3)
LONG = noise(20_001, 7, 1e-6, digits=12)
YEARS = range(2001, 2011)
LIMITED = {"values": [max(v, 9.2) for v in PLAIN], "censored": [v < 9.2 for v in PLAIN]}
BATCH = {"up": PLAIN, "down": FALLING, "flat": noise(50, 8), "tied": TIED, "short": [1.0]}
YEARLY = table("year,flow", YEARS, TEN)
TWO_COLUMNS = table("year,flow,level", YEARS, TEN, noise(10, 9))
SITES = table("site,year,flow", "A" * 10 + "B" * 10, [*YEARS] * 2, TEN + noise(10, 10))
DAILY = table("date,flow", days(400, 3), noise(400, 11, 0.004))
WIDE = table(
    "year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec",
    YEARS[:8],
    *(MONTHLY[month::12] for month in range(12)),
)


def with_cells(*cells):
    return table("year,flow", YEARS, [*cells, *TEN[len(cells) :]])


ANSWERS = {
    "robust": one(PLAIN),
    "robust increasing": one(PLAIN, alternative="increasing"),
    "robust decreasing": one(FALLING, alternative="decreasing", alpha=0.1),
    "robust against the trend": one(FALLING, alternative="increasing"),
    "robust with a bandwidth": one(PLAIN, bandwidth=3),
    "romano-tirlea": one(PLAIN, method="romano-tirlea"),
    "romano-tirlea decreasing": one(FALLING, method="romano-tirlea", alternative="decreasing"),
    "classical": one(PLAIN, method="classical"),
    "classical increasing": one(PLAIN, method="classical", alternative="increasing", alpha=0.01),
    "no slope": one(PLAIN, slope=False),
    "table only": one(noise(700, 12, 0.0005), source="table"),
    "beyond the table's reach": one(noise(200, 13, 1.0), method="romano-tirlea"),
    "enumerated": one(SHORT),
    "enumerated classical": one(SHORT, method="classical"),
    "enumerated with ties": one([1, 2, 2, 4, 3, 5, 5], method="romano-tirlea"),
    "enumerated seasonal": one(TEN[:8], period=2),
    "live": one(PLAIN, source="live"),
    "live with seed 1": one(PLAIN, source="live", seed=1, permutations=999),
    "live with seed 2": one(PLAIN, source="live", seed=2, permutations=999),
    "live classical": one(PLAIN, source="live", method="classical", seed=3, permutations=999),
    "live beyond the tables": one(noise(1200, 14, 0.0002), permutations=499, seed=4),
    "ties": one(TIED),
    "ties romano-tirlea": one(TIED, method="romano-tirlea", alternative="increasing", seed=5),
    "ties from a table": one(noise(40, 3, 0.04, digits=0)),
    "negligible ties": one(noise(120, 15, 0.005, digits=2)),
    "constant": one([3.0] * 12),
    "gaps": one(gaps(PLAIN, 7)),
    "uneven times": one(TEN, times=[1, 2, 4, 7, 8, 13, 14, 20, 21, 30]),
    "unsorted and repeated times": one(TEN, times=[5, 1, 2, 2, 9, 8, 7, 3, 11, 10]),
    "dates": one(PLAIN, times=days(50, 100)),
    "dates per day": one(PLAIN, times=days(50, 3), per="day"),
    "zoned times": one(TEN, times=[f"2020-03-01T{h:02}:30+02:00" for h in range(10)], per="hour"),
    "seasonal": one(MONTHLY, period=12),
    "seasonal classical": one(MONTHLY, period=12, method="classical"),
    "seasonal by month": one(MONTHLY, times=months(96), period=12, alternative="increasing"),
    "seasonal by quarter": one(FALLING, times=months(80, 3), period=4),
    "seasonal with gaps": one(gaps(MONTHLY, 11), period=12, seed=6),
    "seasonal classical with ties": one(TIED, period=4, method="classical"),
    "seasons ignored": one(MONTHLY, times=months(96)),
    "non-detects": one(**LIMITED),
    "non-detects at two limits": one([1, 2, 1.5, *TEN[3:]], censored=[True] * 2 + [False] * 8),
    "non-detects in seasons": one(**LIMITED, period=4),
    "local": one(PLAIN, order=3),
    "local romano-tirlea": one(FALLING, order=2, method="romano-tirlea"),
    "local classical": one(PLAIN, order=1, method="classical", alternative="increasing"),
    "local runs of three": one(PLAIN, order=4, run_length=3, permutations=999),
    "local with ties": one(TIED, order=2, seed=7),
    "limit law": one(LONG),
    "limit law romano-tirlea": one(LONG, method="romano-tirlea", slope=False),
    "limit law classical": one(LONG, method="classical", slope=False),
    "limit law local": one(LONG, order=2, slope=False),
    "batch": many(BATCH),
    "batch by": many(BATCH, adjust="by", slope=False),
    "batch holm": many(BATCH, adjust="holm", method="romano-tirlea", slope=False),
    "batch of rows": many([PLAIN, FALLING[:50]], times=months(50), adjust="none"),
    "batch with non-detects": many({"a": LIMITED["values"]}, censored={"a": LIMITED["censored"]}),
    "file": file(YEARLY),
    "file by site": file(SITES, by="site"),
    "file of two columns": file(TWO_COLUMNS, value="flow,level"),
    "file aggregated": file(DAILY, aggregate="month:median"),
    "file wide": file(WIDE, wide=True, period=12),
    "file with non-detects and markers": file(with_cells("<9", "NA", -9999)),
    "file of JSON": file(f'{{"year": {[*YEARS]}, "flow": {TEN}}}'),
    "file with decimal commas": file(YEARLY.replace(",", ";").replace(".", ","), decimal="comma"),
    "null from a table": null(50),
    "null enumerated": null(6, method="romano-tirlea"),
    "null of inversions": null(30, method="classical"),
    "null live": null(40, order=2, source="live", seed=8, permutations=999),
    "null seasonal": null(60, period=12),
    "null from a limit law": null(50_000),
    "power": power(n=40, slope=0.04, rho=0.3),
    "power seasonal": power(n=48, slope=0.03, period=12, sd=2, seed=9),
    "power solved for n": power(slope=0.1),
    "power solved for the slope": power(n=30, target=0.9, method="classical"),
}

# For each function that takes **options, a call on which most defaults bear.
OPTION_CALLS = {
    "trend_test_many": many({"tied": TIED[:12]}, times=months(12)),
    "trend_test_file": file(table("date,flow", months(12), TIED[:12])),
    "power": power(n=12, slope=0.2),
}

_OPTIONS = "method alternative alpha order run_length period bandwidth slope per source seed"
_FILE_OPTIONS = "value time by flag sheet wide date_order decimal encoding aggregate"
ERRORS = {
    **{f"invalid_{name}": one(TEN, **{name: "?"}) for name in _OPTIONS.split()},
    **{f"invalid_{name}": file(YEARLY, **{name: "?"}) for name in _FILE_OPTIONS.split()},
    **{
        f"invalid_{name}": power(**{"n": 20, name: "?"})
        for name in ("n", "sd", "rho", "target", "simulations")
    },
    "invalid_permutations": one(TEN, permutations=0),
    "invalid_adjust": many(BATCH, adjust="?"),
    "invalid_missing": file(YEARLY, missing="x" * 2000),
    "invalid_values": one([1, "two", 3]),
    "invalid_times": one([1, 2, 3], times=["a", "b", "c"]),
    "invalid_censored": one([1, 2, 3], censored=["a", "b", "c"]),
    "invalid_series": many({}),
    "unknown_field": many(BATCH, colour="red"),
    "conflicting_options": one(PLAIN, order=2, period=4),
    "too_few_values": one([1, 2]),
    "too_many_values": one([0.0] * 1_000_001),
    "infinite_value": one([1, inf, 3]),
    "length_mismatch": one(TEN, times=[1, 2, 3]),
    "irregular_times": one(TEN, times=[step**2.5 for step in range(10)], period=2),
    "no_table": one(TIED, source="table"),
    "slope_overflow": one([v * 1e300 for v in TEN], times=[t * 1e-20 for t in range(10)]),
    "too_much_work": power(n=1_000_000, slope=1, simulations=1_000_000),
    "target_not_reached": power(slope=1e-15),
    "empty_file": file(""),
    "unreadable_file": file("<!DOCTYPE html><html><body>Not found</body></html>"),
    "ambiguous_value": file(TWO_COLUMNS),
    "ambiguous_by": file(SITES),
    "ambiguous_time": file(table("a,a,flow", YEARS, YEARS, TEN), time="a"),
    "ambiguous_flag": file(table("year,flow,q,q", YEARS, TEN, "<" * 10, "U" * 10), flag="q"),
    "ambiguous_date_order": file("date,flow\n01/02/2001,1\n03/04/2002,2\n05/06/2003,4\n"),
    "ambiguous_decimal": file("year;flow\n2001;1,234\n2002;2,345\n2003;3,456\n"),
}

WARNINGS = {
    "merged_times": ANSWERS["unsorted and repeated times"],
    "non_detects": ANSWERS["non-detects"],
    "constant_series": ANSWERS["constant"],
    "seasonal_cycle": ANSWERS["seasons ignored"],
    "possible_missing_marker": one([*TEN, -9999]),
    "short_cycle": one(MONTHLY, times=days(96, 1), period=12),
    "cannot_reach_alpha": one([1, 2, 3]),
    "open_interval": one([1, 2, 3]),
    "variance_floor": one(noise(30, 23, rho=-0.8), method="romano-tirlea"),
    "strong_autocorrelation": one(noise(60, 17, rho=0.95), method="classical"),
    "textbook_disagrees": one([v + 6 * (t >= 10) for t, v in enumerate(noise(20, 18, rho=0.9))]),
    "sign_disagrees": one(noise(12, 22), order=5),
    "slope_withheld": one([9] * 7 + TEN[7:], censored=[True] * 7 + [False] * 3),
    "slope_pinned_by_ties": one([1] * 16 + [2, 3, 4]),
    "alpha_unreachable": power(n=3, slope=1),
    "false_alarms": power(n=40, slope=0.02, rho=0.8, method="classical"),
    "missing_markers": file(with_cells(9, "NA")),
    "numeric_markers": file(with_cells(9, -9999)),
    "possible_marker": file(with_cells(9, -9.9, -9.9, 0)),
    "flagged_values": file(with_cells(9, "9.5 E")),
    "assumed_limit": file(with_cells(9, "ND")),
    "skipped_rows": file(YEARLY + "Mean,12\n"),
    "mixed_decimal_marks": file(
        table("year;flow", YEARS, ["9,5", *noise(9, 21, digits=1)], between=";")
    ),
    "flag_meanings": file(table("year,flow,q", YEARS, TEN, "<JJJJJJJJJ"), flag="q"),
    "unused_flags": file(table("year,remark,flow", YEARS, ["<", "<", *[""] * 8], TEN)),
    "two_digit_years": file(table("date,flow", [f"25/03/{y}" for y in range(81, 91)], TEN)),
    "partial_dates": file(table("date,flow", [*days(9, 400), "2012-06-00"], TEN)),
    "serial_dates": file(table("time,flow", range(40_000, 41_000, 100), TEN)),
    "water_years": file(
        table("water_year,month,flow", [2001] * 10, [10, 11, 12, *range(1, 8)], TEN)
    ),
    "sparse_periods": file(table("date,flow", days(100, 1)[26:], noise(74, 20)), aggregate="month"),
    "mixed_units": file(table("year,flow,unit", YEARS, TEN, ["mg/L", "ug/L"] * 5)),
    "similar_ids": file(SITES.replace("B", "a"), by="site"),
    "blank_ids": file(SITES + ",2011,3\n", by="site"),
    "filled_ids": file(
        table("site,year,flow", ["A", *[""] * 9, "B", *[""] * 9], [*YEARS] * 2, TEN * 2), by="site"
    ),
    "mixed_series": file(
        table("site,well,year,flow", "A" * 20, "x" * 10 + "y" * 10, [*YEARS] * 2, TEN * 2),
        by="site",
    ),
    "guessed_encoding": file(YEARLY.replace("flow", "débit").encode("cp1252")),
    "doubtful_times": one(TEN, times=[int(day.replace("-", "")) for day in days(10, 50)]),
}

# Most of these take a large input, a workbook, a cluster or a server in trouble. The release
# warned of drifting seasons only on dates, whose seasons should follow the calendar instead.
OTHER_CODES = [
    "ambiguous_sheet",
    "bad_request",
    "body_timeout",
    "body_too_large",
    "busy",
    "drifting_seasons",
    "file_too_large",
    "folder_in_use",
    "formatted_non_detects",
    "internal_error",
    "invalid_out",
    "invalid_plan",
    "invalid_plot",
    "invalid_scheduler",
    "invalid_workers",
    "mixed_seeds",
    "not_ready",
    "stopping",
    "too_many_series",
]

_FIRST_FAILS = SITES.replace("\n", "\nC,2001,1\n", 1)
# A file, and the options that it is read with.
TABLES = {
    "one series": (YEARLY, {}),
    "one series without a slope": (YEARLY, {"slope": False}),
    "batch": (SITES, {"by": "site"}),
    "batch without slopes": (SITES, {"by": "site", "slope": False}),
    "batch whose first series fails": (_FIRST_FAILS, {"by": "site"}),
    "batch in which all fail": ("site,year,flow\nA,2001,1\nA,2002,2\nB,2001,3\n", {"by": "site"}),
}

COMMANDS = {
    "test": ["test", "-", "--json"],
    "test by site": ["test", "-", "--json", "--by", "site", "--adjust", "holm", "--no-slope"],
    "power": ["power", "--json", "--n", "30", "--slope", "0.05", "--simulations", "200"],
}
COMMAND_INPUTS = {"test": YEARLY, "test by site": _FIRST_FAILS}

_SERIES = [{"id": "a", "values": TEN}, {"id": 2, "values": [1]}]
REQUESTS = {
    "trend": ("POST", "/v1/trend", {"json": {"values": gaps(TIED, 9), "times": months(40)}}),
    "batch": ("POST", "/v1/trend/batch", {"json": {"series": _SERIES}}),
    "file": ("POST", "/v1/trend/file", {"files": {"file": YEARLY}, "data": {"value": "flow"}}),
    "null": ("GET", "/v1/null?n=100&statistic=-2.5&alpha=0.2", {}),
    "tables": ("GET", "/v1/tables?n=100&test=global&method=robust", {}),
    "power": ("POST", "/v1/power", {"json": {"n": 30, "slope": 0.05, "simulations": 200}}),
    "not_found": ("GET", "/v1/nothing", {}),
    "method_not_allowed": ("GET", "/v1/trend", {}),
    "invalid_json": ("POST", "/v1/trend", {"content": "{"}),
    "invalid_form": ("POST", "/v1/trend/file", {"content": "flow"}),
    "invalid_statistic": ("GET", "/v1/null?n=100&statistic=nan", {}),
    "invalid_alpha": ("POST", "/v1/trend", {"json": {"values": TEN, "alpha": 5}}),
    "unknown_field": ("POST", "/v1/trend", {"json": {"values": TEN, "colour": "red"}}),
}

# For each variable, a value that is not its default.
SETTINGS = {
    "HOST": "localhost",
    "PORT": "8123",
    "WORKERS": "3",
    "TABLES": "more",
    "THREADS": "2",
    "QUEUE": "5",
    "MAX_WORK_SECONDS": "1.5",
    "MAX_BODY_MB": "2",
    "CACHE_MB": "7",
    "BODY_TIMEOUT_SECONDS": "4",
    "SHUTDOWN_SECONDS": "1",
    "CORS_ORIGINS": "http://localhost:1,http://localhost:2",
    "LOG_LEVEL": "DEBUG",
    "ACCESS_LOG": "true",
}
