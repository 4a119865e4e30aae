"""The rules for input and weights, in every public function that takes a graph."""

import inspect

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

import kscc_numba as kscc

MATRIX = np.array([[0, 5, 1, 0], [4, 0, 3, 2], [0, 7, 0, 6], [2, 0, 3, 0]])


def parameters(function):
    return inspect.signature(function).parameters


QUESTIONS = [
    function
    for function in map(vars(kscc).get, kscc.__all__)
    if inspect.isfunction(function) and "graph" in parameters(function)
]
# The others with this argument take thresholds, add up any numbers, or refuse weights.
OF_CAPACITIES = [
    function
    for function in QUESTIONS
    if "weight" in parameters(function)
    and function not in (kscc.threshold_dendrogram, kscc.condensation, kscc.edge_hierarchy)
]
WITH_ENDS = [function for function in QUESTIONS if "sources" in parameters(function)]


def each(functions):
    return pytest.mark.parametrize("function", functions, ids=lambda function: function.__name__)


def ask(function, graph, **options):
    """Call with the arguments that the function needs, and return what `==` can compare."""
    needed = {"k": 3, "root": 0, "source": 0, "target": 3}
    if function.__name__.endswith("connectivities"):
        del needed["target"]
    if "weight" not in parameters(function):
        needed["k"] = 2
    given = {key: value for key, value in needed.items() if key in parameters(function)}
    result = function(graph, **(given | options))
    if isinstance(result, kscc.Graph):
        return result.to_scipy().toarray().tolist()
    if isinstance(result, list):
        return [path.tolist() for path in result]
    return result.tolist() if isinstance(result, np.ndarray) else result


@each(QUESTIONS)
def test_what_is_no_graph_is_refused(function):
    damaged = sp.csr_array(MATRIX)
    damaged.indices[-1] = 4
    for graph, cause in [
        (MATRIX[1:], "not square"),
        (damaged, "out of range"),
        ("g", "read_graph"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            ask(function, graph)


@each(QUESTIONS)
def test_every_form_of_a_graph_has_one_answer_which_keeps_nothing_of_it(function):
    matrix = sp.csr_array(MATRIX)
    found = ask(function, matrix)
    assert np.array_equal(matrix.toarray(), MATRIX)
    matrix.indices[:], matrix.data[:] = 0, 0
    for graph in (MATRIX, sp.coo_array(MATRIX), nx.DiGraph(MATRIX)):
        assert ask(function, graph) == found


@each(OF_CAPACITIES)
def test_a_graphs_weights_count_unless_they_are_left_out(function):
    graph, weighted = kscc.as_graph(MATRIX, weight=True), ask(function, MATRIX, weight=True)
    named = nx.from_numpy_array(MATRIX, create_using=nx.DiGraph, edge_attr="width")
    assert ask(function, graph) == ask(function, named, weight="width") == weighted
    assert ask(function, graph, weight=False) == ask(function, MATRIX, weight=False) != weighted


@each(OF_CAPACITIES)
@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, -1], "3 -> 0 is negative"),
        (np.array([1, 2], "M8[D]"), "serve only threshold_dendrogram"),
    ],
    ids=["negative", "dates"],
)
def test_what_is_no_capacity_is_refused(function, weights, cause):
    with pytest.raises(ValueError, match=cause):
        ask(function, kscc.Graph.from_edges([0, 3], [3, 0], weights=weights))


@each(OF_CAPACITIES)
def test_dropped_infinities_are_warned_of_at_the_users_line(function):
    with pytest.warns(UserWarning, match="no_edge=0") as caught:
        ask(function, np.where(MATRIX == 7, np.inf, MATRIX), weight=True)
    assert {warning.filename for warning in caught} == {__file__}


@each([function for function in QUESTIONS if "weight" not in parameters(function)])
def test_the_other_questions_ignore_weights(function):
    assert ask(function, kscc.as_graph(-MATRIX, weight=True)) == ask(function, MATRIX)


@each(WITH_ENDS)
def test_a_set_of_one_is_that_vertex_and_a_bad_end_is_explained(function):
    assert ask(function, MATRIX, source=None, sources={0}) == ask(function, MATRIX)
    for ends, cause in [
        ({"source": 4}, "4 is not a vertex"),
        ({"source": (0, 1)}, r"\(0, 1\) is not a vertex"),
        ({"source": [0, 1]}, "give several as sources="),
        ({"source": None, "sources": []}, "sources is empty"),
        ({"sources": [1]}, "not both"),
        ({"source": None}, "connectivity|connectivities"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ask(function, MATRIX, **ends)
