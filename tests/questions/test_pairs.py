"""Disjoint paths, connectivity and cuts between two vertices."""

import gc
import pickle
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import path_oracles
import pytest
from graphs import KINDS, build, clique, flipped, ring, two_way, variants
from interrupts import interrupted

import kscc_numba as kscc
from kscc_numba._methods.cuts import between
from kscc_numba._questions.call import Call
from kscc_numba._runtime.meter import Meter


def ask(kind, question, graph, source, target, **options):
    return getattr(kscc, f"{kind}_{question}")(graph, source=source, target=target, **options)


def check_paths(paths, edges, source, target, kind):
    paths = [path.tolist() for path in paths]
    assert all((path[0], path[-1]) == (source, target) for path in paths)
    assert all(len(set(path)) == len(path) for path in paths)
    assert paths == sorted(paths, key=len)
    taken = Counter(step for path in paths for step in pairwise(path))
    assert taken <= Counter(edges if kind == "edge" else set(edges))
    inner = [vertex for path in paths for vertex in path[1:-1]]
    assert kind == "edge" or len(set(inner)) == len(inner)


def check_cut(cut, n, edges, source, target, kind):
    before, after = cut.source_side.tolist(), cut.sink_side.tolist()
    assert source in before
    assert target in after
    assert (before, after) == (sorted(before), sorted(after))
    crossing = sorted([a, b] for a, b in edges if a in before and b in after)
    separator = cut.elements.tolist() if kind == "vertex" else []
    assert crossing == (cut.elements.tolist() if kind == "edge" else [])
    assert sorted(before + separator + after) == list(range(n))


@pytest.fixture
def meter(monkeypatch):
    """Counts the work of all queries."""
    shared = Meter()
    monkeypatch.setattr(Call, "meter", lambda call: shared)
    return shared


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("density", [2, 6])
def test_paths_and_cuts_are_as_many_as_brute_force_finds(kind, density):
    rng = np.random.default_rng(density)
    for graph, n, edges in variants(0, 120, density, range(2, 36)):
        for _ in range(4):  # on one `Graph`, so each query gets the last one's workspace
            pair, k = rng.permutation(n)[:2].tolist(), int(rng.integers(1, 5))
            count = path_oracles.count_paths(edges, *pair, kind)
            assert ask(kind, "connectivity", graph, *pair) == count
            for limit, expected in ((None, count), (k, min(k, count))):
                paths = ask(kind, "disjoint_paths", graph, *pair, k=limit)
                assert len(paths) == expected
                check_paths(paths, edges, *pair, kind)
                cut = ask(kind, "cut", graph, *pair, k=limit)
                if expected == limit or (kind == "vertex" and tuple(pair) in edges):
                    assert cut is None
                else:
                    assert len(cut.elements) == count
                    check_cut(cut, n, edges, *pair, kind)


@pytest.mark.parametrize("kind", KINDS)
def test_a_shortest_path_is_taken_back_where_it_blocks_two(kind):
    detours = [(1, 5), (5, 6), (6, 7), (7, 8), (8, 4), (0, 9), (9, 10), (10, 11), (11, 12), (12, 3)]
    edges = [*pairwise(range(5)), *detours]
    for listed, pair in ((edges, (0, 4)), (flipped(edges), (4, 0))):
        paths = ask(kind, "disjoint_paths", build(13, listed), *pair)
        assert len(paths) == 2
        check_paths(paths, listed, *pair, kind)


def test_a_cycle_among_the_used_edges_is_left_out():
    # The second path takes 2 -> 1 beside the first one's 1 -> 2, and both edges stay in use.
    edges = [(0, 1), (1, 2), (2, 9), (2, 1), *pairwise([0, 3, 4, 2]), *pairwise([1, 5, 6, 9])]
    for listed, pair in ((edges, (0, 9)), (flipped(edges), (9, 0))):
        paths = kscc.edge_disjoint_paths(build(10, listed), *pair)
        assert len(paths) == 2
        check_paths(paths, listed, *pair, "edge")


def test_names_go_in_and_come_out():
    graph = kscc.Graph.from_edges([("a", 1), "b", "b"], ["b", "c", "c"], parallel_edges=True)
    assert [p.tolist() for p in kscc.edge_disjoint_paths(graph, ("a", 1), "c")] == [
        [("a", 1), "b", "c"]
    ]
    assert kscc.vertex_cut(graph, source=("a", 1), target="c").elements.tolist() == ["b"]
    cut = pickle.loads(pickle.dumps(kscc.edge_cut(graph, source="b", target="c")))
    assert cut.elements.tolist() == [["b", "c"], ["b", "c"]]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("question", ["connectivity", "cut", "disjoint_paths"])
@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        (0, 3, "3 is not a vertex"),
        (-1, 2, "-1 is not a vertex"),
        (1, 1, "must differ, but both are 1"),
        (0, None, "target is missing"),
        (None, 0, "source is missing"),
    ],
)
def test_a_bad_pair_raises_with_the_cause(kind, question, source, target, message):
    with pytest.raises(ValueError, match=message):
        ask(kind, question, np.ones((3, 3)), source, target)


def test_k_is_checked_and_may_be_huge():
    with pytest.raises(ValueError, match="k must be at least 1"):
        kscc.edge_disjoint_paths(np.ones((3, 3)), 0, 1, 0)
    assert len(kscc.edge_disjoint_paths(np.ones((3, 3)), 0, 1, 10**30)) == 2
    assert len(kscc.edge_cut(np.ones((3, 3)), 10**30, source=0, target=1).elements) == 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_cut_costs_only_its_smaller_side(kind, meter):
    edges = [*ring(range(20_000), 3), *clique(range(20_000, 20_005)), (0, 20_000)]
    for listed, pair in ((edges, (19_990, 20_003)), (flipped(edges), (20_003, 19_990))):
        graph = build(20_005, listed)
        ask(kind, "connectivity", graph, *pair)  # builds the network
        meter.work = 0
        assert len(ask(kind, "cut", graph, *pair).elements) == 1
        assert meter.work < 1000


@pytest.mark.parametrize("kind", KINDS)
def test_many_paths_between_two_hubs_take_linear_work(kind, meter):
    edges = two_way([(hub, v) for hub in (0, 1) for v in range(2, 3002)])
    assert len(ask(kind, "disjoint_paths", build(3002, edges), 0, 1)) == 3000
    assert meter.work < 12 * len(edges)


def test_a_graph_keeps_its_workspace_and_takes_it_along(monkeypatch):
    graph, made, new_router = build(9, ring(range(9), 2)), [], between.new_router
    monkeypatch.setattr(between, "new_router", lambda *a: made.append(new_router(*a)) or made[-1])
    assert [kscc.edge_connectivity(graph, source=0, target=v) for v in (3, 4, 5)] == [2, 2, 2]
    (reference,) = map(weakref.ref, made)
    del graph, made[:]
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("kind", KINDS)
def test_queries_from_several_threads_at_once(kind):
    rng = np.random.default_rng(0)
    graph = build(3000, rng.integers(3000, size=(30_000, 2)))
    pairs = rng.permutation(3000)[:400].reshape(-1, 2).tolist()
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda pair: ask(kind, "connectivity", graph, *pair), pairs))
    assert found == [ask(kind, "connectivity", graph, *pair) for pair in pairs]


@pytest.mark.parametrize("kind", KINDS)
def test_ctrl_c_ends_a_query_and_leaves_the_graph_usable(kind):
    edges = ring(range(40), 3)
    graph = build(40, edges)
    for work in (0, 50, 100):
        interrupted(lambda: ask(kind, "disjoint_paths", graph, 0, 39), after=work)
        check_cut(ask(kind, "cut", graph, 1, 30), 40, edges, 1, 30, kind)
        assert ask(kind, "connectivity", graph, 0, 39) == 3
