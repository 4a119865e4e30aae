"""Edge blocks and vertex blocks."""

import csv
import pickle
import threading

import numpy as np
import path_oracles
import pytest
import scipy.sparse as sp
from graphs import KINDS, as_lists, build, glued, ring, simple, variants
from interrupts import interrupted

import kscc_numba as kscc
from kscc_numba._methods.blocks import by_sweeps, sweeps
from kscc_numba._runtime import team


def blocks(graph, kind, k=2):
    return getattr(kscc, f"{kind}_blocks")(graph, k)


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


@pytest.mark.parametrize("k", [3, 4])
def test_nested_cuts_part_no_block_when_the_first_cut_looks_for_them(monkeypatch, k):
    rng = np.random.default_rng(k)
    graphs = [graph for graph, _, _ in variants(6, 150, k, range(5, 200))]
    graphs += [build(*glued(rng, 30, k, largest=3)) for _ in range(60)]
    expected = [kscc.edge_blocks(graph, k) for graph in graphs]
    new_chains = sweeps.new_chains

    def free(n, m):
        chains = new_chains(n, m)
        chains.price = 0
        return chains

    monkeypatch.setattr(sweeps, "new_chains", free)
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
        search = by_sweeps.BlockSearch(build(n, edges)._data.unit_capacities, 3, threads)
        assert search.settled == 0
        search.run(may_give_up=False)
    assert search.settled == n


@pytest.mark.parametrize(("kind", "k"), [("edge", 2), ("edge", 3), ("vertex", 2)])
def test_ctrl_c_ends_the_search(kind, k):
    graph = build(1000, ring(range(1000), 3))
    interrupted(lambda: blocks(graph, kind, k), after=5000)
    assert blocks(graph, kind, k).sizes.tolist() == [1000]
