import json
from math import hypot, sqrt

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.signal import lfilter

import monotrend
from monotrend import InputError, power
from monotrend.cli.power import command

QUICK = {"simulations": 1_000}


@pytest.mark.parametrize(
    ("rho", "h", "options"),
    [
        (0.0, 10, {}),
        (0.5, 14, {}),
        (-0.3, -6, {"alternative": "decreasing", "method": "romano-tirlea"}),
        (0.5, 8, {"method": "classical"}),
        (0.5, 14, {"period": 4}),
    ],
)
def test_simulation_and_formula_agree_at_large_n(rho, h, options):
    n = 20_004  # served by the limit laws, so no null is sampled
    result = power(n, h / n**1.5, rho=rho, simulations=800, **options)
    assert 0.5 < result.limiting_power < 0.9
    assert result.power == pytest.approx(result.limiting_power, abs=3 * result.standard_error)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "classical", "alternative": "increasing"},
        {"method": "romano-tirlea", "alpha": 0.2},
        {"order": 7},
        {"period": 4, "bandwidth": 3},
    ],
)
def test_power_is_how_often_trend_test_finds_the_trend(options):
    n, slope, sd, rho, count = 40, 0.12, 3.0, 0.4, 4_000
    shocks = np.random.default_rng(0).normal(0, sd * sqrt(1 - rho**2), (count, 100 + n))
    noise = lfilter([1], [1, -rho], shocks)[:, 100:]
    result = power(n, slope, sd=sd, rho=rho, simulations=count, **options)
    for rows, claimed in (
        (noise + slope * np.arange(n), result.power),
        (noise, result.false_alarm_rate),
    ):
        batch = monotrend.trend_test_many(rows, adjust="none", slope=False, **options)
        rate = 1 - batch.trends_adjusted.count("none") / count
        assert claimed == pytest.approx(rate, abs=3.5 * sqrt(2 * rate * (1 - rate) / count))


@pytest.mark.parametrize(("options", "unit"), [({}, 1), ({"period": 4}, 4)])
def test_the_n_that_is_found_reaches_the_target_and_one_step_less_does_not(options, unit):
    study = {"slope": 0.05, "rho": 0.3, **QUICK, **options}
    found = power(target=0.9, **study)
    assert (found.solved_for, found.n % unit) == ("n", 0)
    assert power(found.n, **study).power == found.power >= 0.9
    assert power(found.n - unit, **study).power < 0.9


@pytest.mark.parametrize(("alternative", "sign"), [("two-sided", 1), ("decreasing", -1)])
def test_the_slope_that_is_found_reaches_the_target_and_a_smaller_one_does_not(alternative, sign):
    study = {"sd": 5.0, "alternative": alternative, **QUICK}
    found = power(30, **study)
    assert (found.solved_for, found.target, np.sign(found.slope)) == ("slope", 0.8, sign)
    assert power(30, found.slope, **study).power == found.power >= 0.8
    assert power(30, found.slope * 0.98, **study).power < 0.8


def test_only_the_ratio_of_slope_to_sd_matters():
    assert power(30, 0.0625, **QUICK).power == power(30, 64, sd=1024, **QUICK).power


def test_the_standard_error_is_the_spread_over_seeds():
    results = [
        power(20, 0.1, simulations=500, source="live", permutations=999, seed=seed)
        for seed in range(100)
    ]
    claimed = hypot(*(result.standard_error for result in results)) / 10
    assert np.std([result.power for result in results]) == pytest.approx(claimed, rel=3 / sqrt(200))


def test_an_overwhelming_slope_is_always_found_but_never_promised():
    result = power(20, 1e99, sd=1e-300, **QUICK)
    assert result.power == 1
    assert "over 99%" in result.summary


def test_power_that_rests_on_false_alarms_gets_a_warning():
    study = {"n": 60, "slope": 0.02, "rho": 0.6, **QUICK}
    assert [w.code for w in power(method="classical", **study).warnings] == ["false_alarms"]
    assert power(60, 0.02, **QUICK).warnings == []


def test_a_test_that_cannot_reach_alpha_has_no_power_and_says_so():
    result = power(4, 10, **QUICK)
    assert (result.power, [w.code for w in result.warnings]) == (0, ["alpha_unreachable"])


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ({}, "invalid_n"),
        ({"n": 2, "slope": 1}, "invalid_n"),
        ({"n": 30, "slope": float("nan")}, "invalid_slope"),
        ({"n": 30, "slope": True}, "invalid_slope"),
        ({"n": 30, "sd": 0}, "invalid_sd"),
        ({"n": 30, "rho": 1}, "invalid_rho"),
        ({"n": 30, "rho": -1}, "invalid_rho"),
        ({"n": 30, "target": 1}, "invalid_target"),
        ({"n": 30, "target": 0.04}, "invalid_target"),
        ({"n": 60, "rho": 0.9, "method": "classical", "target": 0.3}, "invalid_target"),
        ({"n": 30, "per": "year"}, "unknown_field"),
        ({"slope": 0}, "invalid_slope"),
        ({"slope": 1, "alternative": "decreasing"}, "conflicting_options"),
        ({"n": 30, "slope": 1, "target": 0.9}, "conflicting_options"),
        ({"n": 4}, "target_not_reached"),
        ({"slope": 1e-12}, "target_not_reached"),
        ({"n": 10**6, "slope": 1, "simulations": 10**6}, "too_much_work"),
    ],
)
def test_a_question_with_no_answer_is_refused(arguments, code):
    with pytest.raises(InputError) as refusal:
        power(**QUICK | arguments)
    assert refusal.value.code == code


def test_the_command_gives_the_librarys_answer_as_text_and_as_json():
    expected = power(30, 0.05, rho=0.2, alpha=0.1, **QUICK)
    flags = ["--n=30", "--slope=0.05", "--rho=0.2", "--alpha=0.1", "--simulations=1000"]
    assert CliRunner().invoke(command, flags).stdout == f"{expected}\n"
    assert json.loads(CliRunner().invoke(command, [*flags, "--json"]).stdout) == expected.to_dict()
