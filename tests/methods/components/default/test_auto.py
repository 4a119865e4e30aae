"""The default method on the shapes that defeat simpler ones. Work is counted, not timed."""

import numpy as np
import pytest
from graphs import KINDS, build, clique, glued, onion, ring, solve, two_way

import kscc_numba as kscc
from kscc_numba._methods.pieces import driver, workspace


def passes(graph, found):
    return found.stats.work / graph.n_edges


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3])
def test_repairs_peel_an_onion_in_few_rounds(kind, k):
    graph = build(*onion(2000, k, core=3000, reach=k + 2))
    found = solve(graph, kind, k)
    assert found.sizes.tolist() == [3000] + [k + 2] * 2000
    assert found.stats.rounds < 20
    assert passes(graph, found) < 20


@pytest.mark.parametrize("kind", KINDS)
def test_a_long_cycle_is_handed_to_dominators(kind):
    graph = build(50_000, [*two_way(ring(range(50_000))), (0, 2)])
    found = solve(graph, kind, 2)
    assert found.sizes.tolist() == [50_000]
    assert passes(graph, found) < 15


@pytest.mark.parametrize(("spacing", "seed"), [(2, 1), (3, 2)])
def test_a_large_small_world_is_not_taken_for_a_thin_graph(spacing, seed):
    """Its first fans have over 40 edges, but that is few for what their searches reach."""
    n = 100_000
    chords = np.random.default_rng(seed).integers(n, size=(2, n // spacing)).T
    graph = build(n, np.r_[ring(range(n), 2), chords])
    found = kscc.edge_components(graph, 2, workers=1)
    assert found.sizes.tolist() == [n]
    assert passes(graph, found) < 7.5


@pytest.mark.parametrize(("hubs", "k"), [(1, 2), (2, 3), (1, 3)])
def test_a_hub_is_not_scanned_once_for_each_component(hubs, k):
    blades = [[*range(hubs), *range(first, first + 3)] for first in range(hubs, 9000, 3)]
    graph = build(blades[-1][-1] + 1, [edge for blade in blades for edge in clique(blade)])
    found = kscc.vertex_components(graph, k)
    assert [members.tolist() for members in found] == blades
    assert passes(graph, found) < 20


@pytest.mark.parametrize("kind", KINDS)
def test_dense_appendages_do_not_cost_a_round_each(kind):
    edges, n = ring(range(6000), 3), 6000
    for anchor in range(0, 6000, 30):
        edges += clique(range(n, n + 12)) + two_way([(anchor, n), (anchor + 1, n + 1)])
        n += 12
    graph = build(n, edges)
    found = solve(graph, kind, 3)
    assert found.sizes.tolist() == [6000] + [12] * 200
    assert passes(graph, found) < 100


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3, 5])
def test_repairs_agree_with_the_baseline_on_geometric_graphs(kind, k):
    """Near their threshold these fray in waves, and fans run through what is later cut off."""
    rng = np.random.default_rng(k)
    for _ in range(25):
        n = int(rng.integers(100, 900))
        points = rng.random((n, 2)) * [rng.choice([1, 30]), 1]
        nearest = np.argsort(((points[:, None] - points) ** 2).sum(axis=2), axis=1)
        degree = k + int(rng.integers(1, k + 5))
        heads = nearest[:, 1 : degree + 1].ravel()
        graph = kscc.Graph.from_edges(np.repeat(np.arange(n), degree), heads, directed=n % 3 > 0)
        assert solve(graph, kind, k) == solve(graph, kind, k, method="basic")


@pytest.mark.parametrize("k", [2, 3])
def test_a_root_that_feeds_every_layer_of_an_onion_stays_cheap(k):
    """Its neighbours, and so the seeds, lie in the cascade's path, and its row fills with dead."""
    layers, size = 2000, k + 2
    hub, core = layers * size, range(layers * size + 1, layers * (size + 20))
    edges = ring(core, k - 1) + two_way([(hub, v) for v in core])
    for layer, first in enumerate(range(0, hub, size)):
        members, anchors = range(first, first + size), core[19 * layer :]
        edges += clique(members) + [(hub, v) for v in members]
        edges += [(anchors[j + 10], first + j) for j in range(k)]
        edges += [(first + j, anchors[j]) for j in range(k - 1)]
        edges += [(first + size - 1, first - 1)] * (layer > 0)
    graph = build(core.stop, edges)
    found = kscc.vertex_components(graph, k)
    assert found.sizes.tolist() == [len(core) + 1] + [size] * layers
    assert passes(graph, found) < 40


def test_long_fans_over_parallel_edges_fit_their_buffer(monkeypatch):
    monkeypatch.delattr(driver, "more_room")
    graph = build(300, two_way(ring(range(300))) * 50, parallel_edges=True)
    assert kscc.edge_components(graph, 100).sizes.tolist() == [300]


def test_buffers_grow_when_separators_outweigh_the_graph(monkeypatch):
    workspace._kept.clear()
    grown, more_room = [], driver.more_room
    monkeypatch.setattr(driver, "more_room", lambda *a: grown.append(a) or more_room(*a))
    blades = [[*range(11), first, first + 1] for first in range(11, 411, 2)]
    graph = build(411, [edge for blade in blades for edge in clique(blade)])
    assert [members.tolist() for members in kscc.vertex_components(graph, 12)] == blades
    assert grown


def test_a_run_repeats_its_work_exactly():
    graph = build(*glued(np.random.default_rng(0), 80, 3))
    first, second = (kscc.vertex_components(graph, 3, workers=1).stats for _ in range(2))
    assert first[:3] == second[:3]


def test_the_work_does_not_depend_on_the_size_of_a_kept_workspace():
    workspace._kept.clear()
    lattice = build(900, two_way(ring(range(900), 3)))
    fresh = kscc.edge_components(lattice, 6).stats
    kscc.edge_components(build(9000, two_way(ring(range(9000), 3))), 6)
    assert kscc.edge_components(lattice, 6).stats[:3] == fresh[:3]


@pytest.mark.parametrize("kind", KINDS)
def test_the_last_vertices_look_for_sinks_themselves(kind):
    """Counting and reversing the edges are two passes. Scanning all sinks' rows is two more."""
    graph = kscc.as_graph(np.random.default_rng(0).random((1000, 1000)) < 0.1)
    found = solve(graph, kind, 3)
    assert found.sizes.tolist() == [1000]
    assert passes(graph, found) < 3
