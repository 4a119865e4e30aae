"""Local repair finds every broken fan, and costs only what it cuts off."""

import numpy as np
import pytest
from graphs import KINDS, build, flipped, nested, onion, ring, solve, two_way, wide_onion

from kscc_numba._methods.components.default import proof, sweep
from kscc_numba._methods.pieces import workspace


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3, 4])
def test_nested_graphs_agree_with_the_baseline(eager_threads, kind, k):
    rng, most = np.random.default_rng([1, k]), 0
    for i in range(30):
        graph = build(*nested(rng, rng.integers(20, 200), k), parallel_edges=i % 3 == 0)
        expected = solve(graph, kind, k, method="basic", workers=1)
        for workers in (1, 2):
            assert solve(graph, kind, k, workers=workers) == expected, (i, workers)
        most = max(most, (expected.sizes > 1).sum())
    assert most > 30
    assert eager_threads


@pytest.mark.parametrize("kind", KINDS)
def test_a_trail_without_room_costs_only_time(kind, monkeypatch):
    def cramped(*arguments):
        new = proof.new_proof(*arguments)
        new.trail.owner = new.trail.owner[:50]
        return new

    monkeypatch.setattr(sweep, "new_proof", cramped)
    monkeypatch.setattr(workspace, "_kept", type(workspace._kept)())
    rng = np.random.default_rng(2)
    for _ in range(20):
        graph = build(*nested(rng, 60, 3))
        assert solve(graph, kind, 3) == solve(graph, kind, 3, method="basic")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("direction", [list, flipped])
@pytest.mark.parametrize("layers", [40, 160])
def test_wide_layers_cost_linear_work(kind, direction, layers):
    n, edges = wide_onion(layers, layers)
    graph = build(n, direction(edges))
    found = solve(graph, kind, 2)
    assert found.sizes.tolist() == [n // 2] + [layers] * layers
    assert found.stats.work < 25 * graph.n_edges


@pytest.mark.parametrize("kind", KINDS)
def test_a_core_that_is_too_thin_to_sweep_still_sheds_its_layers_locally(kind):
    n, edges = onion(1500, core=20_000, reach=1)
    graph = build(n, edges + flipped(ring(range(20_000))))
    found = solve(graph, kind, 2)
    assert found.sizes.tolist() == [20_000] + [4] * 1500
    assert found.stats.work < 60 * graph.n_edges


def test_wide_layers_around_a_thin_core_get_a_sweep_after_a_few_trees():
    """Without ranks, the many vertices that lose an edge to each layer are never cleared."""
    n, edges = wide_onion(150, 150)
    layers = [(a, b) for a, b in edges if max(a, b) >= n // 2]
    thread = range(n, 3 * n)  # hung on the core by its ends, so that every fan along it is long
    core = ring(range(n // 2), 3) + two_way(ring([0, *thread, 5])[:-1])
    graph = build(3 * n, layers + core)
    found = solve(graph, "vertex", 2)
    assert found.sizes.tolist() == [n // 2 + len(thread)] + [150] * 150
    assert found.stats.work < 200 * graph.n_edges
