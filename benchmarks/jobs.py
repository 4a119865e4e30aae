"""Time hierarchies, large k, cuts and undirected graphs, beside igraph where it has the job.

Ours is the whole call on one thread, from a SciPy matrix. igraph gets a graph that it already
holds, in a process of its own that is stopped at the time-out. The answers must agree.
"""

import argparse
import functools
import importlib.util
import sys

import numpy as np
import scipy.sparse as sp
from measure import best_times, milliseconds_apart, table
from scipy.sparse.csgraph import connected_components

import kscc_numba as kscc
from kscc_numba import generators as g


def hierarchy(kind):
    """The job of finding all levels. Its answer is their number."""
    return lambda graph: getattr(kscc, f"{kind}_hierarchy")(graph, workers=1).max_k


def components(kind, k):
    """The job of finding components. Its answer is the size of the largest."""
    find = getattr(kscc, f"{kind}_components")
    return lambda graph: int(find(graph, k, workers=1).sizes.max(initial=0))


def without_bridges(graph):
    """Find the largest 2-edge component of an igraph graph."""
    rest = graph.copy()
    rest.delete_edges(graph.bridges())
    return max(rest.connected_components().sizes())


OURS = {
    "`edge_hierarchy`": hierarchy("edge"),
    "`vertex_hierarchy`": hierarchy("vertex"),
    "`edge_connectivity`": kscc.edge_connectivity,
    "`vertex_connectivity`": kscc.vertex_connectivity,
    "`edge_components`, k = 2": components("edge", 2),
    "`vertex_components`, k = 2": components("vertex", 2),
    "`vertex_components`, k = 20": components("vertex", 20),
    "`vertex_components`, k = 128": components("vertex", 128),
}
EDGE_LEVELS, VERTEX_LEVELS, EDGE_CUT, VERTEX_CUT, EDGE_2, VERTEX_2, VERTEX_20, VERTEX_128 = OURS
IGRAPH = {  # job: the call, and whether it takes directed graphs
    VERTEX_LEVELS: (lambda graph: max(graph.cohesive_blocks().cohesions()), False),
    EDGE_CUT: (lambda graph: graph.edge_connectivity(), True),
    VERTEX_CUT: (lambda graph: graph.vertex_connectivity(), True),
    EDGE_2: (without_bridges, False),
    VERTEX_2: (lambda graph: max(map(len, graph.biconnected_components())), False),
}


def two_way(matrix):
    """The graph with the reverse of each edge added."""
    return matrix + matrix.T


def dense(n, density):
    """Each edge with the same probability."""
    return sp.csr_array(
        (np.random.default_rng(0).random((n, n)) < density) & ~np.eye(n, dtype=bool)
    )


def core(matrix, k):
    """What is left of a two-way graph after peeling to degree k."""
    while not (keep := np.diff(matrix.indptr) >= k).all():
        matrix = matrix[keep][:, keep]
    return matrix.sorted_indices()


def cases(size):
    """Yield each graph's name, the graph and its jobs. The edges grow in proportion to `size`."""
    root, social = size**0.5, two_way(g.rmat(round(np.log2(2**18 * size)), 16))
    yield "R-MAT, undirected", social, (EDGE_LEVELS, VERTEX_LEVELS)
    yield "its 30-core", core(social, 30), (EDGE_CUT, VERTEX_CUT)
    yield "streets, undirected", two_way(g.streets(int(600 * root))), (EDGE_2, VERTEX_2)
    yield "small mesh", g.mesh(int(100 * root) + 10), (VERTEX_LEVELS, EDGE_CUT, VERTEX_CUT)
    yield "correlations", g.correlations(int(2500 * root), 0.15), (EDGE_LEVELS, VERTEX_LEVELS)
    yield "density 1/2", dense(int(800 * root), 0.5), (VERTEX_LEVELS, EDGE_CUT, VERTEX_CUT)
    yield "ring lattice", g.ring(int(50_000 * size), 10, directed=False), (VERTEX_LEVELS, VERTEX_20)
    yield "40 clusters", g.clusters(40, int(150 * root), 20), (EDGE_LEVELS, VERTEX_LEVELS)
    yield "one-way ring of reach 128", g.ring(int(4000 * size) + 300, 128), (VERTEX_128,)
    ends = np.random.default_rng(0).integers(50, size=(2, int(100_000 * size)))
    yield "parallel edges", kscc.Graph.from_edges(*ends, parallel_edges=True), (EDGE_LEVELS,)


def igraph_call(job, matrix, directed):
    """Return igraph's call for the job, on a graph that it holds."""
    import igraph

    edges = np.column_stack((matrix if directed else sp.triu(matrix)).nonzero())
    return functools.partial(IGRAPH[job][0], igraph.Graph(matrix.shape[0], edges, directed))


def igraph_cell(job, matrix, answer, timeout):
    """Return igraph's time in ms, or nothing if it lacks the job."""
    directed = (matrix != matrix.T).nnz > 0
    if job not in IGRAPH or (directed and not IGRAPH[job][1]):
        return ""
    prepare = functools.partial(igraph_call, job, matrix, directed)
    return milliseconds_apart(prepare, answer, timeout)


def main():
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=1, help="scales the graphs")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for a call of igraph's")
    options = parser.parse_args()
    if not importlib.util.find_spec("igraph"):
        sys.exit("this needs igraph: run pip install igraph")
    kscc.precompile()
    rows = []
    for name, graph, jobs in cases(options.size):
        checked = kscc.as_graph(graph)
        matrix = checked.to_scipy()
        scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
        for job in jobs:
            answer = OURS[job](graph)
            ours, floor = best_times(functools.partial(OURS[job], graph), scipy, repeats=3)
            theirs = igraph_cell(job, matrix, answer, options.timeout)
            cells = f"{1000 * ours:,.1f}", f"{ours / floor:,.0f}", theirs
            rows.append([name, f"{checked.n_edges:,}", job, f"{answer:,}", *cells])
    print(table(["graph", "edges", "job", "answer", "ms", "passes", "igraph, ms"], rows))


if __name__ == "__main__":
    main()
