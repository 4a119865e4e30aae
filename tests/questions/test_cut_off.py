"""Who is cut off, failures that are alike, and weights on vertices, against explicit removal."""

import inspect
import itertools
import math
import pickle
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
import oracles
import pytest
import scipy.sparse as sp
from graphs import KINDS, build, clique, ring, two_way, variants

import kscc_numba as kscc

WEIGHTS = {
    "none": lambda rng, n: None,
    "ties and zeros": lambda rng, n: rng.integers(3, size=n),
    "billions": lambda rng, n: rng.integers(2 * 10**9, size=n),
    "huge": lambda rng, n: rng.integers(2**55, size=n),
    "real": lambda rng, n: rng.random(n) * (rng.random(n) < 0.8),
    "sixty orders": lambda rng, n: 10 ** rng.uniform(-30, 30, n),
}


def rank(graph, kind, **options):
    return getattr(kscc, f"{kind}_failures")(graph, **options)


def parts_without(n, edges, element):
    """The strong components that are left, and those of them from the element's own."""
    is_edge, everything = isinstance(element, tuple), (1 << n) - 1
    vertex = element[0] if is_edge else element
    (own,) = (mask for mask in oracles.strong_sets(n, edges) if mask >> vertex & 1)
    left = everything if is_edge else everything & ~(1 << vertex)
    after = oracles.strong_sets(n, [edge for edge in edges if edge != element], left)
    parts = [sorted(oracles.members(mask)) for mask in after]
    return parts, [part for part in parts if own >> part[0] & 1]


def chains(seed, count):
    """Graphs with many links in series: ears of several edges, some with a short way back."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        n, edges = 1, []
        for _ in range(rng.integers(1, 7)):
            length = int(rng.integers(5))
            path = [int(rng.integers(n)), *range(n, n + length), int(rng.integers(n))]
            edges += itertools.pairwise(path)
            edges += [(b, a) for a, b in itertools.pairwise(path) if rng.random() < 0.2]
            n += length
        name = rng.permutation(n).tolist()
        edges = sorted({(name[a], name[b]) for a, b in edges if a != b})
        yield build(n, edges), n, edges


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weighing", WEIGHTS)
def test_costs_and_who_is_cut_off(kind, weighing):
    rng = np.random.default_rng(0)
    for graph, n, edges in [*variants(2, 120, 2, range(16)), *chains(0, 60)]:
        weights = WEIGHTS[weighing](rng, n)
        table = rank(graph, kind, vertex_weight=weights)
        exact = [1] * n if weights is None else list(map(Fraction, weights.tolist()))
        assert {row.element for row in table} == {row.element for row in rank(graph, kind)}
        assert list(table) == sorted(table, key=lambda row: (-row.pairs_lost, row.element))

        def size(part, exact=exact):
            return sum(exact[vertex] for vertex in part)

        for number, row in enumerate(table):
            parts, own = parts_without(n, edges, row.element)
            lost = sum(size(a) * size(b) for a, b in itertools.combinations(own, 2))
            rounded = type(row.largest)
            assert row.n_components == len(parts)
            assert row.largest == rounded(max(map(size, parts)))
            assert row.pairs_lost == type(row.pairs_lost)(lost)
            own.sort(key=lambda part: (-rounded(size(part)), part))
            assert table.cut_off(number).tolist() == sorted(itertools.chain(*own[1:]))


@pytest.mark.parametrize("kind", KINDS)
def test_groups_are_the_rows_that_leave_the_same_components(kind):
    rng, repeats = np.random.default_rng(1), 0
    for graph, n, edges in [*variants(3, 300, 2, range(16)), *chains(1, 500)]:
        table = rank(graph, kind, vertex_weight=rng.integers(3, size=n) if n % 2 else None)
        left = [
            sorted(part for part in parts_without(n, edges, row.element)[0] if len(part) > 1)
            for row in table
        ]
        assert table.groups.tolist() == [left.index(parts) for parts in left]
        repeats += len(table) - len(set(table.groups))
    assert repeats > 500


@pytest.mark.parametrize("kind", KINDS)
def test_a_published_graph(shared, kind):
    graph = kscc.as_graph(sp.load_npz(shared / "graphs" / "rome99.npz"))
    table, seen = rank(graph, kind), {}
    for number in range(min(len(table), 150)):
        element = table[number].element
        left = graph.without(**{"edges" if kind == "edge" else "vertices": [element]})
        parts = kscc.strong_components(left)
        assert np.array_equal(table.cut_off(number), np.setdiff1d(left.names, parts[0]))
        key = tuple(part.tobytes() for part in parts[parts.sizes > 1])
        assert table.groups[number] == seen.setdefault(key, number)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("tail", [[0, 1, 2, 3], [-1, -2, -3, -4]], ids=["root outside", "inside"])
def test_an_answer_takes_no_more_memory_than_its_size(kind, tail):
    n = 50_000
    tail = [vertex % n for vertex in tail]
    core = ring([vertex for vertex in range(n) if vertex not in tail[:3]], 3)
    table = rank(build(n, core + two_way(list(itertools.pairwise(tail)))), kind)
    table.cut_off(0)
    tracemalloc.start()
    answers = [table.cut_off(row).tolist() for row in range(len(table))]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answers[0] == sorted(tail[:3])
    assert peak < n // 2


def test_whole_weights_give_integers_while_they_fit():
    graph = build(2, ring(range(2)))
    costs = [kscc.edge_failures(graph, vertex_weight=[w, w + 1])[0] for w in (2, 3 * 10**9, 2**60)]
    assert [tuple(map(type, row[3:])) for row in costs] == [(int, int), (int, int), (int, float)]
    assert costs[1].pairs_lost == 3 * 10**9 * (3 * 10**9 + 1)


@pytest.mark.parametrize(("weight", "words"), [(math.inf, "is infinite"), (1e200, "is 1e.200")])
def test_weights_without_a_product_are_refused(weight, words):
    with pytest.raises(ValueError, match=f"vertex 1 {words}"):
        kscc.vertex_failures(np.ones((2, 2)), vertex_weight=[1, weight])


def test_rows_and_names_and_pickles():
    edges = [*clique("abc"), ("c", "d"), ("d", (0, 1)), ((0, 1), "a")]
    graph = kscc.Graph.from_edges(*zip(*edges, strict=True))
    people = np.array([100 if name == "d" else 1 for name in graph.names])
    table, buffers = kscc.edge_failures(graph, vertex_weight=people), []
    people[:] = 0
    data = pickle.dumps(table, 5, buffer_callback=buffers.append)
    assert b"kscc_numba._" not in data
    for found in (table, pickle.loads(data, buffers=[bytes(b) for b in buffers])):
        assert found.groups.tolist() == [0, 0, 0]
        assert not found.groups.flags.writeable
        for row in (0, -1, np.int8(1), found[2]):
            assert set(found.cut_off(row)) == {"a", "b", "c", (0, 1)}
    with pytest.raises(IndexError, match="no row 3"):
        table.cut_off(3)
    with pytest.raises(TypeError, match="a row of the table or its number"):
        table.cut_off(("c", "d"))
    with pytest.raises(ValueError, match="no row of this table"):
        table.cut_off(kscc.vertex_failures(graph)[0])


def test_a_table_from_an_older_pickle_says_why_it_cannot_answer():
    stored = pickle.loads((Path(__file__).parents[1] / "data/every-class-0.3.pickle").read_bytes())
    table = pickle.loads(pickle.dumps(stored["plain", "simple"]["edge_failures"]))
    for ask in (lambda: table.cut_off(0), lambda: table.groups):
        with pytest.raises(ValueError, match=r"before version 0\.4.*run edge_failures"):
            ask()
    assert inspect.getmembers(table)


@pytest.mark.parametrize(("array", "row"), [(0, 0), (0, 1), (1, 2), (2, 2), (2, 4)])
def test_damaged_trees_are_refused(array, row):
    make, arguments = kscc.edge_failures(build(5, ring(range(5)))).__reduce__()
    arguments[-1][array][row, 2] = 9
    with pytest.raises(ValueError, match="damaged"):
        make(*arguments).cut_off(0)
