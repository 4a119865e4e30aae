"""Each branch of 2IsolatedSetLocal, its guarantee, and the transformation to degree three."""

import numpy as np
import oracles
import pytest
from graphs import as_lists, build, clique, flipped, onion, ring, small_graphs, two_way
from workspace import workspace

import kscc_numba as kscc
from kscc_numba._methods.components.paper import local
from kscc_numba._methods.components.paper.degree_three import to_degree_three
from kscc_numba._methods.pieces.piece import load
from kscc_numba._runtime.meter import Meter

FAR = two_way(ring(range(10, 60)))  # too long for a ball


def search(edges, lost, radius=3):
    piece, state = workspace(60, edges, "edge", 2), local.new_local(60)
    load(piece, 0, False)
    state.lost[: len(lost)], state.state.n_lost, state.state.d = lost, len(lost), radius
    branch = local.isolated_set_local(piece, state)
    return branch, sorted(state.found[: state.state.n_found].tolist())


@pytest.mark.parametrize("direction", [list, flipped])
class TestBranches:
    def test_a_top_scc_with_edges_out(self, direction):
        edges = FAR + clique(range(3)) + [(0, 10), (1, 20)]
        assert search(direction(edges), [40, 2]) == (local.TOP_SCC, [0, 1, 2])

    def test_an_edge_dominator(self, direction):
        edges = FAR + clique(range(3)) + [(0, 10), (1, 20), (30, 2)]
        assert search(direction(edges), [40, 2]) == (local.DOMINATOR, [0, 1, 2])

    def test_a_bridge_in_a_ball_that_stands_alone(self, direction):
        edges = FAR + clique(range(3)) + clique(range(3, 6)) + [(0, 3), (4, 1), (5, 2)]
        assert search(direction(edges), [0]) == (local.BRIDGE, [3, 4, 5])

    def test_a_component_that_stands_alone_is_left(self, direction):
        assert search(direction(FAR + clique(range(3))), [0, 40]) == (local.NOTHING, [])

    def test_a_set_beyond_the_ball_is_left(self, direction):
        edges = FAR + two_way(ring(range(10))) + [(0, 10), (1, 20), (30, 2)]
        assert search(direction(edges), [2]) == (local.NOTHING, [])


def test_a_set_of_at_most_d_vertices_is_found_in_its_ball():
    rng = np.random.default_rng(0)
    for _ in range(200):
        size, entries = int(rng.integers(1, 9)), int(rng.integers(2))
        edges = FAR + ring(range(size)) + [(0, 10), (size - 1, 20)] + [(30, size // 2)] * entries
        edges = rng.choice([list, flipped])(edges)
        branch, found = search(edges, [rng.integers(size)], radius=size)
        assert branch != local.NOTHING
        into = sum(a not in found and b in found for a, b in edges)
        out = sum(a in found and b not in found for a, b in edges)
        assert min(into, out) < 2 <= into + out + 1


def test_degree_three_keeps_the_components():
    for n, edges in small_graphs(1, 60, 2, sizes=range(2, 9)):
        (bounds, heads), first = to_degree_three(
            build(n, edges, parallel_edges=True)._data.rows, Meter()
        )
        size = len(bounds) - 1
        wired = [(i // 3, int(head)) for i, head in enumerate(heads) if i // 3 != head]
        assert np.bincount([head for _, head in wired], minlength=1).max() <= 3
        owner = np.searchsorted(first, np.arange(size), "right") - 1
        found = as_lists(kscc.edge_components(build(size, wired, parallel_edges=True)))
        expected = oracles.components(n, edges, "edge", 2)
        assert oracles.in_order(set(owner[members].tolist()) for members in found) == expected


def test_local_needs_fewer_rounds_than_basic_on_a_sparse_onion():
    layers = 200
    graph = build(*onion(layers, core=2 * layers))
    assert (
        max(np.diff(graph._data.rows.indptr).max(), np.bincount(graph._data.rows.indices).max())
        == 3
    )
    found, baseline = (kscc.edge_components(graph, method=m) for m in ("local", "basic"))
    assert found == baseline
    assert found.stats.rounds < 0.6 * layers < layers <= baseline.stats.rounds
