import datetime
import operator
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from graphs import as_lists, edges_of, simple, small_graphs

import kscc_numba as kscc

FORMATS = ("csr", "csc", "coo", "bsr", "dia", "lil", "dok")
DENSE = np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 0, 0], [0, 1, 0, 0]])
EDGES = [(0, 1), (1, 2), (1, 3), (2, 0), (3, 1)]


def csr(indptr, indices, data=None):
    n, data = len(indptr) - 1, np.ones(len(indices)) if data is None else data
    return sp.csr_array((data, indices, indptr), shape=(n, n))


@pytest.mark.parametrize("flavour", ["array", "matrix"])
@pytest.mark.parametrize("format", FORMATS)
def test_every_sparse_format_gives_the_same_edges(format, flavour):
    convert = getattr(sp, f"{format}_{flavour}")
    assert edges_of(convert(DENSE)) == EDGES
    for n, edges in small_graphs(1, 20, 2):
        dense = np.zeros((n, n))
        dense[tuple(np.array(edges, int).reshape(-1, 2).T)] = -2.5
        assert edges_of(convert(dense)) == edges_of(dense) == simple(edges)


def test_repeated_indices_are_one_edge():
    matrix = csr([0, 2, 4], [1, 1, 0, 0])
    assert edges_of(matrix) == [(0, 1), (1, 0)]
    assert as_lists(kscc.edge_components(matrix)) == [[0], [1]]


def test_unsorted_rows_are_sorted_in_a_copy():
    indices = np.r_[np.random.default_rng(0).integers(0, 300, 5000), 0].astype(np.int32)
    matrix = csr(np.r_[0, 5000, np.full(299, 5001)].astype(np.int32), indices.copy())
    assert edges_of(matrix) == [*((0, v) for v in range(1, 300)), (1, 0)]
    kscc.vertex_components(matrix)
    assert np.array_equal(matrix.indices, indices)
    assert matrix.indptr[-1] == 5001


@pytest.mark.parametrize("format", ["csr", "csc", "coo"])
def test_stored_zeros_are_edges(format):
    matrix = csr([0, 1, 2], [1, 0], np.zeros(2)).asformat(format)
    assert as_lists(kscc.strong_components(matrix)) == [[0, 1]]


def test_values_that_cancel_are_still_an_edge():
    assert edges_of(sp.coo_array(([1, -1], ([0, 0], [1, 1])), shape=(2, 2))) == [(0, 1)]


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 0, complex(np.nan, 1)])
def test_a_dense_entry_that_is_not_finite_or_is_zero_is_no_edge(value):
    assert as_lists(kscc.strong_components(np.array([[0, value], [value, 0]]))) == [[0], [1]]


def test_padding_is_no_edge():
    assert edges_of(sp.bsr_array(DENSE, blocksize=(2, 2))) == EDGES
    assert edges_of(sp.bsr_array(DENSE, blocksize=(1, 4))) == EDGES
    diagonals = sp.dia_array(([[9, 1, 0], [0, 1, 9]], [1, -1]), shape=(3, 3))
    assert edges_of(diagonals) == [(0, 1), (2, 1)]


def read_only(array, folder):
    array.flags.writeable = False
    return array


def memory_mapped(array, folder):
    path = folder / f"{len(list(folder.iterdir()))}.npy"
    np.save(path, array)
    return np.load(path, mmap_mode="r")


BUFFERS = {
    **{
        t: lambda a, _, t=t: a.astype(t) for t in ("i1", "i2", "i8", "u1", "u4", "u8", ">i4", ">u8")
    },
    "read-only": read_only,
    "strided": lambda array, _: np.repeat(array, 2)[::2],
    "reversed": lambda array, _: array[::-1].copy()[::-1],
    "misaligned": lambda a, _: np.frombuffer(bytearray(b"x" + a.tobytes()), a.dtype, offset=1),
    "memory-mapped": memory_mapped,
    "masked": lambda array, _: np.ma.masked_array(array),
}


@pytest.mark.parametrize("change", BUFFERS.values(), ids=BUFFERS)
@pytest.mark.parametrize("dense", [DENSE, DENSE - np.diag(np.diag(DENSE))], ids=["loop", "clean"])
def test_index_arrays_of_any_type_and_layout(change, dense, tmp_path):
    for matrix in (sp.csr_array(dense), sp.csc_array(dense), sp.bsr_array(dense, blocksize=(2, 2))):
        matrix.indptr = change(matrix.indptr, tmp_path)
        matrix.indices = change(matrix.indices, tmp_path)
        assert edges_of(matrix) == EDGES
        assert kscc.strong_components(matrix).sizes.tolist() == [4]
    tails, heads = (change(np.array(ends, np.int32), tmp_path) for ends in zip(*EDGES, strict=True))
    assert edges_of(kscc.Graph.from_edges(tails, heads)) == EDGES


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_kinds_of_dense_matrix(tmp_path):
    masked = np.ma.masked_array(np.ones((4, 4)), DENSE == 0)
    swapped, mapped = DENSE.astype(">f8"), memory_mapped(DENSE, tmp_path)
    for matrix in (np.matrix(DENSE), masked, swapped, mapped, DENSE.tolist(), DENSE.T.copy().T > 0):
        assert edges_of(matrix) == EDGES


@pytest.mark.parametrize("dtype", ["int64", "Int64", "uint8", "float64", "category", "object"])
def test_pandas_columns_of_positions(dtype):
    table = pd.DataFrame(EDGES, index=[9, 7, 5, 3, 1]).astype(dtype)
    assert edges_of(kscc.Graph.from_edges(table[0], table[1])) == EDGES


@pytest.mark.parametrize("dtype", ["string", "category", "object"])
def test_pandas_columns_of_names(dtype):
    table = pd.DataFrame([("007", "7"), ("7", "b")]).astype(dtype)
    assert edges_of(kscc.Graph.from_edges(table[0], table[1])) == [("007", "7"), ("7", "b")]
    table.iloc[1, 1] = None
    with pytest.raises(ValueError, match="missing"):
        kscc.Graph.from_edges(table[0], table[1])


@pytest.mark.parametrize("collect", [np.asarray, pd.Series, pd.Categorical])
@pytest.mark.parametrize("units", [("ns", "ns"), ("D", "ns"), ("us", "s")])
def test_dates_come_back_as_dates(units, collect):
    days = [datetime.datetime(2024, 2, 28), datetime.datetime(2024, 2, 29)]
    sources, targets = np.array(days, f"M8[{units[0]}]"), np.array(days[::-1], f"M8[{units[1]}]")
    graph = kscc.Graph.from_edges(collect(sources), collect(targets))
    assert as_lists(kscc.strong_components(graph)) == [days]
    for last in (collect(targets[:1]), [targets[0]], [pd.Timestamp(days[1])]):
        assert graph.subgraph(last).names.tolist() == days[1:]
    targets[0] = "NaT"
    with pytest.raises(ValueError, match="missing"):
        kscc.Graph.from_edges(collect(sources), collect(targets))


@pytest.mark.parametrize("dtype", ["M8[ns]", "m8[ns]", "m8[Y]"])
def test_times_that_python_cannot_hold_stay_numpys(dtype):
    times = np.array([1, 2], dtype)
    graph = kscc.Graph.from_edges(times[:1], times[1:])
    assert [(name, name.dtype) for name in graph.names] == [(time, dtype) for time in times]
    assert graph.without(vertices=times[:1]).names.tolist() == [times[1]]


def test_a_labelled_data_frame_is_a_matrix_with_names():
    frame = pd.DataFrame([[0, 1], [np.nan, 0]], index=["b", "a"], columns=["b", "a"])
    assert edges_of(frame) == [("b", "a")]
    assert edges_of(frame[["a", "b"]]) == [("b", "a")]
    for other in (frame[["a", "a"]], frame[["a", "b", "a"]], frame.rename(columns={"a": "c"})):
        with pytest.raises(ValueError, match="same distinct labels"):
            kscc.as_graph(other)


def test_a_data_frames_columns_are_aligned_by_label():
    frame = pd.DataFrame(DENSE, index=list("abcd"), columns=list("abcd"))
    assert edges_of(frame[list("cadb")]) == [("abcd"[v], "abcd"[w]) for v, w in EDGES]


@pytest.mark.parametrize(
    ("value", "dtype"),
    [(1j, complex), (1j, object), (1, "Int64"), (1, "category"), ("1", "string"), (1, "Sparse")],
)
def test_a_data_frame_of_any_type_of_number(value, dtype):
    assert edges_of(pd.DataFrame([[None, value], [None, None]]).astype(dtype)) == [(0, 1)]


def test_k_may_be_a_numpy_integer():
    found = kscc.edge_components(np.ones((4, 4)), np.uint8(3), workers=np.int64(1))
    assert (found.sizes.tolist(), type(found.k)) == ([4], int)


@pytest.mark.parametrize("nodes", [[(0, 0), (0, 1), (1, 1)], [1, "1", (1,)], [2.5, frozenset(), 7]])
def test_networkx_nodes_come_back_as_they_are(nodes):
    found = kscc.vertex_components(nx.complete_graph(nodes))
    assert found.to_sets() == [set(nodes)]
    assert found[0].tolist() == found.names.tolist() == nodes
    assert edges_of(kscc.Graph.from_edges(nodes[:2], nodes[1:])) == [
        tuple(nodes[:2]),
        tuple(nodes[1:]),
    ]


def test_only_a_multigraph_has_parallel_edges():
    edges = [(0, 1), (0, 1), (1, 1)]
    assert edges_of(nx.Graph(edges)) == [(0, 1), (1, 0)]
    assert edges_of(nx.MultiDiGraph(edges)) == [(0, 1), (0, 1)]
    assert as_lists(kscc.edge_components(nx.MultiGraph(edges))) == [[0, 1]]


def test_undirected_input_gains_the_opposite_edges():
    expected = simple(EDGES + [(b, a) for a, b in EDGES])
    assert edges_of(kscc.as_graph(sp.csr_array(DENSE), directed=False)) == expected
    assert edges_of(kscc.Graph.from_edges(*zip(*EDGES, strict=True), directed=False)) == expected
    doubled = kscc.as_graph(nx.MultiGraph([(0, 1)] * 2), directed=False)
    assert edges_of(doubled) == [(0, 1)] * 2 + [(1, 0)] * 2


def test_a_graph_does_not_follow_later_changes_to_its_matrix():
    matrix = sp.csr_array(DENSE - np.diag(np.diag(DENSE)))
    graph = kscc.as_graph(matrix)
    matrix.indices[:], matrix.indptr[:] = 10**9, 10**9
    assert edges_of(graph) == EDGES
    assert kscc.as_graph(graph) is graph


def test_importing_the_package_imports_no_extra():
    code = "import sys, kscc_numba as k; k.as_graph([[0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "matplotlib", "tqdm", "pandas", "h5py", "igraph", "rustworkx"} & set(
        loaded
    )


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("keep", [operator.lt, operator.gt, operator.ne])
@pytest.mark.parametrize("weight", [None, True])
def test_an_undirected_view_that_shows_an_edge_at_one_end_goes_both_ways(kind, keep, weight):
    whole = kind()
    whole.add_weighted_edges_from([(0, 1, 2), (2, 1, 3), (2, 0, 4), (0, 2, 4), (3, 3, 1)])
    view = nx.subgraph_view(whole, filter_edge=lambda u, v, *key: keep(u, v))
    found, expected = (kscc.as_graph(graph, weight=weight) for graph in (view, whole))
    assert np.array_equal(found.to_scipy().toarray(), expected.to_scipy().toarray())
    assert kscc.strong_components(view).to_sets() == [{0, 1, 2}, {3}]
