"""Time hard maximum flows beside SciPy, igraph and, if it is installed, OR-Tools.

Ours is the whole call from a SciPy matrix, the best of three. A peer holds its own graph, and runs
once in a process of its own that is stopped at the time-out. The values must agree. igraph finds
only the value, like `edge_connectivity`; the others also find the flow on each edge.
"""

import argparse
import functools
import importlib.util

import numpy as np
import scipy.sparse as sp
from measure import best_times, milliseconds_apart, table
from scipy.ndimage import gaussian_filter
from scipy.sparse.csgraph import connected_components, maximum_flow

import kscc_numba as kscc
from kscc_numba import generators

AMPLE = 10_000  # a capacity far above the random ones


def network(inner, supply, demand):
    """Add a source and a target as the last two vertices, with these capacities to and from all."""
    leaving, entering = sp.csr_array(supply[None]), sp.csr_array(demand[:, None])
    nothing = sp.csr_array((1, 1), dtype=int)
    rows = [[inner, None, entering], [leaving, nothing, None], [None, None, nothing]]
    return sp.block_array(rows, format="csr").astype(np.int32)


def end_to_end(inner, width):
    """Ask for the flow from the first `width` vertices to the last."""
    supply = np.where(np.arange(inner.shape[0]) < width, AMPLE, 0)
    return network(inner, supply, supply[::-1])


def weighted(matrix, rng, low=1, high=100):
    """Give each edge a random capacity."""
    matrix = sp.csr_array(matrix, dtype=int)
    matrix.data = rng.integers(low, high + 1, matrix.nnz)
    return matrix


def lattice(*sides):
    """Return a full grid, whose first axis varies slowest."""
    paths = (sp.eye_array(side, k=1) + sp.eye_array(side, k=-1) for side in reversed(sides))
    return functools.reduce(functools.partial(sp.kronsum, format="csr"), paths)


def grid(n, rng):
    """A square, from one side to the other: many long paths."""
    side = int(n**0.5)
    return end_to_end(weighted(lattice(side, side), rng), side)


def cube(n, rng):
    """The same in three dimensions."""
    side = round(n ** (1 / 3))
    return end_to_end(weighted(lattice(side, side, side), rng), side**2)


def layers(n, rng):
    """Many narrow layers, with three random edges from each vertex into the next."""
    width = int(n**0.5) // 2
    n -= n % width
    tails = np.arange(n - width).repeat(3)
    heads = (tails // width + 1) * width + rng.integers(width, size=len(tails))
    edges = sp.coo_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))
    return end_to_end(weighted(edges, rng), width)


def frames(n, rng):
    """Square frames of ample edges, each joined to the next by thin ones in a random order."""
    side = round((n / 8) ** (1 / 3))
    area, count = side**2, n // side**2
    within = AMPLE * sp.block_diag([lattice(side, side)] * count)
    heads = rng.permuted(np.arange(area, area * count).reshape(-1, area), axis=1).ravel()
    steps = sp.coo_array((np.ones(len(heads)), (np.arange(len(heads)), heads)), shape=within.shape)
    return end_to_end(within + weighted(steps, rng), area)


def image(n, rng):
    """Blobs under noise, to be parted from their background: many short paths."""
    side = int(n**0.5)
    blobs = np.sign(gaussian_filter(rng.normal(size=(side, side)), side / 20)).ravel()
    pull = np.rint(10 * blobs + rng.normal(0, 40, side**2)).astype(int)
    return network(30 * lattice(side, side), pull.clip(0), (-pull).clip(0))


def matching(n, rng):
    """Two equal groups with four random edges a vertex, all of capacity 1."""
    half = n // 2
    across = generators.uniform(half, 4, seed=rng).astype(int)
    is_left = np.arange(2 * half) < half
    return network(sp.kron([[0, 1], [0, 0]], across, "csr"), 1 * is_left, 1 * ~is_left)


def small_world(n, rng):
    """R-MAT, from a random twentieth of the vertices to another."""
    inner = weighted(generators.rmat(n.bit_length() - 2, 16), rng)
    group = rng.integers(20, size=inner.shape[0])
    return network(inner, AMPLE * (group == 0), AMPLE * (group == 1))


def chain(n, rng):
    """One long path: there is nothing to search, so setting up is all that counts."""
    return end_to_end(weighted(lattice(2 * n), rng), 1)


def triangle(n, rng):
    """An edge from each vertex to every later one."""
    side = int((8 * n) ** 0.5)
    return end_to_end(weighted(np.tri(side, k=-1).T, rng), 1)


FAMILIES = grid, cube, layers, frames, image, matching, small_world, chain, triangle


def ends(matrix):
    """Return the source and the target."""
    return matrix.shape[0] - 2, matrix.shape[0] - 1


def scipy_call(matrix):
    """Return SciPy's call, with its default of Dinic's method."""
    return lambda: maximum_flow(matrix, *ends(matrix)).flow_value


def igraph_call(matrix):
    """Return igraph's call."""
    import igraph

    graph = igraph.Graph(matrix.shape[0], np.column_stack(matrix.tocoo().coords), directed=True)
    capacity = matrix.data.tolist()
    return lambda: graph.maxflow_value(*ends(matrix), capacity=capacity)


def or_tools_call(matrix):
    """Return the call of OR-Tools."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(*matrix.tocoo().coords, matrix.data)

    def call():
        solver.solve(*ends(matrix))
        return solver.optimal_flow()

    return call


PEERS = {
    "SciPy": ("scipy", scipy_call),
    "igraph": ("igraph", igraph_call),
    "OR-Tools": ("ortools", or_tools_call),
}


def cells(matrix, peers, timeout):
    """Return the times of a pass, of our two calls, and of each peer."""
    pair = dict(zip(("source", "target"), ends(matrix), strict=True))
    value = functools.partial(kscc.edge_connectivity, matrix, **pair, weight=True)
    flow = functools.partial(kscc.maximum_flow, matrix, **pair)
    one_pass = functools.partial(connected_components, matrix.astype(float), connection="strong")
    answer = value()
    assert flow().value == answer
    ours = [f"{1000 * seconds:,.1f}" for seconds in best_times(one_pass, value, flow, repeats=3)]
    return ours + [milliseconds_apart(functools.partial(p, matrix), answer, timeout) for p in peers]


def main():
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=1, help="scales the graphs")
    parser.add_argument("--timeout", type=float, default=2, help="seconds for a peer's call")
    options = parser.parse_args()
    peers = {
        name: call for name, (package, call) in PEERS.items() if importlib.util.find_spec(package)
    }
    rows = []
    for family in FAMILIES:
        matrix = family(max(int(100_000 * options.size), 256), np.random.default_rng(0))
        times = cells(matrix, peers.values(), options.timeout)
        rows.append([family.__name__.replace("_", " "), f"{matrix.nnz:,}", *times])
    timed = "pass", "`edge_connectivity`", "`maximum_flow`", *peers
    print(table(["graph", "edges", *(f"{name}, ms" for name in timed)], rows))


if __name__ == "__main__":
    main()
