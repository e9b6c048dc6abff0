"""Compiling or loading every kernel, so that no request to the service has to wait for one."""

from typing import Any

import numpy as np

from ..kernels.compiler import always_compile
from ..methods import MODULES, method_named
from ..null.limit_laws import StudentNull
from ..null.store import NullStore, default_store
from ..options import check_options
from ..series.collection import entries_of
from .batch import BatchAnalysis
from .change_point import ChangeAnalysis
from .regional import regional_case
from .single import Analysis

_QUICK = {"source": "live", "permutations": 99}


def warm_up() -> None:
    always_compile()
    short, long = np.sin(np.arange(24.0)), np.round(np.sin(np.arange(400.0)), 1)
    rising = short + np.arange(24.0)
    nulls = NullStore(default_store().catalog)
    cases: list[tuple[Any, dict[str, Any]]] = [
        (short[:4], {}),
        (short, {"method": "classical", "source": "auto"}),
        (long[:24], {"method": "classical", "source": "auto"}),
        (long, {}),
        (rising, {"compare": True}),
        (short, {"period": 2, "compare": True}),
        (short, {"non_detects": "pairwise", "censored": np.arange(24) % 5 == 1}),
        (short, {"covariate": np.cos(np.arange(24.0)), "compare": True}),
    ]
    for method in MODULES:
        cases.append((short, {"method": method}))
        if "local" in method_named(method).statistics:
            cases += [(short, {"method": method, "order": 2, "run_length": r}) for r in (2, 3)]
    for values, given in cases:
        censored, covariate = given.pop("censored", None), given.pop("covariate", None)
        Analysis.of(values, None, censored, check_options(_QUICK | given), nulls, covariate).run()
    rows, options = entries_of([short, rising, long[:24]], None, None), check_options(_QUICK)
    BatchAnalysis(rows, options, "bh", nulls).run()
    Analysis(regional_case(rows, options), nulls).run()
    # Many series are fitted side by side, by other kernels if they have ties or are long.
    many = np.sin(np.arange(16 * 160.0) ** 2).reshape(16, 160)
    tied = many[:, :24].round()
    for matrix, given in (
        (many[:, :24], _QUICK),
        (many, _QUICK),
        (tied, _QUICK),
        (tied, {"method": "classical"}),
    ):
        BatchAnalysis(entries_of(matrix, None, None), check_options(given), "bh", nulls).run()
    for method in ("robust", "classical"):
        for values in (short[:4], short, long):
            ChangeAnalysis(
                values, None, None, check_options(_QUICK | {"method": method}), nulls
            ).run()
    StudentNull(1).p_value(1.0)
