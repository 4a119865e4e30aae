"""Time the connectivity of all pairs beside igraph: as a matrix, and as a tree.

Ours is the whole call from a SciPy matrix, on one thread. igraph holds its own graph, in a process
of its own that is stopped at the time-out. It has no call for a matrix, so it gets a sample of the
pairs. Its Gomory-Hu tree is for undirected graphs only. The values must agree.
"""

import argparse
import functools
import importlib.util
import sys

import numpy as np
import scipy.sparse as sp
from measure import KINDS, best_times, milliseconds_apart, table

import kscc_numba as kscc
from kscc_numba import generators

SAMPLE = 200  # pairs


def graphs(n):
    """Yield by name the largest strong component of graphs of about n vertices."""
    n = max(int(n), 40)
    families = {
        "R-MAT": generators.rmat(n.bit_length(), 10),
        "uniform": generators.uniform(n, 6),
        "mesh": generators.mesh(n),
        "streets": generators.streets(int(n**0.5)),
    }
    for name, matrix in families.items():
        core = kscc.strong_components(matrix)[0]
        yield name, matrix[core][:, core].astype(int)


def igraph_pairs(matrix, kind, pairs):
    """Return igraph's call for the connectivities of some pairs."""
    import igraph

    graph = igraph.Graph(matrix.shape[0], np.column_stack(matrix.tocoo().coords), directed=True)
    find = getattr(graph, f"{kind}_connectivity")
    return lambda: [find(source, target) for source, target in pairs]


def matrix_cells(matrix, kind, timeout):
    """Return our time for all pairs, and igraph's for some. It refuses those with an edge."""
    ours = functools.partial(getattr(kscc, f"{kind}_connectivity_matrix"), matrix, workers=1)
    apart = np.argwhere((matrix + matrix.T).toarray() + np.eye(matrix.shape[0]) == 0)
    pairs = np.random.default_rng(0).choice(apart, SAMPLE)
    prepare = functools.partial(igraph_pairs, matrix, kind, pairs.tolist())
    theirs = milliseconds_apart(prepare, ours()[tuple(pairs.T)], timeout)
    return f"{1000 * best_times(ours, repeats=3)[0]:,.1f}", theirs


def igraph_tree(upper):
    """Return igraph's call for the sorted values in a Gomory-Hu tree."""
    import igraph

    graph = igraph.Graph(upper.shape[0], np.column_stack(upper.tocoo().coords))
    capacity = upper.data.tolist()
    return lambda: sorted(graph.gomory_hu_tree(capacity).es["flow"])


def tree_cells(matrix, timeout):
    """Return our times for the directed graph and for its undirected form, and igraph's."""
    upper = sp.triu(matrix + matrix.T, format="csr")
    directed, undirected = (
        functools.partial(kscc.block_dendrogram, graph, weight=True, workers=1)
        for graph in (matrix, upper + upper.T)
    )
    tree = undirected()
    merges = tree.levels[tree.to_linkage()[:, 2].astype(int) - 1]
    theirs = milliseconds_apart(functools.partial(igraph_tree, upper), np.sort(merges), timeout)
    directed()
    return *(f"{1000 * t:,.1f}" for t in best_times(directed, undirected, repeats=3)), theirs


def main():
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=1, help="scales the graphs")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for a call of igraph")
    options = parser.parse_args()
    if not importlib.util.find_spec("igraph"):
        sys.exit("this needs igraph: run pip install igraph")
    rows = []
    for name, matrix in graphs(500 * options.size):
        n, times = matrix.shape[0], (matrix_cells(matrix, kind, options.timeout) for kind in KINDS)
        rows.append([name, f"{matrix.nnz:,}", f"{n * (n - 1):,}", *np.ravel(list(times))])
    sample = f"igraph, {SAMPLE} pairs, ms"
    print(
        table(
            ["graph", "edges", "pairs", "edge matrix, ms", sample, "vertex matrix, ms", sample],
            rows,
        )
    )
    rows = []
    for name, matrix in graphs(2000 * options.size):
        matrix.data = np.random.default_rng(0).integers(1, 100, matrix.nnz)
        rows.append([name, f"{matrix.nnz:,}", *tree_cells(matrix, options.timeout)])
    times = "`block_dendrogram`, ms", "undirected, ms", "igraph's Gomory-Hu tree, ms"
    print(table(["graph", "weighted edges", *times], rows))


if __name__ == "__main__":
    main()
