"""Time what uses weights: cuts and pairs beside igraph and SciPy, then components and dendrograms.

Ours is the whole call from a SciPy matrix, but for pairs we hold a `Graph`. A peer holds its own,
in a process of its own that is stopped at the time-out. The values must agree.
"""

import argparse
import functools
import importlib.util
import multiprocessing
import sys
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from measure import best_times, milliseconds_apart, table, with_peak_memory
from scipy.sparse.csgraph import connected_components, maximum_flow

import kscc_numba as kscc
from kscc_numba import generators

TIES, PAIRS = 5, 5


def planted(matrix):
    """Two copies of the largest 3-edge component, and light ties: a cut that no degree shows."""
    graph, rng = kscc.as_graph(matrix), np.random.default_rng(0)
    half = graph.subgraph(kscc.edge_components(graph, 3)[0]).to_scipy()
    half.data = rng.integers(10, 100, half.nnz)
    ends = rng.choice(half.shape[0], (2, TIES), replace=False)
    ties = sp.coo_array((np.ones(TIES, int), tuple(ends)), shape=half.shape)
    return sp.block_array([[half, ties], [ties, half]], format="csr")


def graphs(options):
    """Yield by name the largest strong component of each file, and the generated graphs."""
    for path in options.files:
        graph = kscc.read_graph(path, weight=True)
        yield path.name, graph.subgraph(kscc.strong_components(graph)[0]).to_scipy()
    n = max(int(30_000 * options.size), 64)
    yield "R-MAT", planted(generators.rmat(n.bit_length(), 16))
    yield "uniform", planted(generators.uniform(n, 10))
    yield "mesh", planted(generators.mesh(n))
    yield "ring", planted(generators.ring(n // 4, 5))


def igraph_call(matrix, pairs):
    """Return igraph's call for the values of the pairs' flows, or else of a minimum cut."""
    import igraph

    entries = matrix.tocoo()
    graph = igraph.Graph(matrix.shape[0], np.column_stack(entries.coords), directed=True)
    capacity = entries.data.tolist()
    if pairs is None:
        return lambda: graph.mincut_value(capacity=capacity)
    return lambda: [graph.maxflow_value(*pair, capacity=capacity) for pair in pairs]


def cut_cells(matrix, timeout):
    """Return the value of a minimum cut, and the times to find it."""
    ours = functools.partial(kscc.edge_cut, matrix, weight=True)
    scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
    value = ours().value
    seconds, floor = best_times(ours, scipy, repeats=3)
    theirs = milliseconds_apart(functools.partial(igraph_call, matrix, None), value, timeout)
    return f"{value:,.10g}", f"{1000 * seconds:,.1f}", f"{seconds / floor:,.1f}", theirs


def pair_cells(matrix, timeout):
    """Return the times for the flows between a few random pairs, all together."""
    graph = kscc.as_graph(matrix, weight=True)
    rng = np.random.default_rng(0)
    pairs = [rng.choice(graph.n_vertices, 2, replace=False).tolist() for _ in range(PAIRS)]

    def ours():
        return [kscc.edge_connectivity(graph, source=s, target=t) for s, t in pairs]

    values, scipy = ours(), ""
    if matrix.dtype.kind == "i" and matrix.sum() < 2**31:  # SciPy's capacities have 32 bits
        scipy = milliseconds_apart(functools.partial(scipy_call, matrix, pairs), values, timeout)
    theirs = milliseconds_apart(functools.partial(igraph_call, matrix, pairs), values, timeout)
    return f"{1000 * best_times(ours, repeats=3)[0]:,.1f}", theirs, scipy


def scipy_call(matrix, pairs):
    """Return SciPy's call for the values of the pairs' flows."""
    capacities = matrix.astype(np.int32)
    return lambda: [maximum_flow(capacities, *pair).flow_value for pair in pairs]


def whole_calls(matrix, workers):
    """Return the calls for components and for three dendrograms, each with its bytes an edge."""
    k = np.quantile(np.minimum(matrix.sum(0), matrix.sum(1)), 0.1).item()
    options = {"weight": True, "workers": workers}
    return [
        (functools.partial(kscc.edge_components, matrix, k, **options), 48),
        (functools.partial(kscc.edge_dendrogram, matrix, **options), 80),
        (functools.partial(kscc.threshold_dendrogram, matrix, 1, **options), 80),
        (functools.partial(kscc.threshold_dendrogram, matrix, 3, **options), 80),
    ]


def memory_share(matrix, number):
    """Return the peak memory of a call on all threads, over its bound. It needs a new process."""
    kscc.precompile()  # loading the kernels is not to count
    call, per_edge = whole_calls(matrix, None)[number]
    return with_peak_memory(call)[1] / (per_edge * matrix.nnz + 200 * matrix.shape[0])


def whole_cells(matrix):
    """Return the time of a pass, and each whole call's passes on one thread and its memory."""
    calls = [call for call, _ in whole_calls(matrix, 1)]
    for call in calls:
        call()
    scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
    floor, *times = best_times(scipy, *calls, repeats=3)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        shares = [pool.apply(memory_share, (matrix, number)) for number in range(len(calls))]
    cells = (f"{t / floor:,.1f} ({share:.0%})" for t, share in zip(times, shares, strict=True))
    return f"{1000 * floor:,.1f}", *cells


def main():
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="graph files with weights to add")
    parser.add_argument("--size", type=float, default=1, help="scales the generated graphs")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for a peer's call")
    options = parser.parse_args()
    if not importlib.util.find_spec("igraph"):
        sys.exit("this needs igraph: run pip install igraph")
    rows, whole = [], []
    for name, matrix in graphs(options):
        cells = *cut_cells(matrix, options.timeout), *pair_cells(matrix, options.timeout)
        rows.append([name, f"{matrix.nnz:,}", *cells])
        whole.append([name, *whole_cells(matrix)])
    cuts = "minimum cut", "`edge_cut`, ms", "passes", "igraph, ms"
    print(table(["graph", "edges", *cuts, f"{PAIRS} pairs, ms", "igraph, ms", "SciPy, ms"], rows))
    trees = "`edge_dendrogram`", "`threshold_dendrogram`", "the same, k = 3"
    print(table(["graph", "pass, ms", "`edge_components`", *trees], whole))


if __name__ == "__main__":
    main()
