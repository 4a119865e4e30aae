"""Which cells of a dense matrix are edges, in memory and in every format that holds one."""

import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from files import read, saved

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

INF = math.inf


def frame(matrix):
    labels = list("abcdefg"[: len(matrix)])
    return pd.DataFrame(matrix, labels, labels).iloc[:, ::-1]


def pajek(matrix):
    return f"*Vertices {len(matrix)}\n*Matrix\n" + " ".join(map(str, matrix.ravel()))


def in_memory(make):
    return lambda matrix, **options: kscc.as_graph(make(matrix), **options)


def in_file(write):
    return lambda matrix, **options: read(write(matrix), **options)


INPUTS = {
    "array": in_memory(np.array),
    "float32": in_memory(np.float32),
    "list": in_memory(np.ndarray.tolist),
    "masked": in_memory(
        lambda matrix: np.ma.array(
            np.nan_to_num(matrix, nan=0, posinf=INF, neginf=-INF), mask=np.isnan(matrix)
        )
    ),
    "pandas": in_memory(frame),
    "csv": in_file(lambda matrix: frame(matrix).to_csv()),
    "decimal commas": in_file(lambda matrix: frame(matrix).to_csv(sep=";", decimal=",")),
    "npy": in_file(lambda matrix: saved(np.save, matrix)),
    "mat": in_file(lambda matrix: saved(scipy.io.savemat, {"A": matrix})),
    "mtx": in_file(lambda matrix: saved(scipy.io.mmwrite, matrix, symmetry="general")),
    "pajek": in_file(pajek),
}


@pytest.mark.parametrize("no_edge", [None, 0, INF, -1, math.nan])
@pytest.mark.parametrize("kind", INPUTS)
def test_one_value_is_no_edge_beside_nan(kind, no_edge):
    rng = np.random.default_rng(0)
    absent = (0, INF, -INF) if no_edge is None else (no_edge,)
    for _ in range(3):
        matrix = rng.choice([0, INF, -INF, math.nan, -1, 2.5, 7], (6, 6))
        cells = {
            (i, j): value
            for (i, j), value in np.ndenumerate(matrix)
            if i != j and value not in absent and not math.isnan(value)
        }
        weighted, bare = (INPUTS[kind](matrix, no_edge=no_edge, weight=w) for w in (True, None))
        assert dict(weighted.to_scipy().todok().items()) == cells
        assert bare.to_edges().tolist() == weighted.to_edges().tolist()


@pytest.mark.parametrize("kind", INPUTS)
def test_capacities_warn_of_an_infinity_that_was_dropped(kind):
    matrix = np.array([[0, INF, 0], [0, 0, 4], [1, 0, 0]])
    graph = INPUTS[kind](matrix, weight=True)
    for again in (
        graph,
        pickle.loads(pickle.dumps(graph)),
        graph.without(vertices=graph.names[2:]),
    ):
        with pytest.warns(UserWarning, match="infinite cells.*no_edge=0") as caught:
            assert kscc.edge_connectivity(again) == 0
        assert caught[0].filename == __file__
    assert kscc.edge_connectivity(graph, weight=False) == kscc.vertex_connectivity(graph) == 0
    assert kscc.edge_connectivity(INPUTS[kind](matrix, weight=True, no_edge=0)) == 1
    only_loops = np.array([[INF, 2, 0], [0, INF, 4], [1, -INF, INF]])
    assert kscc.edge_connectivity(INPUTS[kind](only_loops, weight=True)) == 1


def test_the_cells_of_a_file_may_have_marks_for_thousands():
    content = "x;a;b;c\na;0;1.250,5;9.999\nb;1 000;0;0,5\nc;9.999;9.999;0\n"
    assert read(content, weight=True, no_edge=9999).weights.tolist() == [1250.5, 1000, 0.5]
    assert read(content).n_edges == 6


@pytest.mark.parametrize(
    "call",
    [
        lambda: kscc.as_graph(sp.eye_array(2), no_edge=0),
        lambda: kscc.as_graph(nx.path_graph(2), no_edge=0),
        lambda: kscc.as_graph(kscc.as_graph([[0]]), no_edge=0),
        lambda: read("from,to,n\n1,2,0\n", no_edge=0),
        lambda: read(saved(scipy.io.mmwrite, sp.eye_array(2)), no_edge=0),
    ],
)
def test_any_other_input_refuses_the_option(call):
    with pytest.raises(ValueError, match="no_edge is for dense matrices"):
        call()


def test_the_value_must_be_a_number():
    with pytest.raises(TypeError, match="no_edge must be a number"):
        kscc.as_graph([[0]], no_edge="inf")
