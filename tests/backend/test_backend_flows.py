"""The backend's functions that read capacities, beside NetworkX's own."""

import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

FUNCTIONS = [nx.maximum_flow_value, nx.minimum_cut_value, nx.maximum_flow, nx.minimum_cut]
# None is a missing attribute. The floats are such that NetworkX adds them without rounding.
CAPACITIES = {
    "whole": [1, 1, 2, 3, 0, -1, None, math.inf],
    "real": [0.5, 0.25, 1.0, 1.5, 0.0, math.nan, None],
}


def graphs(kind, values, attribute="capacity"):
    """With loops, and with nodes of several types in no order."""
    draw = random.Random(0)
    for i in range(60):
        graph = kind()
        graph.add_nodes_from((v, "x") if v % 2 else v for v in draw.sample(range(50), 2 + i % 8))
        for _ in range(3 * len(graph)):
            value = draw.choice(values)
            attributes = {"other": 7} if value is None else {attribute: value}
            graph.add_edge(*draw.choices(list(graph), k=2), **attributes)
        yield graph


def outcome(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except nx.NetworkXException as error:
        return type(error), str(error)


def both(function, *arguments, **options):
    return [outcome(function, *arguments, **options, backend=b) for b in ("kscc", "networkx")]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("law", CAPACITIES)
def test_values_cuts_and_errors_are_networkxs(kind, law):
    for graph in graphs(kind, CAPACITIES[law]):
        s, *_, t = graph
        for function in (nx.maximum_flow_value, nx.minimum_cut_value, nx.minimum_cut):
            ours, theirs = both(function, graph, s, t)
            assert ours == theirs


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("law", CAPACITIES)
def test_a_flow_lists_every_edge_and_is_conserved(kind, law):
    for graph in graphs(kind, CAPACITIES[law]):
        s, *_, t = graph
        (value, amounts), theirs = both(nx.maximum_flow, graph, s, t)
        assert value == theirs[0]
        if value is nx.NetworkXUnbounded:
            continue
        assert [list(row) for row in amounts.values()] == [list(row) for row in theirs[1].values()]
        gain = dict.fromkeys(graph, 0) | {s: value, t: -value}
        for u, v in graph.to_directed().edges:
            assert amounts[u][v] == 0 or 0 < amounts[u][v] <= graph[u][v].get("capacity", math.inf)
            gain[u] -= amounts[u][v]
            gain[v] += amounts[u][v]
        assert list(gain.values()) == pytest.approx([0] * len(graph), abs=1e-9)


def path(*capacities):
    return nx.DiGraph((v, v + 1, {"capacity": c}) for v, c in enumerate(capacities))


@pytest.mark.parametrize("least", [2, 2.0, np.int32(2), np.float32(2)], ids=repr)
def test_integers_give_integers_and_floats_give_floats(least):
    value, amounts = nx.maximum_flow(path(least, math.inf, 3), 0, 3, backend="kscc")
    assert {repr(value), repr(amounts[1][2])} == {repr(np.array(least).item())}


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("kind", "s", "t"),
    [(nx.Graph, 7, 1), (nx.DiGraph, 0, [1]), (nx.Graph, 1, 1), (nx.MultiGraph, 0, 1)],
)
def test_a_bad_call_raises_networkxs_error(function, kind, s, t):
    ours, theirs = both(function, kind(path(1, 2)), s, t)
    assert ours == theirs
    assert ours[0] is nx.NetworkXError


def test_the_capacity_is_any_attribute_or_a_function_that_may_hide_an_edge():
    graph = nx.DiGraph([(0, 1, {"c": 2}), (1, 2, {"c": 3}), (0, 2, {"c": 4})])
    assert nx.maximum_flow_value(flowG=graph, _s=0, _t=2, capacity="c", backend="kscc") == 6

    def doubled(u, v, data):
        return None if (u, v) == (0, 2) else 2 * data["c"]

    assert nx.minimum_cut(graph, 0, 2, doubled, backend="kscc") == (4, ({0}, {1, 2}))


def test_a_capacity_that_is_changed_in_place_counts():
    graph = path(1, 5)
    assert nx.maximum_flow_value(graph, 0, 2, backend="kscc") == 1
    graph[0][1]["capacity"] = 3
    assert nx.maximum_flow_value(graph, 0, 2, backend="kscc") == 3


@pytest.mark.parametrize("least", [Fraction(1, 3), Decimal("0.1"), 2**62 + 1, 10**400 + 1])
def test_numbers_that_would_be_rounded_are_left_to_networkx(least):
    graph = path(*[2 * least] * 100, least)
    undirected = nx.Graph(graph)
    with pytest.raises(NotImplementedError):
        nx.maximum_flow_value(graph, 0, 101, backend="kscc")
    with nx.config.backend_priority(algos=["kscc"]):
        assert nx.maximum_flow_value(flowG=graph, _s=0, _t=101) == least
        assert nx.stoer_wagner(undirected, "capacity")[0] == least


def test_only_networkxs_own_flow_functions_are_passed_over():
    graph = path(1, 5)
    assert nx.minimum_cut_value(graph, 0, 2, "capacity", nx.flow.dinitz, backend="kscc") == 1
    for options in ({"flow_func": print}, {"flow_func": nx.flow.dinitz, "cutoff": 1}):
        with pytest.raises(NotImplementedError):
            nx.minimum_cut_value(graph, 0, 2, **options, backend="kscc")


@pytest.mark.parametrize("values", [[1, 2, 3, 0, None], [0.5, 1.25, None], [1] * 20 + [-1]])
def test_stoer_wagner_gives_a_minimum_cut_and_networkxs_where_there_is_one(values):
    for graph in graphs(nx.Graph, values, "weight"):
        ours, theirs = both(nx.stoer_wagner, graph)
        assert ours[0] == theirs[0]
        if ours[0] is nx.NetworkXError:
            assert ours == theirs
            continue
        others = list(graph)[1:]
        sides = (set(s) for r in range(len(others)) for s in itertools.combinations(others, r + 1))
        least = [side for side in sides if nx.cut_size(graph, side, weight="weight") == ours[0]]
        assert set(ours[1][0]) in least
        assert set(theirs[1][0]) in least
        assert ours[1][1] == [node for node in graph if node not in ours[1][0]]


def test_stoer_wagner_without_a_finite_cut():
    graph = nx.Graph(path(math.inf, math.inf))
    assert nx.stoer_wagner(graph, "capacity", backend="kscc") == (math.inf, ([1, 2], [0]))
