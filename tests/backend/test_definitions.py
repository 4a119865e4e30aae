"""The backend answers by the definitions, also where a release of NetworkX does not."""

import itertools
import random

import networkx as nx
import oracles
import path_oracles
import pytest

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

KINDS = {"edge": "edge", "node": "vertex"}


def graphs():
    """Yield graphs with loops and weights, which must not count, and their directed edges."""
    draw = random.Random(0)
    for n, density, is_directed in itertools.product(range(1, 7), (0.3, 0.5, 0.8), (True, False)):
        for _ in range(3):
            graph = nx.gnp_random_graph(n, density, draw, is_directed)
            edges = list(graph.to_directed().edges)
            graph.add_edges_from((v, v) for v in range(n) if draw.random() < 0.3)
            for *_, attributes in graph.edges(data=True):
                attributes.update(weight=draw.randrange(4), capacity=draw.randrange(4))
            yield graph, edges


def ask(name, *arguments, **options):
    return getattr(nx.connectivity, name)(*arguments, **options, backend="kscc")


def test_an_edge_back_does_not_keep_two_nodes_from_being_parted():
    assert ask("minimum_node_cut", nx.cycle_graph(3, nx.DiGraph), 0, 2) == {1}


@pytest.mark.parametrize("word", KINDS)
def test_the_connectivity_of_a_graph(word):
    for graph, edges in graphs():
        expected = oracles.connectivity(len(graph), edges, KINDS[word])
        assert ask(f"{word}_connectivity", graph) == expected


@pytest.mark.parametrize("k", [1, 2, 3])
def test_subgraphs_and_components(k):
    for graph, edges in graphs():
        n = len(graph)
        subgraphs, blocks = (
            ask(f"k_edge_{name}", graph, k) for name in ("subgraphs", "components")
        )
        assert oracles.in_order(subgraphs) == oracles.components(n, edges, "edge", k)
        assert oracles.in_order(blocks) == path_oracles.edge_blocks(n, edges, k)
        if not graph.is_directed():
            expected = oracles.connectivity(n, edges, "edge") >= k
            assert ask("is_k_edge_connected", graph, k) == expected


@pytest.mark.parametrize("word", KINDS)
def test_counts_and_cuts_between_two_nodes(word):
    for graph, edges in graphs():
        for s, t in itertools.permutations(range(min(len(graph), 3)), 2):
            count = path_oracles.count_paths(edges, s, t, KINDS[word])
            assert ask(f"{word}_connectivity", graph, s, t) == count
            assert ask(f"local_{word}_connectivity", graph, s, t, cutoff=2) == min(count, 2)
            cut = ask(f"minimum_{word}_cut", graph, s, t)
            assert cut == ask(f"minimum_st_{word}_cut", graph, s, t)
            if word == "node" and (s, t) in edges:
                assert cut == set()
            else:
                left = nx.restricted_view(graph, *(([], cut) if word == "edge" else (cut, [])))
                assert (type(cut), len(cut), nx.has_path(left, s, t)) == (set, count, False)
