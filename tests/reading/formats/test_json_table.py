import json

import pandas as pd
import pytest
from small_files import read, refusal, times, values

FRAME = pd.DataFrame({"year": [2001, 2002, 2004, 2005], "flow": [963, 1.125, None, 870]})
FLOWS = [963, 1.125, None, 870]
RECORDS = FRAME.to_json(orient="records")
LAYOUTS = {
    orient: FRAME.to_json(orient=orient)
    for orient in ("records", "columns", "index", "split", "values", "table")
} | {
    "lines": FRAME.to_json(orient="records", lines=True),
    "lists": json.dumps(FRAME.to_dict("list")),
    "by time": FRAME.set_index("year")["flow"].to_json(),
    "wrapped": f'{{"meta": {{"page": 1}}, "result": {{"rows": {RECORDS}}}}}',
    "paged": f'[{{"page": 1}}, {RECORDS}]',
    "beside notes": json.dumps(
        {"sizes": [1, 2, 3], "notes": [{"a": 1}] * 3, "x": json.loads(RECORDS)}
    ),
    "beside a dated note": json.dumps(
        {"notes": [{"value": v} for v in ("a", "b", "2020-02-20", "c")], "x": json.loads(RECORDS)}
    ),
    "in a list of one": f'{{"series": [{{"height": 12, "values": [{{"value": {RECORDS}}}]}}]}}',
    "names beside rows": json.dumps(
        {"t": {"columnNames": ["year", "flow"], "rows": FRAME.values.tolist()}}
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_usual_layout_gives_the_same_series(layout):
    reading = read(LAYOUTS[layout])
    assert (times(reading), values(reading)) == ([2001, 2002, 2004, 2005], FLOWS)


def test_the_tables_inside_records_are_series_that_the_records_name():
    sites = [
        {"site": {"name": name}, "kind": "river", "data": json.loads(RECORDS)} for name in "AB"
    ]
    assert "--by site.name" in refusal(json.dumps(sites), "ambiguous_by")
    assert values(read(json.dumps(sites), by="site.name"), 1) == FLOWS


def test_one_of_several_tables_can_be_chosen():
    text = f'{{"a": {RECORDS}, "b": {{"c": {RECORDS.replace("870", "5")}}}}}'
    assert values(read(text, sheet="b.c"))[-1] == 5


def test_a_bare_list_is_a_series_in_order():
    assert values(read("[3, null, 1.5, 2]")) == [3, None, 1.5, 2]


def test_a_preamble_in_brackets_is_not_json():
    assert (
        read("[Station]\n" + FRAME.to_csv(index=False), decimal="point").input["format"] == "text"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"flow":\n[1, 2,\n', "line 2"),
        ('{"year": [1, 2, 3], "flow": [1, 2, 3, 4]}', "differ in length"),
        (f'{{"a": {RECORDS}, "b": {RECORDS}}}', "several tables"),
        ('{"error": "not found"}', "no table"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_json_without_one_table_is_refused(text, cause):
    assert cause in refusal(text, "unreadable_file")
