import datetime
import decimal
import io
import pickle
import subprocess
import sys
import types

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from graphs import edges_of
from pyarrow import feather

import kscc_numba as kscc
from kscc_numba._graph import ids

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
from_table = kscc.Graph.from_table


def in_chunks(columns):
    whole = pa.table(columns)
    return pa.concat_tables([whole[:1], whole[:0], whole[1:]])


MAKERS = {
    "dict": dict,
    "arrays": lambda columns: {label: np.array(items) for label, items in columns.items()},
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas on Arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "arrow": in_chunks,
    "batch": pa.record_batch,
    "mixed": lambda columns: {
        label: make(items)
        for (label, items), make in zip(columns.items(), [pl.Series, pd.Series] * 9, strict=False)
    },
}
CATEGORIES = {
    "pandas": lambda columns: pd.DataFrame(columns).astype("category"),
    "ordered": lambda columns: pd.DataFrame(columns).astype(pd.CategoricalDtype(list("zcbéa"))),
    "polars": lambda columns: pl.DataFrame(columns).cast(pl.Categorical),
    "enum": lambda columns: pl.DataFrame(columns).cast(pl.Enum(list("zcbéa"))),
    "arrow": lambda columns: pa.table(
        {k: pa.array(v).dictionary_encode() for k, v in columns.items()}
    ),
    "polars as Arrow": lambda columns: pa.table(CATEGORIES["polars"](columns)),
}
DAY = datetime.datetime(2024, 2, 28)
IDS = {
    "integers": [-(2**63), 5, 70000001, 2**63 - 2, 2**63 - 1],
    "text": [" ", "007", "7", "Z", "a", "é"],
    "floats": [-1.5, 2.0, 2.5],
    "dates": [DAY.date() + datetime.timedelta(d) for d in range(4)],
    "times": [DAY + datetime.timedelta(hours=h) for h in range(4)],
    "zoned": [DAY.replace(hour=h, tzinfo=datetime.UTC) for h in range(4)],
    "spans": [datetime.timedelta(h) for h in range(4)],
}


@pytest.fixture(params=MAKERS)
def make(request):
    return MAKERS[request.param]


def random_edges(names):
    pairs = np.random.default_rng(0).integers(len(names), size=(40, 2)).tolist()
    edges = [(names[a], names[b]) for a, b in pairs]
    columns = {"to": [b for _, b in edges], "from": [a for a, _ in edges]}
    return columns, sorted(edge for edge in edges if edge[0] != edge[1])


@pytest.mark.parametrize("names", IDS.values(), ids=IDS)
@pytest.mark.parametrize("hash_from", [0, 2**60])
def test_ids_are_sorted_names_of_their_own_type(make, names, hash_from, monkeypatch):
    monkeypatch.setattr(ids, "_HASH_FROM", hash_from)
    columns, edges = random_edges(names)
    graph = pickle.loads(pickle.dumps(from_table(make(columns), parallel_edges=True)))
    assert (graph.names.tolist(), edges_of(graph)) == (names, edges)
    assert all(isinstance(name, type(names[0])) for name in graph.names.tolist())
    assert graph.subgraph(names[1:]).names.tolist() == names[1:]


@pytest.mark.parametrize("make", CATEGORIES.values(), ids=CATEGORIES)
def test_categories_count_by_their_values_and_only_if_they_occur(make):
    graph = from_table(make({"u": list("cab"), "v": list("aéa")}))
    assert graph.names.tolist() == list("abcé")
    assert edges_of(graph) == [("a", "é"), ("b", "a"), ("c", "a")]
    with pytest.raises(ValueError, match="row 1 has no id"):
        from_table(make({"u": list("cab"), "v": ["a", None, "a"]}))


@pytest.mark.parametrize("hash_from", [0, 2**60])
@pytest.mark.parametrize("first", [np.int8, np.int64, np.uint64, object])
@pytest.mark.parametrize("top", [2**63 - 1, 2**64 - 1])
def test_no_long_id_is_rounded_to_meet_another_type(first, top, hash_from, monkeypatch):
    monkeypatch.setattr(ids, "_HASH_FROM", hash_from)
    table = {"u": np.array([3, 4], first), "v": np.array([top, top - 1], np.uint64)}
    graph = from_table(table)
    assert graph.names.tolist() == [3, 4, top - 1, top]
    assert edges_of(graph) == [(3, top), (4, top - 1)]


def test_ids_without_an_order_and_records():
    assert from_table({"u": ["a", (0, 1)], "v": [3, "a"]}).names.tolist() == ["a", (0, 1), 3]
    records = np.array([(7, 9, 2.5)], [("dst", "i4"), ("src", "i4"), ("w", "f4")])
    assert edges_of(from_table(records)) == [(9, 7)]


def test_a_table_without_rows(make):
    assert from_table(make({"u": [], "v": []})).n_vertices == 0


@pytest.mark.parametrize("names", IDS.values(), ids=IDS)
def test_a_null_id_is_an_error_that_names_its_row(make, names):
    with pytest.raises(ValueError, match="row 2 has no id in the column 'v'"):
        from_table(make({"u": names[:3], "v": [names[1], names[2], None]}))


def test_nan_and_masks_are_nulls_too(make):
    with pytest.raises(ValueError, match="row 1 has no id"):
        from_table(make({"u": [1.0, float("nan")], "v": [2.0, 3.0]}))
    with pytest.raises(ValueError, match="row 1 has no id"):
        from_table({"u": np.ma.masked_equal([1, 9], 9), "v": [2, 3]})
    with pytest.raises(ValueError, match=r"row 1 \(index 'y'\) has no id"):
        from_table(pd.DataFrame({"u": ["a", None], "v": ["b", "a"]}, ["x", "y"]))


@pytest.mark.parametrize(
    "header",
    [
        "u,v,w",
        "weight,TO,From",
        "Unnamed: 0,u,v",
        "n,bodyId_post,bodyId_pre",
        "id,u,v",
        "a,b,start,end",
    ],
)
def test_the_columns_are_those_that_a_file_would_have(header, tmp_path):
    width = header.count(",") + 1
    rows = np.random.default_rng(0).integers(9, size=(30, width))
    frame = pd.DataFrame(rows, columns=header.split(","))
    frame.to_csv(tmp_path / "g.csv", index=False)
    outcomes = []
    for build, given in ((from_table, frame), (kscc.read_graph, tmp_path / "g.csv")):
        try:
            outcomes.append(edges_of(build(given)))
        except ValueError as error:
            outcomes.append("in doubt" in str(error) or error)
    assert outcomes[0] == outcomes[1]


def test_columns_by_label_or_number(make):
    table = make({"a": [1], "B": [2], "c": [3]})
    assert edges_of(from_table(table, "c", "b")) == edges_of(from_table(table, 2, 1)) == [(3, 2)]
    assert edges_of(from_table({1: [7], 0: [8]}, 0, 1)) == [(8, 7)]


def test_a_row_may_go_both_ways(make):
    table = make({"Source": [1, 2], "Target": [2, 3], "Type": ["Undirected", "x"], "n": [4, 5]})
    graph = from_table(table, weight=True)
    assert (edges_of(graph), graph.weights.tolist()) == ([(1, 2), (2, 1), (2, 3)], [4, 4, 5])
    assert from_table(table, directed=False, parallel_edges=True).n_edges == 4


def test_weights(make):
    columns = {"u": list("aba"), "v": list("bab"), "id": [7, 8, 9], "n": [2**60 + 1, 2, 2]}
    for weight in (True, "n", 3):
        assert from_table(make(columns), "u", "v", weight=weight).weights.tolist() == [2**60 + 3, 2]
    assert (
        from_table(make(columns)).weights is from_table(make(columns), weight=False).weights is None
    )
    with pytest.raises(ValueError, match=r"any of \['n', 'km'\].*weight="):
        from_table(make(columns | {"km": [1.5, 1.0, 1.0]}), weight=True)
    assert from_table(
        make(columns | {"Weight": [0.5, -1.0, 1.0]}), weight=True
    ).weights.tolist() == [1.5, -1]
    with pytest.raises(ValueError, match="'b' -> 'a' in row 1 is missing"):
        from_table(make(columns | {"n": [1, None, 2]}), weight=True)
    with pytest.raises(ValueError, match="row 0 is not a real number"):
        from_table(make(columns | {"n": ["x", "y", "z"]}), weight="n")


@pytest.mark.parametrize("through_parquet", [False, True])
def test_the_ends_may_be_in_the_index_as_after_groupby(through_parquet, tmp_path):
    def read(frame, *ends):
        if not through_parquet:
            return from_table(frame, *ends, weight="sum")
        frame.to_parquet(tmp_path / "edges.parquet")
        return kscc.read_graph(tmp_path / "edges.parquet", columns=ends or None, weight="sum")

    payments = pd.DataFrame({"payer": [1, 1, 2], "payee": [2, 2, 3], "amount": [1, 2, 2]})
    assert from_table(payments.rename_axis("payment"), weight=True).weights.tolist() == [3, 2]
    totals = payments.groupby(["payer", "payee"])["amount"].agg(["sum", "count"])
    with pytest.raises(ValueError, match=r"the index \['payer', 'payee'\] may hold the edges"):
        read(totals)
    for graph in (read(totals, "payer", "payee"), read(totals.rename_axis(["from", "to"]))):
        assert (edges_of(graph), graph.weights.tolist()) == ([(1, 2), (2, 3)], [3, 2])


def test_decimals_are_weights():
    table = pa.table({"u": [1], "v": [2], "sum": [decimal.Decimal("2.50")]})
    assert from_table(table, weight=True).weights.tolist() == [2.5]


MATRIX = pd.DataFrame(np.eye(3, dtype=int), list("abc"), list("abc"))


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ({"u": [1]}, {}, "two columns or more"),
        ({"u": [1], "v": [1, 2]}, {}, "'v' has 2 rows"),
        ({"u": [1], "v": [2], "w": []}, {"weight": "w"}, "'w' has 0 rows"),
        ({"u": [1], "v": [2]}, {"source": "u"}, "go together"),
        ({"u": [1], "v": [2]}, {"source": "u", "target": 0}, "the same column"),
        ({"u": [1], "v": [2]}, {"source": "u", "target": "x"}, r"named 'x'.*\['u', 'v'\]"),
        ({"u": [1], "v": [2]}, {"source": "u", "target": 2}, "no column 2"),
        ({"u": [1], "v": [2], "year": [9]}, {"weight": True}, "have none.*'year'"),
        ({"u": [1], "v": [2]}, {"weight": "v"}, "holds an end"),
        ({"u": [[1]], "v": [[2]]}, {}, "hashable"),
        ({"u": "ab", "v": "ba"}, {}, "must be a sequence"),
        ([(1, 2)], {}, "Graph.from_edges"),
        (pl.LazyFrame({"u": [1], "v": [2]}), {}, "collect"),
        (types.SimpleNamespace(compute=list), {}, r"call \.compute\(\)"),
        ({"u": [1], "v": [2]}, {"vertices": [2, 3]}, "1 is not a vertex.*add it to vertices"),
        ({"u": [1], "v": [2]}, {"vertices": [2, 1, 2]}, "lists 2 more than once"),
        ({"u": [1], "v": [2]}, {"vertices": [2, 1, None]}, "no name in row 2"),
        ({"u": [1], "v": [2]}, {"vertices": 3}, "vertices must be a sequence"),
        (MATRIX, {}, "adjacency matrix.*as_graph"),
        (MATRIX.reset_index(), {}, "adjacency matrix"),
        (MATRIX.rename_axis("name"), {}, "adjacency matrix"),
        (MATRIX.iloc[:2, :2].rename_axis("name"), {}, "adjacency matrix"),
        (MATRIX.stack(), {}, "reset_index"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(table, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        from_table(table, **options)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"u": [1, 2], "v": ["2", "x"]}, "2 and '2' are two vertices"),
        ({"u": ["a", "b"], "v": ["b", ""]}, "row 1 has the id ''"),
        (pd.DataFrame({"u": [7, 8], "v": [8, 7], "w": [1, 2]}).set_index("u"), "no id is both"),
        ({"u": [2.0**60], "v": [1.0]}, "too long for floats"),
        ({"u": [2.0**60], "v": [1]}, "too long for floats"),
        ({"n": [1, 2], "u": ["a", "b"], "v": ["b", "a"]}, "no id is both.*source="),
    ],
)
def test_a_doubt_gets_a_warning_at_the_callers_line(table, message):
    with pytest.warns(UserWarning, match=message) as caught:
        from_table(table)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("rows", [2, 5])
def test_a_table_given_as_a_graph_points_to_from_table(make, rows):
    with pytest.raises((TypeError, ValueError), match=r"Graph\.from_table"):
        kscc.edge_components(make({"from": list(range(rows)), "to": list(range(rows))}))


def test_a_square_of_polars_is_still_a_matrix():
    assert edges_of(pl.DataFrame({"a": [0, 0], "b": [1, 0]})) == [(0, 1)]


def test_from_edges_warns_of_integers_that_are_too_sparse_for_positions():
    with pytest.warns(UserWarning, match="these 3 make 90,003 vertices.*from_table") as caught:
        assert kscc.Graph.from_edges([5, 70001], [70001, 90002]).n_vertices == 90003
    assert caught[0].filename == __file__
    assert kscc.Graph.from_edges([5], [90002], n_vertices=90003).n_vertices == 90003
    assert kscc.Graph.from_edges([5], [999]).n_vertices == 1000
    assert kscc.Graph.from_edges(range(0, 90000, 9), range(3, 90000, 9)).n_edges == 10000


def test_no_package_is_imported_that_the_user_did_not_bring():
    code = """if True:
        import sys, kscc_numba as kscc
        def check(table, *absent):
            assert kscc.Graph.from_table(table, weight=True).n_edges == 1
            assert not set(absent) & set(sys.modules), absent
        columns = {"u": ["a"], "v": ["b"], "type": ["x"], "w": [2]}
        check(columns, "pandas", "polars", "pyarrow")
        import polars
        check(polars.DataFrame(columns), "pandas", "pyarrow")
        import pyarrow
        check(pyarrow.RecordBatchReader.from_stream(polars.DataFrame(columns)).read_all(), "pandas")
    """
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("through", ["arrow", "parquet", "feather"])
def test_an_index_that_pandas_stored_as_a_range_is_a_column(through):
    frame = pd.DataFrame({"target": [3, 5, 1], "weight": [7, 8, 9]}, pd.RangeIndex(1, 6, 2))
    table = pa.Table.from_pandas(frame.rename_axis("source"))
    if through == "arrow":
        graph = from_table(table, weight=True)
        with pytest.raises(ValueError, match="'source' was stored as a range that does not fit"):
            from_table(table.slice(1))
    else:
        stream = io.BytesIO()
        (pq.write_table if through == "parquet" else feather.write_feather)(table, stream)
        graph = kscc.read_graph(io.BytesIO(stream.getvalue()), weight=True)
    assert (edges_of(graph), graph.weights.tolist()) == ([(1, 3), (3, 5), (5, 1)], [7, 8, 9])


def links(first, step=1):
    ends = {"A": [1, 2, 2, 3, 1, 3], "B": [2, 1, 3, 2, 3, 1]}
    return {"LINK": list(range(first, first + 6 * step, step)), **ends, "km": [5, 5, 4, 4, 2, 2]}


@pytest.mark.parametrize("columns", [links(0), links(1), links(2, 10)])
def test_a_first_column_that_counts_gets_the_warning_of_a_file(make, columns):
    content = pd.DataFrame(columns).to_csv(index=False).encode()
    with pytest.warns(UserWarning, match="first column counts the rows.*source="):
        from_table(make(columns), weight="km")
    with pytest.warns(UserWarning, match="first column counts the rows.*columns="):
        kscc.read_graph(io.BytesIO(content), weight="km")
    assert from_table(make(columns), "A", "B").n_vertices == 3


def test_a_ring_or_a_tree_with_weights_gets_none():
    ring = {"u": [1, 2, 3, 4, 5], "v": [2, 3, 4, 5, 1], "w": [1, 2, 3, 4, 5]}
    tree = {"u": range(1, 41), "v": [v // 2 for v in range(1, 41)], "w": [1, 2, 3, 4] * 10}
    assert (from_table(ring).n_edges, from_table(tree).n_edges) == (5, 40)
    assert (
        from_table({"u": range(5), "v": [1, 2, 3, 4, 0], "w": ring["w"]}, weight=True).n_edges == 5
    )


@pytest.mark.parametrize(
    "cells",
    [
        np.random.default_rng(0).integers(9, size=(5, 5)),
        np.eye(3, k=1, dtype=bool),
        np.array([[0, 4, 2], [1, 0, 7], [3, 3, 0]]),
        np.corrcoef(np.random.default_rng(0).random((3, 9))),
    ],
)
def test_a_matrix_without_labels_on_its_rows_is_refused(make, cells):
    columns = {f"column_{i}": column.tolist() for i, column in enumerate(cells.T)}
    with pytest.raises(ValueError, match=r"adjacency matrix.*as_graph.*source="):
        from_table(make(columns), weight=True)
    with pytest.raises(ValueError, match=r"adjacency matrix.*columns="):
        kscc.read_graph(io.BytesIO(pd.DataFrame(columns).to_parquet()))


def test_a_small_square_may_be_edges():
    columns = {"u": [1, 2, 3, 4], "v": [2, 3, 4, 1], "km": [5, 6, 7, 8], "lanes": [1, 2, 2, 1]}
    with pytest.warns(UserWarning, match="form a square"):
        assert from_table(columns).n_edges == 4
    assert from_table(columns, weight="km").n_edges == 4


def test_names_that_differ_only_in_padding_get_a_warning(make):
    columns = {"Source": ["a ", "b "], " Target": [" b", " a"]}
    with pytest.warns(UserWarning, match="' a' and 'a ' are two vertices: strip the spaces"):
        from_table(make(columns))
    with pytest.warns(UserWarning, match="strip the spaces") as caught:
        kscc.Graph.from_edges(*columns.values())
    assert caught[0].filename == __file__
    assert edges_of(from_table(make({" to": ["a "], " from": ["b "]}))) == [("b ", "a ")]


@pytest.mark.parametrize("names", IDS.values(), ids=IDS)
def test_the_vertices_may_be_given_in_any_order_and_need_no_edge(make, names):
    columns, edges = random_edges(names[1:])
    order = [*names[1::2], *names[::2]]
    for vertices in (order, make({"id": order})["id"]):
        graph = from_table(make(columns), vertices=vertices, parallel_edges=True)
        assert (graph.names.tolist(), sorted(edges_of(graph))) == (order, edges)
        assert graph.subgraph(graph.names[:2]).names.tolist() == order[:2]


@pytest.mark.parametrize("dtype", [object, "string[python]"])
def test_names_that_pandas_may_take_for_one(dtype):
    names = ["a\0b", "a\0c", "\ud800", "\ud801"]
    table = pd.DataFrame({"u": names[::2], "v": names[1::2]}, dtype=dtype)
    assert from_table(table).names.tolist() == names


@pytest.mark.parametrize("kind", [pa.time64("ns"), pa.timestamp("ns", "Asia/Kolkata")], ids=str)
@pytest.mark.parametrize(
    "make", [pa.table, pl.from_arrow, lambda table: table.to_pandas(types_mapper=pd.ArrowDtype)]
)
def test_times_that_differ_in_nanoseconds_are_different_ids(make, kind):
    columns = {"u": pa.array([1000, 1001, 1002], kind), "v": pa.array([2000, 1000, 1000], kind)}
    graph = from_table(make(pa.table(columns)))
    assert (graph.n_vertices, graph.n_edges) == (4, 3)
    assert graph.subgraph(graph.names).n_edges == 3


def test_text_as_views():
    table = pa.table({"u": ["b"], "v": ["a"]}).cast(
        pa.schema(dict.fromkeys("uv", pa.string_view()))
    )
    for given in (table, table.to_pandas(types_mapper=pd.ArrowDtype)):
        assert edges_of(from_table(given)) == [("b", "a")]
