"""Dates and durations as weights, from every kind of input."""

import datetime
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from files import read

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

DATES = np.array(["2024-03-01T10:00", "1969-12-31T23:59", "2024-02-29T00:00"], "M8[us]")
SPANS = np.array([90, 0, -5], "m8[s]").astype("m8[us]")
ENDS = {"from": [0, 1, 2], "to": [1, 2, 0]}


def ring(weights, **options):
    return kscc.Graph.from_edges(*ENDS.values(), weights=weights, **options)


def table(make):
    return lambda times: kscc.Graph.from_table(make(ENDS | {"sent": times}), weight="sent")


def from_networkx(times):
    edges = zip(*ENDS.values(), ({"t": time} for time in times.tolist()), strict=True)
    return kscc.as_graph(nx.DiGraph(edges), weight="t")


INPUTS = {
    "array": ring,
    "big-endian": lambda times: ring(times.astype(times.dtype.newbyteorder())),
    "objects": lambda times: ring(times.tolist()),
    "pandas' objects": lambda times: ring(list(pd.Series(times))),
    "pandas": table(pd.DataFrame),
    "polars": table(pl.DataFrame),
    "arrow": table(pa.table),
    "parquet": lambda times: read(pd.DataFrame(ENDS | {"t": times}).to_parquet(), weight="t"),
    "networkx": from_networkx,
}


@pytest.mark.parametrize("times", [DATES, SPANS], ids=["dates", "durations"])
@pytest.mark.parametrize("kind", INPUTS)
def test_they_keep_their_type_through_parts_pickles_and_networkx(kind, times):
    graph = INPUTS[kind](times)
    exported = kscc.as_graph(graph.to_networkx(), weight=True)
    for again in (graph, pickle.loads(pickle.dumps(graph)), exported):
        assert again.weights.dtype.kind == times.dtype.kind
        assert (again.weights == times).all()
    assert graph.without(vertices=[0]).weights == times[1]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas])
def test_a_date_with_a_zone_is_held_in_utc(make):
    zoned = pd.Series(DATES).dt.tz_localize("UTC").dt.tz_convert("Asia/Kolkata")
    graph = kscc.Graph.from_table(make(pd.DataFrame(ENDS | {"t": zoned})), weight="t")
    assert (graph.weights == DATES).all()


def test_a_file_has_them_as_iso_8601_does():
    rows = "from,to,t\n0,1,2024-03-01 15:30:00+05:30\n1,2,1969-12-31T23:59Z\n2,0,2024-02-29\n"
    assert (read(rows, weight="t").weights == DATES).all()
    assert read("a b 2024-02-29\n", weight=2).weights.tolist() == [datetime.date(2024, 2, 29)]
    for wrong, line in (("2024-02-29", 4), ("2024-03-01 15:30:00+05:30", 2)):
        with pytest.raises(ValueError, match=f"line {line}: .*write dates as 2024-01-31"):
            read(rows.replace(wrong, "01/02/2024"), weight="t")


def test_nat_in_a_matrix_is_no_edge():
    matrix = np.array([[0, 90, "NaT"], [0, 0, "NaT"], [5, "NaT", "NaT"]], "m8[s]")
    with_empty_column = pd.DataFrame({0: matrix[:, 0], 1: matrix[:, 1], 2: [pd.NaT] * 3})
    for given in (matrix, pd.DataFrame(matrix), with_empty_column):
        assert kscc.as_graph(given).to_edges().tolist() == [[0, 1], [2, 0]]
        weights = kscc.as_graph(given, weight=True, no_edge=np.inf).weights
        assert (weights == np.array([90, 0, 5], "m8[s]")).all()
    assert kscc.as_graph(np.datetime64(0, "s") + matrix).n_edges == 3


def test_repeats_need_a_rule():
    def twice(times, **options):
        return kscc.Graph.from_edges(list("aa"), list("bb"), weights=times[:2], **options)

    for times in (DATES, SPANS):
        with pytest.raises(ValueError, match=r"'a' -> 'b' has 2 dates or durations.*repeats="):
            twice(times)
        assert twice(times, repeats="min").weights == times[1]
        assert twice(times, repeats="max", directed=False).weights[1] == times[0]
        assert twice(times, parallel_edges=True).n_edges == 2
    assert twice(SPANS[::2], repeats="sum").weights == np.timedelta64(85, "s")
    with pytest.raises(ValueError, match="dates cannot be added up"):
        twice(DATES, repeats="sum")


@pytest.mark.parametrize("gap", [None, pd.NaT, np.datetime64("NaT", "s")])
def test_a_missing_date_names_its_edge(gap):
    with pytest.raises(ValueError, match="1 -> 2 is missing"):
        ring([DATES[0], gap, DATES[2]])


@pytest.mark.parametrize(
    "ask", [kscc.edge_components, kscc.edge_cut, kscc.edge_dendrogram, kscc.Graph.to_scipy]
)
def test_they_are_no_capacities(ask):
    with pytest.raises(ValueError, match=r"serve only threshold_dendrogram.*weight=False"):
        ask(ring(DATES))
    assert len(kscc.strong_components(ring(DATES))) == 1
