"""What saves work in flows with capacities: a case for each mechanism, in scans of all edges."""

import numpy as np
import pytest
import scipy.sparse as sp
from graphs import clique, ring, two_way
from weighted_graphs import grid, matrix

import kscc_numba as kscc
from kscc_numba._kernels.flows import reserve
from kscc_numba._runtime.meter import Meter
from kscc_numba._runtime.team import Team


def alike(n, pairs):
    """Weights within a factor of two, so that no single edge carries a vertex's flow."""
    return matrix(n, pairs, np.random.default_rng(0).integers(2**20, 2**21, len(pairs)))


def cycle(n=4000):
    return alike(n, two_way(ring(range(n))))


def full(n=200):
    return alike(n, clique(range(n)))


def chain(up, down):
    return sp.diags_array([up, down], offsets=[1, -1], dtype=np.int64).tocsr()


def queue(n=4000):
    """Arrivals are constant, and departures grow with the queue's length."""
    return chain(np.full(n - 1, n // 2), np.arange(1, n))


def narrowing(n=4000):
    """The way back to vertex 0 gets narrower with every step."""
    return chain(2 * n + 3 * np.arange(n - 1), n - np.arange(n - 1))


def square(side=100):
    return grid(np.random.default_rng(0), side, 99)


def band(n=3000):
    pairs = ring(range(n), 5)
    return matrix(n, pairs, (np.random.default_rng(0).lognormal(size=len(pairs)) * 1e6).astype(int))


def frames(count=32, side=16):
    """Wide grids in a row, with thin edges to random places in the next."""
    rng, area = np.random.default_rng(0), side * side
    heads = np.concatenate([rng.permutation(area) + area * i for i in range(1, count)])
    thin = matrix(count * area, list(enumerate(heads)), rng.integers(1, 101, len(heads)))
    return sp.block_diag([100 * area * grid(rng, side, 1)] * count, format="csr") + thin


def tied_small_worlds(n=20_000):
    half = kscc.generators.uniform(n, 12) * 50
    ties = matrix(n, [(v, v) for v in range(0, n, 1000)], [1] * 20)
    return sp.block_array([[half, ties], [ties, half]], format="csr")


def streets():
    return kscc.generators.streets(100).astype(np.int64)


def across(graph):
    return kscc.edge_connectivity(graph, sources=range(100), targets=range(9900, 10_000))


def to_narrower_end(graph):
    return kscc.edge_connectivity(graph, sources=range(200), targets=range(39_800, 39_980))


def end_to_end(graph):
    return kscc.edge_connectivity(graph, source=0, target=graph.n_vertices - 1)


def corner_to_middle(graph):
    return kscc.edge_connectivity(graph, source=1, target=graph.n_vertices // 2 + 50)


def between_crowds(graph):
    return kscc.edge_connectivity(graph, sources=range(0, 5000, 7), targets=range(5000, 10_000, 7))


def below_least_degree(graph):
    least = min(graph.to_scipy().sum(axis).min() for axis in (0, 1))
    return kscc.edge_components(graph, 0.9 * least, workers=1)


def median_blocks(graph):
    k = np.median(np.minimum(*(graph.to_scipy().sum(axis) for axis in (0, 1))))
    return kscc.edge_blocks(graph, k, workers=1)


def dendrogram(graph):
    return kscc.edge_dendrogram(graph, workers=1)


def to_root(graph):
    return kscc.edge_connectivities(graph, target=0)


def block_tree(graph):
    return kscc.block_dendrogram(graph, workers=1)


def some_rows(graph):
    return kscc.edge_connectivity_matrix(graph, range(200), workers=1)


CASES = {
    "pseudoflow takes over between sets": (square, across, 20),
    "all excess starts at once": (lambda: square(200), to_narrower_end, 40),
    "labels start as distances": (square, corner_to_middle, 5),
    "and are measured again": (frames, end_to_end, 26),
    "wide ends skip the router": (square, between_crowds, 5.8),
    "which finishes a few units itself": (streets, corner_to_middle, 2.5),
    "and a cut in a small world": (tied_small_worlds, end_to_end, 2.8),
    "pseudoflow takes over in a sweep": (band, median_blocks, 700),
    "two steps prove a full matrix's cut": (full, kscc.edge_cut, 8),
    "and its components": (full, below_least_degree, 8),
    "a cut's sweep stays at one end of a ring": (cycle, kscc.edge_cut, 150),
    "and so does that of components": (cycle, below_least_degree, 100),
    "a stalled set gets the middle of its range": (queue, dendrogram, 300),
    "but not while its degrees are halved": (cycle, dendrogram, 380),
    "narrow fronts bound a chain": (narrowing, to_root, 5),
    "two steps prove flows to a root": (full, to_root, 4),
    "equal bounds go in random order": (lambda: (cycle() > 0).astype(int), to_root, 100),
    "a chain's ties need no sweep": (narrowing, block_tree, 10),
    "a symmetric matrix comes from the tree": (lambda: square(30) + square(30).T, some_rows, 200),
}


@pytest.fixture
def meter(monkeypatch):
    """Counts the work of a call, also where its result has no `stats`."""
    shared = Meter()
    monkeypatch.setattr(Team, "new_meter", lambda team: shared)
    return shared


@pytest.mark.parametrize(("shape", "ask", "most"), CASES.values(), ids=CASES)
def test_work_stays_low(shape, ask, most, meter):
    graph = kscc.as_graph(shape(), weight=True)
    ask(graph)
    assert meter.work < most * graph.n_edges


def test_mending_gives_up_in_a_long_row(meter, monkeypatch):
    monkeypatch.setattr(reserve, "HEAD_START", 2**50)
    graph = kscc.as_graph(full(300), weight=True)
    end_to_end(graph)
    assert meter.work < 0.75 * graph.n_edges


def test_the_way_of_each_path_counts(meter, monkeypatch):
    """A hundred paths share one search, but each is carried along the whole chain."""
    monkeypatch.setattr(reserve, "HEAD_START", 2**50)
    fan = [(a, b, 1) for v in range(1001, 1101) for a, b in ((1000, v), (v, 1101))]
    tails, heads, weights = zip(*[(v, v + 1, 500) for v in range(1000)], *fan, strict=True)
    assert end_to_end(kscc.Graph.from_edges(tails, heads, weights=weights)) == 100
    assert meter.work > 100 * 1000
