"""Each branch of kIsolatedSetLevel and kIsolatedSet, and the guarantee that the bound rests on."""

import numpy as np
import oracles
import pytest
from graphs import KINDS, build, clique, flipped, onion, ring, solve, two_way
from workspace import workspace

from kscc_numba._kernels.containers.sets import as_rows
from kscc_numba._methods.components.paper import hierarchical as h

CORE = clique(range(12))  # blue up to level 3
SMALL = [12, 13, 14, 15]  # a clique outside the core
DRAINS = [(v, w) for v in SMALL for w in range(12)]  # so that the reverse graph is all blue


def search(edges, kind, k, level=None):
    """Return the branch taken, the sets pushed, and the vertices that stay in place."""
    n = max(map(max, edges)) + 1
    piece = workspace(n, edges, kind, k)
    levels = h.new_level_graph(piece)
    h.start(piece, levels)
    assert piece.life.alive.all(), "peeling must not do the search's job"
    if level is None:
        branch = h.isolated_set(piece, levels)
    else:
        assert min(piece.out.degree.max(), piece.into.degree.max()) > 2**level
        branch = h.isolated_set_level(piece, levels, level)
    bounds, members = as_rows(piece.stack)
    pushed = [sorted(part.tolist()) for part in np.split(members, bounds[1:])[:-1]]
    return branch, pushed, np.flatnonzero(piece.life.alive).tolist()


@pytest.mark.parametrize("direction", [list, flipped])
@pytest.mark.parametrize("k", [2, 3])
class TestLevel:
    @pytest.mark.parametrize("kind", KINDS)
    def test_a_white_top_scc(self, direction, k, kind):
        edges = direction(CORE + clique(SMALL) + DRAINS)
        assert search(edges, kind, k, 2) == (h.TOP_SCC, [SMALL], list(range(12)))

    def test_edges_that_dominate_under_the_contracted_root(self, direction, k):
        edges = direction(CORE + clique(SMALL) + DRAINS + [(j, 12 + j) for j in range(k - 1)])
        assert search(edges, "edge", k, 2) == (h.DOMINATOR, [SMALL], list(range(12)))

    def test_blue_vertices_that_dominate_under_the_artificial_root(self, direction, k):
        feeds = [(j, v) for j in range(k - 1) for v in SMALL]
        found = search(direction(CORE + clique(SMALL) + DRAINS + feeds), "vertex", k, 3)
        assert found == (h.DOMINATOR, [[*range(k - 1), *SMALL]], list(range(12)))

    def test_white_vertices_that_dominate_from_a_blue_root(self, direction, k):
        feeds = [(1 + j, v) for j in range(k - 1) for v in SMALL]
        hub = two_way([(0, v) for v in range(1, 12)]) + [(v, 0) for v in SMALL]
        drains = [(v, w) for v in SMALL for w in (3, 4, 5)]
        edges = ring(range(1, 12), 3) + hub + clique(SMALL) + feeds + drains
        found = search(direction(edges), "vertex", k, 3)
        assert found == (h.DOMINATOR_FROM_BLUE, [[*range(1, k), *SMALL]], list(range(12)))

    def test_the_blue_vertices_are_the_separator(self, direction, k):
        hubs = list(range(k - 1))
        rings = ring(range(2, 12), 2) + clique(SMALL) + [(1, 2), (2, 1), (1, 3), (3, 1)]
        edges = rings + two_way([(hub, v) for hub in hubs for v in range(16)])
        branch, pushed, left = search(direction(edges), "vertex", k, 3)
        assert branch == h.BLUE_SEPARATES
        assert sorted([*pushed, left]) == [list(range(12)), [*hubs, *SMALL]]

    @pytest.mark.parametrize("kind", KINDS)
    def test_a_connected_graph_has_nothing(self, direction, k, kind):
        for edges in (CORE, ring(range(1, 12), 3) + two_way([(0, v) for v in range(1, 12)])):
            assert search(direction(edges), kind, k, 3) == (h.NOTHING, [], list(range(12)))


@pytest.mark.parametrize("k", [3, 4])
def test_a_separator_of_the_blue_vertex_and_more(k):
    gates = list(range(1, k - 1))
    hub = two_way([(0, v) for v in range(1, 16)])
    edges = ring(range(1, 12), 3) + clique(SMALL + gates) + hub
    branch, pushed, left = search(edges, "vertex", k, 3)
    assert branch == h.BLUE_AND_SEPARATOR
    assert sorted([*pushed, left]) == [list(range(12)), [0, *gates, *SMALL]]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3])
class TestWholeGraph:
    def test_a_top_scc(self, kind, k):
        found = search(CORE + clique(SMALL) + DRAINS, kind, k)
        assert found == (h.TOP_SCC, [SMALL], list(range(12)))

    @pytest.mark.parametrize("direction", [list, flipped])
    def test_a_separator(self, kind, k, direction):
        feeds = [(j, 12 + j) for j in range(k - 1)]
        branch, pushed, left = search(direction(CORE + clique(SMALL) + DRAINS + feeds), kind, k)
        assert (branch, len(pushed), left) == (h.SEPARATOR, 1, list(range(12)))
        # The heads of the k - 1 edges separate as well as their tails, and then stay behind.
        assert set(pushed[0]) - set(range(k - 1)) == set(SMALL)

    def test_a_component(self, kind, k):
        assert search(ring(range(9), k), kind, k) == (h.NOTHING, [], list(range(9)))


def test_a_separator_that_is_the_root():
    edges = [e for first in (1, 4, 7) for e in clique([0, first, first + 1, first + 2])]
    assert search(edges, "vertex", 2)[0] == h.SEPARATOR


def test_the_large_side_stays_in_place_when_it_is_the_isolated_set():
    edges = clique(range(4)) + ring(range(4, 30), 2) + [(4, 0), (5, 1)]
    assert search(edges, "edge", 2) == (h.TOP_SCC, [[0, 1, 2, 3]], list(range(4, 30)))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3, 4])
def test_a_small_isolated_set_is_found_at_its_level(kind, k):
    """One of at most 2**i - k + 2 vertices is found at level i, and no component is torn."""
    rng = np.random.default_rng(k)
    for _ in range(40):
        level = int(rng.integers(3, 5))
        size, core = int(rng.integers(k + 1, 2**level - k + 3)), 2**level + 4
        small = range(core, core + size)
        hubs = range(core if rng.random() < 0.5 else rng.integers(1, k + 2))
        rest = ring(range(core), k) + two_way([(a, b) for a in hubs for b in range(core)])
        gates = rng.choice(core, rng.integers(k), replace=False).tolist()
        feeds = [(gate, v) for gate in gates for v in (small if kind == "vertex" else small[:1])]
        drains = [(v, (v + j) % core) for v in small for j in range(k)]
        edges = rng.choice([list, flipped])(rest + clique(small) + feeds + drains)
        branch, pushed, left = search(edges, kind, k, level)
        assert branch != h.NOTHING
        for component in solve(build(core + size, edges), kind, k).to_sets():
            assert any(component <= set(part) for part in [*pushed, left])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3])
def test_a_dense_core_is_searched_whole_only_once(kind, k):
    layers, core = 30, 200
    n, edges = onion(layers, k, core, reach=150)
    graph = build(n, edges)
    found, baseline = (solve(graph, kind, k, method=m) for m in ("hierarchical", "basic"))
    assert found == baseline
    assert oracles.in_order(found.to_sets())[0] == list(range(core))
    assert found.stats.rounds == layers + 1  # one for each component
    assert 2 * found.stats.work < baseline.stats.work


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("direction", [list, flipped])
def test_the_plain_sweep_is_not_quadratic_on_a_ring(kind, direction):
    """In the order of the vertices, each fan would go round the ring."""
    graph = build(8000, direction(ring(range(8000), 3)))
    found = solve(graph, kind, 3, method="hierarchical")
    assert found.sizes.tolist() == [8000]
    assert found.stats.work < 200 * graph.n_edges


@pytest.mark.parametrize("direction", [list, flipped])
def test_a_dead_entry_is_met_only_once(direction):
    """The first entries of the core's rows are dead, and a level graph must not pass them again."""
    dead, core = range(300), range(300, 320)
    edges = direction(clique(core) + [(v, w) for v in dead for w in core])
    piece = workspace(320, edges + direction([(w, v) for v in dead for w in core[:2]]), "edge", 2)
    levels = h.new_level_graph(piece)
    h.start(piece, levels)
    piece.life.alive[dead] = 0
    piece.out.degree[core] = piece.into.degree[core] = len(core) - 1
    costs = []
    for _ in range(2):
        before = piece.out.meter.work
        assert h.isolated_set_level(piece, levels, 1) == h.NOTHING
        costs.append(piece.out.meter.work - before)
    assert costs[0] - costs[1] == len(dead) * (len(core) + 2)
