import pytest

from monotrend import InputError
from monotrend.methods.key import NullKey
from monotrend.tablegen.plan import make_plan, read_plan


def test_ranges_include_both_ends_and_repeats_count_once():
    plan = make_plan([{"n": ["40, 50:52", 51]}])
    assert [key.n for key in plan.keys] == [40, 50, 51, 52]
    assert plan.keys[0] == NullKey("global", "robust", 40, 6, None, 2, None)
    assert (plan.permutations, plan.seed, plan.left_out) == (1_000_000, 0, 0)


def test_every_combination_is_planned_less_the_lengths_it_does_not_allow():
    plan = make_plan([{"n": "6:7", "order": [1, 5], "method": "robust,classical"}])
    assert {(key.method, key.order, key.n) for key in plan.keys} == {
        (method, *pair) for method in ("robust", "classical") for pair in [(1, 6), (1, 7), (5, 7)]
    }
    assert plan.left_out == 2


def test_seasonal_tables_are_of_whole_cycles():
    by_length = make_plan([{"n": "20:40", "period": 12}])
    assert [key.n for key in by_length.keys] == [24, 36]
    assert make_plan([{"cycles": "2:3", "period": 12}]).keys == by_length.keys


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        *(({"n": n}, "invalid_n") for n in ["9:8", "4-9", "", "9,", 2, 9.5, True, [], [[9]], {}]),
        ({"n": "3:" + "9" * 5000}, "invalid_n"),
        ({"n": "3:1000000"}, "invalid_plan"),
        ({"n": "3:50000", "order": "1:1000"}, "invalid_plan"),
        ({"n": 30, "period": 12}, "invalid_n"),
        ({"n": 9, "order": 8}, "invalid_order"),
        ({"n": 9, "method": "kendall"}, "invalid_method"),
        ({"n": 9, "method": "classical", "bandwidth": 2}, "conflicting_options"),
        ({"n": 24, "method": "romano-tirlea", "period": 4}, "conflicting_options"),
        ({"n": 9, "orders": 2}, "unknown_field"),
        ({"cycles": 9}, "invalid_plan"),
        ({"cycles": 9, "n": 36, "period": 4}, "invalid_plan"),
        ({}, "invalid_plan"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(entry, code):
    with pytest.raises(InputError) as refusal:
        make_plan([entry])
    assert refusal.value.code == code


def test_the_command_line_overrides_a_plan_file(tmp_path):
    path = tmp_path / "plan.toml"
    path.write_text("permutations = 1e9\nseed = 4\n[[tables]]\nn = 20\n")
    plan = read_plan(path, permutations=None, seed=0)
    assert (plan.permutations, plan.seed) == (10**9, 0)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "invalid_plan"),
        (b"\xff\xfe", "invalid_plan"),
        (b"[[tables", "invalid_plan"),
        (b"[tables]\nn = 9", "invalid_plan"),
        (b"tables = [3]", "invalid_plan"),
        (b"sead = 1\n[[tables]]\nn = 9", "unknown_field"),
        (b"seed = -1\n[[tables]]\nn = 9", "invalid_seed"),
        (b"permutations = nan\n[[tables]]\nn = 9", "invalid_permutations"),
    ],
)
def test_a_bad_plan_file_is_refused_with_its_cause(tmp_path, content, code):
    (tmp_path / "plan.toml").write_bytes(content)
    with pytest.raises(InputError) as refusal:
        read_plan(tmp_path / "plan.toml")
    assert refusal.value.code == code
