"""Cuts, paths and flows between sets of vertices, against brute force over all subsets."""

import itertools
import math
import pickle
import tracemalloc
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from graphs import build as unweighted
from graphs import ring, two_way
from interrupts import interrupted
from scipy.sparse.csgraph import connected_components, maximum_flow
from weighted_graphs import LAWS, build, grid

import kscc_numba as kscc
from kscc_numba._questions.call import Call
from kscc_numba._runtime.meter import Meter

ENDLESS = {"endless": lambda rng, m: rng.choice([0, 1, 2, 3, math.inf], m)}
ENDLESS["endless tenths"] = lambda rng, m: rng.choice([0.1, 0.2, 0.3, math.inf], m)
ALL_LAWS = LAWS | ENDLESS | {"ties": lambda rng, m: rng.integers(1, 3, m)}


def exact(weight):
    return weight if weight == math.inf else Fraction(weight)


def close(first, second, share=2e-9):
    return first == second or abs(first - second) <= share * min(first, second)


def questions(law, count):
    """Each a `Graph`, its n, its edges, and the two sets. Some have parallel edges."""
    rng = np.random.default_rng(len(law))
    for i in range(count):
        n = int(rng.integers(2, 9))
        pairs = [(a, b) for a, b in rng.integers(n, size=(3 * n, 2)).tolist() if a != b]
        pairs = sorted(pairs if i % 3 == 0 else set(pairs))
        weights = ALL_LAWS[law](rng, len(pairs)).tolist()
        graph = build(
            n, [(*e, w) for e, w in zip(pairs, weights, strict=True)], parallel_edges=True
        )
        graph = graph if i % 3 == 0 else kscc.as_graph(graph.to_scipy(), weight=True)
        edges = [
            (*e, w) for e, w in zip(graph.to_edges().tolist(), graph.weights.tolist(), strict=True)
        ]
        order, (a, b) = rng.permutation(n).tolist(), rng.integers(1, max(n // 3, 1) + 1, 2)
        yield graph, n, edges, order[:a], order[a : a + b]


def all_cuts(n, edges, sources, targets):
    """Map each source side to its weight."""
    free = sorted(set(range(n)) - {*sources, *targets})
    parts = itertools.chain(*(itertools.combinations(free, size) for size in range(n)))
    sides = [frozenset([*sources, *part]) for part in parts]
    return {s: sum(exact(w) for a, b, w in edges if a in s and b not in s) for s in sides}


def crossing(edges, side):
    return [[a, b] for a, b, w in edges if a in side and b not in side and w]


def check_flow(flow, n, edges, sources, targets):
    net, slack = [Fraction(0)] * n, 0 if isinstance(flow.value, int) else 1e-9 * flow.value
    for (a, b, weight), amount in zip(edges, flow.amounts.tolist(), strict=True):
        assert 0 <= amount <= weight
        assert not amount or (b not in sources and a not in targets)
        net[a], net[b] = net[a] + Fraction(amount), net[b] - Fraction(amount)
    assert abs(sum(net[v] for v in sources) - Fraction(flow.value)) <= slack
    assert all(abs(net[v]) <= slack for v in range(n) if v not in (*sources, *targets))
    matrix, total = flow.to_scipy(), Counter()
    assert connected_components(matrix, connection="strong")[0] == n
    paths = flow.paths()
    for path, amount in paths:
        assert (path[0] in sources, path[-1] in targets, amount > 0) == (True,) * 3
        total.update(dict.fromkeys(itertools.pairwise(path.tolist()), amount))
    assert [amount for _, amount in paths] == sorted((a for _, a in paths), reverse=True)
    assert all(abs(total[a, b] - matrix[a, b].item()) <= slack for a, b, _ in edges)


@pytest.mark.parametrize("law", ALL_LAWS)
def test_edge_cuts_and_flows_are_those_of_brute_force(law, any_engine):
    for graph, n, edges, sources, targets in questions(law, 50):
        ends, cuts = {"sources": sources, "targets": targets}, all_cuts(n, edges, sources, targets)
        least, cut = min(cuts.values()), kscc.edge_cut(graph, **ends)
        assert close(kscc.edge_connectivity(graph, **ends), least, 1e-12)
        if least == math.inf:
            assert cut is None
            assert kscc.is_k_edge_connected(graph, 1e300, **ends)
            with pytest.raises(ValueError, match="unlimited"):
                kscc.maximum_flow(graph, **ends)
            continue
        assert close(cuts[frozenset(cut.source_side.tolist())], least, 1e-12)
        assert not least or kscc.is_k_edge_connected(graph, least, **ends)
        assert not kscc.is_k_edge_connected(graph, least * Fraction(101, 100) or 1e-40, **ends)
        flow = kscc.maximum_flow(graph, **ends)
        assert close(flow.value, least, 1e-12)
        check_flow(flow, n, edges, sources, targets)
        share = 0 if isinstance(flow.value, int) else 2e-9
        best = [side for side, weight in cuts.items() if close(weight, least, share)]
        listed = sorted(found.tolist() for found in flow.minimum_cuts())
        first, last = (
            frozenset(flow.cut(to).source_side.tolist()) for to in ("sources", "targets")
        )
        expected = sorted(map(list, {tuple(map(tuple, crossing(edges, side))) for side in best}))
        expected = [list(map(list, found)) for found in expected]
        if law in ("wide", "two scales"):  # cuts may differ by edges below the tolerance
            assert {first, last} <= set(best)
            assert listed
            assert all(found in expected for found in listed)
            continue
        assert (first, last) == (frozenset.intersection(*best), frozenset.union(*best))
        assert listed == expected
        critical = [[a, b] for a, b, w in edges if w and any([a, b] in c for c in expected)]
        assert flow.critical_edges.tolist() == critical


def reaches(edges, sources, targets, removed):
    seen = set(sources)
    while new := {b for a, b, _ in edges if a in seen} - seen - set(removed):
        seen |= new
    return bool(seen & set(targets))


@pytest.mark.parametrize("law", [None, *ALL_LAWS])
@pytest.mark.parametrize("skip_direct", [False, True])
def test_vertex_cuts_are_those_of_brute_force(law, skip_direct, any_engine):
    rng = np.random.default_rng(0)
    for graph, n, edges, sources, targets in questions("ties", 40):
        weights = ALL_LAWS[law](rng, n).tolist() if law else [1] * n
        options = {"sources": sources, "targets": targets, "skip_direct": skip_direct}
        options |= {"vertex_weight": weights} if law else {}
        direct = {(a, b) for a, b, _ in edges if a in sources and b in targets}
        others = [edge for edge in edges if edge[:2] not in direct]
        inner = [side - set(sources) for side in all_cuts(n, [], sources, targets)]
        parting = [part for part in inner if not reaches(others, sources, targets, part)]
        least = min(sum(exact(weights[v]) for v in part) for part in parting)
        if direct and not skip_direct:
            least += math.inf if law else len(direct)
        assert close(kscc.vertex_connectivity(graph, **options), least, 1e-12)
        assert kscc.is_k_vertex_connected(graph, 2, **options) == (least >= 2)
        cut = kscc.vertex_cut(graph, **options)
        assert (cut is None) == (least == math.inf or bool(direct and not skip_direct))
        if cut:
            parts = cut.source_side.tolist(), cut.elements.tolist(), cut.sink_side.tolist()
            assert sorted(itertools.chain(*parts)) == list(range(n))
            assert set(sources) <= set(parts[0])
            assert set(targets) <= set(parts[2])
            assert not reaches(others, parts[0], parts[2], parts[1])
            assert close(sum(exact(weights[v]) for v in parts[1]), least, 1e-12)
            assert close(cut.value, least, 1e-12)
        for k in () if law else (None, 1, 2):
            paths = [path.tolist() for path in kscc.vertex_disjoint_paths(graph, k=k, **options)]
            assert len(set(map(tuple, paths))) == len(paths) == min(least, k or least)
            passed = [vertex for path in paths for vertex in path[1:-1]]
            assert len(set(passed) - {*sources, *targets}) == len(passed)
            allowed = {edge[:2] for edge in (others if skip_direct else edges)}
            assert all(step in allowed for path in paths for step in itertools.pairwise(path))
            assert all(path[0] in sources and path[-1] in targets for path in paths)


@pytest.mark.parametrize("copies", [1, 4])
def test_edge_disjoint_paths_are_as_many_as_the_cut(copies, any_engine):
    for _, n, edges, sources, targets in questions("ties", 40):
        pairs, ends = (
            [edge[:2] for edge in edges] * copies,
            {"sources": sources, "targets": targets},
        )
        graph = unweighted(n, pairs, parallel_edges=True)
        least = min(all_cuts(n, [(*e, 1) for e in pairs], sources, targets).values())
        assert kscc.maximum_flow(graph, **ends, weight=False).value == least
        for k in (None, 2):
            paths = [path.tolist() for path in kscc.edge_disjoint_paths(graph, k=k, **ends)]
            assert len(paths) == min(least, k or least)
            assert Counter(itertools.chain(*map(itertools.pairwise, paths))) <= Counter(pairs)
            assert all(path[0] in sources and path[-1] in targets for path in paths)


def test_vertex_weights_stay_exact_where_their_edges_would_overflow():
    weights = [0, *(2**59 + i for i in range(6)), 0]
    full = np.ones((8, 8))
    options = {"source": 0, "target": 7, "vertex_weight": weights, "skip_direct": True}
    assert kscc.vertex_connectivity(full, **options) == sum(weights)


@pytest.mark.parametrize("scale", [1, 0.1])
def test_a_wide_flow_across_a_grid_agrees_with_scipy_in_little_work(scale, monkeypatch):
    side, meter = 120, Meter()
    matrix, first = grid(np.random.default_rng(0), side, 99), np.arange(side)
    last, n = first + side * (side - 1), side * side
    joined = sp.lil_array((n + 2, n + 2), dtype=np.int32)
    joined[:n, :n], joined[n, first], joined[last, n + 1] = matrix, 1000, 1000
    monkeypatch.setattr(Call, "meter", lambda call: meter)
    flow = kscc.maximum_flow(matrix * scale, sources=first, targets=last)
    assert flow.value == pytest.approx(maximum_flow(joined.tocsr(), n, n + 1).flow_value * scale)
    assert meter.work < 30 * matrix.nnz
    amounts = flow.to_scipy()
    assert np.allclose((amounts.sum(0) - amounts.sum(1))[side:-side], 0)
    assert sum(amount for _, amount in flow.paths()) == pytest.approx(flow.value)
    for cut in (flow.cut(), flow.cut("targets")):
        assert scale * matrix[cut.source_side][:, cut.sink_side].sum() == pytest.approx(flow.value)


def test_the_first_of_exponentially_many_cuts_come_at_once():
    edges = [(a, b, 1) for v in range(2, 202) for a, b in ((0, v), (v, 1))]
    cuts = list(itertools.islice(kscc.maximum_flow(build(202, edges), 0, 1).minimum_cuts(), 50))
    assert len({cut.tobytes() for cut in cuts}) == 50
    assert {len(cut) for cut in cuts} == {200}


@pytest.fixture
def roads():
    ends = ["a", ("b", 1), ("b", 1), "c", "e"], [("b", 1), "c", "d", "d", "c"]
    return kscc.Graph.from_edges(*ends, weights=[4, 2, 1, 2, 7])


def test_names_go_in_and_come_out(roads):
    flow = kscc.maximum_flow(roads, sources={"a", "e"}, target="d")
    assert flow.cut().elements.tolist() == [[("b", 1), "d"], ["c", "d"]]
    assert flow.to_frame().columns.tolist() == ["source", "target", "amount"]
    assert flow.to_frame().query("target == 'd'")["amount"].sum() == flow.value == 3
    assert kscc.edge_connectivity(roads, source=("b", 1), targets=iter("cdd")) == 3
    people = {"a": 0, ("b", 1): 2.5, "c": 9, "d": 0, "e": 0}
    cut = kscc.vertex_cut(roads, sources=("a",), target="d", vertex_weight=people)
    assert (cut.elements.tolist(), cut.value) == ([("b", 1)], 2.5)


def test_a_flow_pickles_and_keeps_nothing_of_the_input():
    matrix = grid(np.random.default_rng(0), 6)
    flow = kscc.maximum_flow(matrix, 0, 35)
    again = pickle.loads(pickle.dumps(flow))
    matrix.data[:], matrix.indices[:] = 0, 0
    assert (again, hash(again), repr(again)) == (flow, hash(flow), repr(flow))
    assert (again.cut(), again.critical_edges.tolist()) == (
        flow.cut(),
        flow.critical_edges.tolist(),
    )
    assert not flow.amounts.flags.writeable


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sources": ["a", "x"], "target": "d"}, "'x' is not a vertex"),
        ({"sources": [], "target": "d"}, "sources is empty"),
        ({"sources": ["a", "c"], "targets": ["d", "c"]}, "overlap, but 'c' is in both"),
        ({"source": ["a", "e"], "target": "d"}, "give several as sources="),
        ({"source": "a", "targets": "cd"}, "give 'cd' as target="),
        ({"source": "a", "sources": ["a"], "target": "d"}, "not both"),
        ({"sources": ["a"]}, "target is missing"),
        ({"vertex_weight": [1] * 5}, "give sources= and targets="),
        ({"skip_direct": True}, "give sources= and targets="),
        ({"source": "a", "target": "d", "vertex_weight": [1, 1, -1, 1, 1]}, "is negative"),
        ({"source": "a", "target": "d", "vertex_weight": {"a": 1}}, "no weight for vertex"),
    ],
)
def test_bad_ends_name_the_cause_and_the_way_on(roads, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        kscc.vertex_cut(roads, **options)


def test_a_flow_that_cannot_be_given_says_why(roads):
    with pytest.raises(ValueError, match="weight=False"):
        kscc.maximum_flow(kscc.as_graph(roads, weight=False), "a", "d")
    with pytest.raises(ValueError, match="too large for a float"):
        kscc.maximum_flow(np.full((4, 4), 1e308), 0, 1)
    with pytest.raises(ValueError, match="nearest must be"):
        kscc.maximum_flow(roads, "a", "d").cut("sinks")


@pytest.mark.parametrize("ask", [kscc.edge_connectivity, kscc.vertex_connectivity])
def test_a_small_query_on_a_graph_copies_nothing(ask):
    graph = unweighted(50_000, two_way([(v, v + s) for v in range(49_997) for s in (1, 2, 3)]))
    assert ask(graph, sources=[0, 1], targets=[8, 9]) > 0
    tracemalloc.start()
    assert ask(graph, sources=[49_990, 49_991], targets=[49_998, 49_999]) > 0
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000


def test_ctrl_c_ends_a_flow_and_leaves_the_graph_usable(any_engine):
    graph = build(300, [(a, b, 1 + (a * b) % 7) for a, b in two_way(ring(range(300), 3))])
    expected = kscc.maximum_flow(graph, 0, 150)
    for work in (0, 2000, 4000):
        interrupted(lambda: kscc.maximum_flow(graph, 0, 150), after=work)
        assert kscc.maximum_flow(graph, 0, 150) == expected
