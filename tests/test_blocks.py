"""Edge blocks and vertex blocks."""

import csv
import pickle
import threading

import numpy as np
import path_oracles
import pytest
import scipy.sparse as sp
from graphs import KINDS, as_lists, build, clique, flipped, glued, ring, simple, two_way, variants
from interrupts import interrupted

import kscc_numba as kscc
from kscc_numba import _blocks
from kscc_numba._methods.blocks import by_sweeps
from kscc_numba._runtime import team


def blocks(graph, kind, k=2):
    return getattr(kscc, f"{kind}_blocks")(graph, k)


def work_per_edge(n, edges, k):
    """Return the blocks of two or more vertices, and the work for each edge."""
    graph = build(n, edges, parallel_edges=True)
    found = kscc.edge_blocks(graph, k, workers=1)
    return found.sizes[found.sizes > 1].tolist(), found.stats.work / graph.n_edges


@pytest.mark.parametrize(
    ("kind", "k"), [*(("edge", k) for k in range(1, 6)), ("vertex", 1), ("vertex", 2)]
)
def test_blocks_are_what_flows_between_all_pairs_show(kind, k):
    for graph, n, edges in variants(2, 200 if k == 2 else 60, k, range(12)):
        found = blocks(graph, kind, k)
        assert (found.kind, found.k) == (kind, k)
        assert as_lists(found) == path_oracles.blocks(n, edges, kind, k)


def test_vertex_blocks_of_larger_graphs():
    for graph, n, edges in variants(3, 15, 2, range(15, 26)):
        assert as_lists(kscc.vertex_blocks(graph)) == path_oracles.blocks(n, edges, "vertex", 2)


@pytest.mark.parametrize("k", [2, 3, 4])
def test_edge_blocks_of_graphs_with_large_classes(k):
    rng = np.random.default_rng(k)
    for _ in range(6):
        n, edges = glued(rng, 9, k, largest=8)
        edges = simple(edges)
        assert as_lists(kscc.edge_blocks(build(n, edges), k)) == path_oracles.edge_blocks(
            n, edges, k
        )


def test_doubling_each_edge_doubles_k():
    """So the sweeps must agree with the trees, on graphs too large for brute force."""
    for graph, n, edges in variants(4, 80, 2, range(50, 600)):
        doubled = build(n, edges * 2, parallel_edges=True)
        expected = as_lists(kscc.edge_blocks(graph))
        assert as_lists(kscc.edge_blocks(doubled, 3)) == expected
        assert as_lists(kscc.edge_blocks(doubled, 4)) == expected


@pytest.mark.parametrize("k", [5, 9, 14])
def test_edge_blocks_with_bundles_of_parallel_edges(k):
    rng = np.random.default_rng(k)
    for _, n, edges in variants(7, 60, 3, range(2, 12)):
        edges = [edge for edge in edges for _ in range(rng.integers(1, 7))]
        found = kscc.edge_blocks(build(n, edges, parallel_edges=True), k)
        assert as_lists(found) == path_oracles.edge_blocks(n, edges, k)


def test_the_papers_construction_makes_one_block_and_leaves_the_components():
    for graph, n, edges in variants(5, 60, 2, range(2, 14)):
        for s, t in ((n, n + 1), (n + 2, n + 3)):
            edges = [*edges, (s, t), *((v, s) for v in range(n)), *((t, v) for v in range(n))]
        larger, added = build(n + 4, edges, parallel_edges=True), [[n + i] for i in range(4)]
        assert as_lists(kscc.edge_blocks(larger)) == [list(range(n)), *added]
        assert (
            as_lists(kscc.edge_components(larger)) == as_lists(kscc.edge_components(graph)) + added
        )


def test_the_blocks_of_published_graphs(shared):
    with (shared / "graphs" / "blocks.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        whole = kscc.as_graph(sp.load_npz(shared / "graphs" / f"{row['graph']}.npz"))
        sizes = blocks(whole.subgraph(kscc.strong_components(whole)[0]), row["kind"]).sizes
        found = (sizes > 1).sum(), sizes[0], sizes[sizes > 1].sum()
        keys = "blocks_above_one_vertex", "largest", "sum_of_sizes"
        assert found == tuple(int(row[key]) for key in keys), row


def test_k_is_checked_and_may_be_huge():
    with pytest.raises(ValueError, match="only for k = 1 and k = 2, not for k = 3"):
        kscc.vertex_blocks(np.ones((5, 5)), 3)
    with pytest.raises(ValueError, match="k must be at least 1"):
        kscc.edge_blocks(np.ones((5, 5)), 0)
    assert len(kscc.edge_blocks(np.ones((5, 5)), 10**30)) == 5


@pytest.mark.parametrize("kind", KINDS)
def test_the_views_say_blocks_even_after_pickling(kind):
    found = pickle.loads(pickle.dumps(blocks(np.ones((3, 3)), kind)))
    assert repr(found).splitlines()[:2] == [
        f"1 2-{kind} block of a graph with 3 vertices",
        "  block  size  vertices",
    ]
    assert list(found.to_frame()) == ["vertex", "block"]


def cliques(count, size=5):
    return [edge for i in range(count) for edge in clique(range(size * i, size * i + size))]


def test_k_2_takes_a_few_scans_where_each_block_needs_the_whole_ring():
    """Each pair's second path back runs round the ring, and so there is no local proof."""
    pairs = [(v, v + 1) for v in range(0, 4000, 2)]
    edges = [*ring(range(4000)), *pairs, *flipped(pairs)]
    sizes, work = work_per_edge(4000, edges, 2)
    assert sizes == [2] * 2000
    assert work < 20


def ring_of_cliques():
    return 5000, cliques(1000) + [(5 * i + 1, 5 * j) for i, j in ring(range(1000))]


def chain_of_cliques():
    """Its links of one to four edges make cuts of each size nest in the others."""
    widths = np.random.default_rng(0).integers(1, 5, 999)
    links = [(5 * i + j, 5 * i + 5 + j) for i, width in enumerate(widths) for j in range(width)]
    return 5000, cliques(1000) + two_way(links)


def closed_ladder():
    rungs = [(v, v + 2000) for v in range(2000)]
    return 4000, two_way(ring(range(2000)) + ring(range(2000, 4000)) + rungs)


def grid_of_long_streets():
    """No two crossings are neighbours."""
    corners = np.arange(3600).reshape(60, 60)
    streets = [e for c in (corners, corners.T) for e in zip(c[:-1].flat, c[1:].flat, strict=True)]
    edges = [(end, 3600 + i) for i, ends in enumerate(streets) for end in ends]
    return 3600 + len(streets), two_way(edges)


def ring_of_parallel_edges():
    return 60, two_way(ring(range(60))) * 60


def two_hubs():
    return 3002, two_way([(hub, v) for hub in (0, 1) for v in range(2, 3002)])


def windmill(blades=500, size=5, leaves=0):
    """The hub is vertex 0, so it comes first in each row."""
    firsts = range(1, 1 + blades * size, size)
    edges = [edge for v in firsts for edge in ring(range(v, v + size), 3)]
    rim = [*firsts, *(v + 1 for v in firsts), *range(firsts.stop, firsts.stop + leaves)]
    return firsts.stop + leaves, edges + two_way([(0, v) for v in rim])


def windmill_with_a_huge_hub():
    return windmill(500, 40, 20_000)


def chain_with_long_edges_back():
    """Most members have paths to a root, at a high price, and few have paths from it."""
    rng = np.random.default_rng(0)
    links = [(5 * i + j, 5 * i + 5 + j) for i in range(499) for j in range(2)]
    back = [(5 * i + j, int(rng.integers(5 * i))) for i in range(1, 500) for j in range(3)]
    return 2500, cliques(500) + links + back


@pytest.mark.parametrize(
    ("shape", "k", "count", "most"),
    [
        pytest.param(ring_of_cliques, 3, 1000, 200, id="one search finds the cuts along a ring"),
        pytest.param(chain_of_cliques, 4, 738, 300, id="and those of each size along a chain"),
        pytest.param(closed_ladder, 3, 1, 600, id="drawn starts shorten the way round"),
        pytest.param(grid_of_long_streets, 3, 1, 15, id="near starts are found through outsiders"),
        pytest.param(two_hubs, 3000, 1, 20, id="one search gives many paths"),
        pytest.param(ring_of_parallel_edges, 100, 1, 300, id="and one path many parallel ones"),
        pytest.param(windmill, 3, 500, 30, id="a small class looks for no near start"),
        pytest.param(windmill_with_a_huge_hub, 3, 500, 30, id="nor a large one through a hub"),
        pytest.param(chain_with_long_edges_back, 3, 500, 1000, id="a trial spares a vain sweep"),
    ],
)
def test_work_stays_low(shape, k, count, most):
    sizes, work = work_per_edge(*shape(), k)
    assert len(sizes) == count
    assert work < most


@pytest.mark.parametrize("k", [3, 4])
def test_nested_cuts_part_no_block_when_the_first_cut_looks_for_them(monkeypatch, k):
    rng = np.random.default_rng(k)
    graphs = [graph for graph, _, _ in variants(6, 150, k, range(5, 200))]
    graphs += [build(*glued(rng, 30, k, largest=3)) for _ in range(60)]
    expected = [kscc.edge_blocks(graph, k) for graph in graphs]
    new_chains = by_sweeps.new_chains

    def free(n, m):
        chains = new_chains(n, m)
        chains.price = 0
        return chains

    monkeypatch.setattr(by_sweeps, "new_chains", free)
    found = [kscc.edge_blocks(graph, k) for graph in graphs]
    assert found == expected
    assert sum(f.stats.splits for f in found) < sum(e.stats.splits for e in expected)


@pytest.mark.parametrize("k", [2, 3, 4])
def test_threads_do_not_change_the_blocks(monkeypatch, k):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: started.append(self) or start(self))
    monkeypatch.setattr(team.Team, "threads_for", lambda self, n, m: self.size)
    rng = np.random.default_rng(k)
    for i in range(60):
        n, edges = glued(rng, rng.integers(2, 50), k, largest=rng.choice([4, 20, 90]))
        graph = build(n, edges, parallel_edges=i % 3 == 0, directed=i % 4 > 0)
        before, alone = len(started), kscc.edge_blocks(graph, k, workers=1)
        assert len(started) == before
        assert kscc.edge_blocks(graph, k, workers=2 + i % 3) == alone
    assert started
    assert not any(thread.is_alive() for thread in started)


def test_a_pair_of_threads_takes_both_directions_after_each_has_worked_alone(monkeypatch):
    monkeypatch.setattr(team.Team, "threads_for", lambda self, n, m: self.size)
    rng = np.random.default_rng(0)
    for _ in range(150):
        tails = rng.integers(200, size=1200)
        graph = kscc.Graph.from_edges(tails, (tails + rng.integers(-4, 5, 1200)) % 200)
        assert kscc.edge_blocks(graph, 3, workers=2) == kscc.edge_blocks(graph, 3, workers=1)


@pytest.mark.parametrize("k", [2, 3])
def test_progress_shows_a_bar_that_fills(k, capsys):
    kscc.edge_blocks(np.ones((5, 5)), k, progress=True)
    assert f"{k}-edge blocks: 100%" in capsys.readouterr().err


def test_the_bar_counts_each_vertex_once():
    n, edges = glued(np.random.default_rng(0), 40, 3)
    with team.Team(1) as threads:
        search = by_sweeps.BlockSearch(_blocks._pose(build(n, edges)._data, 3), threads)
        assert search.settled == 0
        search.run()
    assert search.settled == n


@pytest.mark.parametrize(("kind", "k"), [("edge", 2), ("edge", 3), ("vertex", 2)])
def test_ctrl_c_ends_the_search(kind, k):
    graph = build(1000, ring(range(1000), 3))
    interrupted(lambda: blocks(graph, kind, k), after=5000)
    assert blocks(graph, kind, k).sizes.tolist() == [1000]


@pytest.mark.parametrize("k", [2, 3])
def test_a_symmetric_graph_needs_one_direction_even_if_undeclared(k):
    edges = two_way(ring(range(1000), 4))
    assert work_per_edge(1000, edges, k)[1] < 0.7 * work_per_edge(1000, edges[1:], k)[1]
