"""A workspace for a small graph, to run one procedure of a method by itself."""

from graphs import build

from kscc_numba._methods.pieces.problem import whole_graph
from kscc_numba._methods.pieces.workspace import Workspace, size_for
from kscc_numba._questions.arguments import pose
from kscc_numba._runtime.meter import Meter


def workspace(n, edges, kind, k):
    graph = build(n, edges)
    problem, everything = pose(graph._data, kind, k, use_symmetry=False), whole_graph(n)
    size = size_for(problem, everything, graph.n_edges, 8, 1)
    return Workspace(size).pose(problem, everything, [Meter()])
