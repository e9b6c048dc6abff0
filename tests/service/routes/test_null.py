import pytest
from scipy.stats import kendalltau

import monotrend
from monotrend.service.openapi.reply_schemas import NullReply, TablesReply


@pytest.mark.parametrize("options", [{}, {"order": 2, "source": "live", "permutations": 1999}])
@pytest.mark.parametrize("alternative", ["two-sided", "decreasing"])
def test_a_null_is_the_librarys(client, options, alternative):
    query = {"n": 60, "statistic": -2.2, "alpha": 0.025, "alternative": alternative, **options}
    reply = client.get("/v1/null", params=query).json()
    null = monotrend.null_distribution(60, **options)
    assert NullReply(**reply).model_dump() == reply
    assert reply["p_value"] == null.p_value(-2.2, alternative)
    assert reply["null"]["source"] == null.source
    assert reply["critical_values"] == {
        str(level): null.critical_value(level, alternative)
        for level in (0.1, 0.05, 0.025, 0.01, 0.001)
    }


def test_an_enumerated_p_value_is_scipys(client):
    exact = kendalltau(range(9), [0, 2, 1, 5, 3, 4, 8, 6, 7], method="exact")
    query = {"n": 9, "method": "classical", "statistic": 3 * exact.statistic}
    assert client.get("/v1/null", params=query).json()["p_value"] == pytest.approx(exact.pvalue)


def test_a_level_out_of_reach_has_a_null_critical_value(client):
    reply = client.get("/v1/null?n=4&method=classical").json()  # the smallest p is 2/24
    assert [level for level, value in reply["critical_values"].items() if value] == ["0.1"]
    assert "p_value" not in reply


@pytest.mark.parametrize(
    ("target", "code"),
    [
        ("/v1/null", "invalid_n"),
        ("/v1/null?n=2", "invalid_n"),
        ("/v1/null?n=ten", "invalid_n"),
        ("/v1/null?n=10.5", "invalid_n"),
        ("/v1/null?n=10&n=11", "invalid_n"),
        (f"/v1/null?n={'9' * 5000}", "invalid_n"),
        ("/v1/null?n=10&statistic=nan", "invalid_statistic"),
        ("/v1/null?n=10&statistic=1e999", "invalid_statistic"),
        ("/v1/null?n=10&statistic=big", "invalid_statistic"),
        ("/v1/null?n=10&alpha=0", "invalid_alpha"),
        ("/v1/null?n=10&order=9", "invalid_order"),
        ("/v1/null?n=10&slope=false", "unknown_field"),
        ("/v1/null?n=30&period=auto", "invalid_period"),
        ("/v1/null?n=30&test=change-point&order=2", "conflicting_options"),
        ("/v1/tables?test=spatial", "invalid_test"),
        ("/v1/tables?folder=x", "unknown_field"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_query_is_refused_by_its_cause(client, target, code):
    reply = client.get(target)
    assert (reply.status_code, reply.json()["code"]) == (422, code)


def test_the_tables_are_listed_with_their_provenance_and_no_path(client):
    listing = client.get("/v1/tables").json()
    assert TablesReply(**listing).model_dump() == listing
    assert listing["count"] == len(listing["tables"]) == client.get("/healthz").json()["tables"] > 0
    assert not any("/" in table["file"] for table in listing["tables"])


def test_filters_narrow_the_tables(client):
    everything = client.get("/v1/tables").json()["tables"]
    wanted = [table for table in everything if (table["n"], table["method"]) == (100, "robust")]
    assert wanted
    assert client.get("/v1/tables?n=100&method=robust").json()["tables"] == wanted
    assert client.get("/v1/tables?n=99999").json() == {"count": 0, "tables": []}
