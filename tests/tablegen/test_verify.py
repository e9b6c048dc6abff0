from dataclasses import replace

import pytest
from built_tables import built
from click.testing import CliRunner
from made_up_tables import made_up, write
from scipy.stats import binom

from monotrend.cli import main
from monotrend.tablegen.verify import unlike_fresh_draws


def verify(*arguments):
    return CliRunner().invoke(main, ["tables", "verify", *map(str, arguments)])


def test_sound_tables_pass_and_the_false_alarm_rate_is_stated(tmp_path):
    write(tmp_path / "a.h5", *built(n="7,30", method="robust,romano-tirlea,classical"))
    result = verify(tmp_path, "--resample", "--seed", 0)
    assert result.exit_code == 0
    assert "at most 1 in 1,000,000" in result.stdout
    assert result.stdout.endswith("Verified 6 tables.\n")


@pytest.mark.parametrize(
    ("made", "filed"),
    [
        ({"n": 30}, {"n": 30, "method": "romano-tirlea"}),
        ({"n": 30, "method": "classical"}, {"n": 30}),
        ({"n": 30}, {"n": 30, "bandwidth": 2}),
        ({"n": 30, "bandwidth": 2}, {"n": 30}),
        ({"n": 7}, {"n": 5}),
        (
            {"n": 30, "order": 1, "method": "classical"},
            {"n": 31, "order": 1, "method": "classical"},
        ),
    ],
)
def test_resampling_catches_a_table_filed_under_the_wrong_key(tmp_path, made, filed):
    (table,), (other,) = built(100_000, **made), built(100, **filed)
    write(tmp_path / "a.h5", replace(table, key=other.key), *built(n=12))
    assert verify(tmp_path).exit_code == 0  # its digest is true
    result = verify(tmp_path, "--resample", "--seed", 0)
    assert result.exit_code == 1
    assert result.stdout.count("FAILED") == 1
    assert f"FAILED a.h5, table {other.key.test} {other.key.method} n={filed['n']}" in result.stdout


@pytest.mark.parametrize("entry", [{"n": 12}, {"n": 12, "method": "classical"}, {"n": 6}])
def test_false_alarms_stay_within_the_stated_rate(entry):
    runs, rate = 200, 0.1
    alarms = sum(
        any(
            unlike_fresh_draws(built(500, run, **entry), draws=500, seed=run, false_alarm_rate=rate)
        )
        for run in range(runs)
    )
    assert alarms <= binom.isf(0.001, runs, rate)


def test_a_key_that_no_test_has_fails_without_being_sampled(tmp_path):
    write(tmp_path / "a.h5", made_up(key=made_up().key._replace(bandwidth=200)))
    result = verify(tmp_path, "--resample")
    assert result.exit_code == 1
    assert "no test has that key" in result.stdout


def test_damage_and_an_empty_folder_fail(tmp_path):
    assert verify(tmp_path).exit_code == 1
    write(tmp_path / "a.h5", made_up())
    (tmp_path / "b.h5").write_text("not HDF5")
    result = verify(tmp_path)
    assert (result.exit_code, result.output) == (1, "FAILED b.h5: it is damaged or cut short\n")


def test_a_plan_requires_its_keys_permutations_and_seed(tmp_path):
    write(tmp_path / "a.h5", made_up(40), made_up(41, 999), made_up(42, seed=1))
    (tmp_path / "plan.toml").write_text('permutations = 1000\n[[tables]]\nn = "40:43"')
    result = verify(tmp_path, "--plan", tmp_path / "plan.toml")
    assert result.exit_code == 1
    assert sorted(result.stdout.splitlines()) == [
        "FAILED global robust n=41 bandwidth=6: has 999 permutations, not 1,000",
        "FAILED global robust n=42 bandwidth=6: has seed 1, not 0",
        "FAILED global robust n=43 bandwidth=6: planned, but there is no usable table",
    ]
