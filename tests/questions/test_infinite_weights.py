"""Edges that cannot be cut, in every function that takes capacities, against brute force."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import weight_oracles as oracle
from graphs import as_lists
from weighted_graphs import build, small

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("error")

BEYOND = Fraction(10**500)  # infinity to the oracle: above every sum and every k below
LAWS = ("small", "tenths", "wide", "long")


def cases(law):
    """Each a `Graph` with some infinite weights, its n, and its edges for the oracle."""
    rng = np.random.default_rng(len(law))
    for i, (_, n, edges) in enumerate(small("small" if law == "long" else law, 30, range(2, 7))):
        offset, share = (2**53 if law == "long" else 0), (0.2, 0.5, 0.9)[i % 3]
        edges = [(a, b, math.inf if rng.random() < share else w + offset) for a, b, w in edges[:40]]
        graph = build(n, edges, parallel_edges=True)
        graph = graph if i % 2 else kscc.as_graph(graph, repeats="sum")
        yield graph, n, [(a, b, BEYOND if w == math.inf else w) for a, b, w in edges]


def around(value, law):
    """Values of k that a cut reaches and that it misses, and one beyond all floats."""
    if not 0 < value < BEYOND:
        return [1, 10**400]
    if law in ("small", "long"):
        return [int(value), int(value) + 1, 10**400]
    return [float(value) * (1 - 1e-8), float(value) * (1 + 1e-8), 10**400]


def is_number(found, exact, law):
    if exact >= BEYOND:
        return found == math.inf
    if law in ("small", "long"):
        return type(found) is int and found == exact
    return math.isclose(found, exact, rel_tol=1e-12)


@pytest.fixture(autouse=True)
def exact_bar(monkeypatch):
    """No k here is within the tolerance of a real cut, so the oracle needs none."""
    monkeypatch.setattr(oracle, "SLACK", 1)


@pytest.mark.parametrize("law", LAWS)
def test_components_and_blocks(law):
    for graph, n, edges in cases(law):
        splits = oracle.splits(n, edges)
        for k in {k for _, value in splits for k in around(value, law)}:
            assert as_lists(kscc.edge_components(graph, k)) == oracle.components(
                n, edges, k, splits
            )
            assert as_lists(kscc.edge_blocks(graph, k)) == oracle.blocks(n, edges, k)


@pytest.mark.parametrize("law", LAWS[:3])
def test_dendrograms(law):
    for graph, n, edges in cases(law):
        tree, splits = (
            pickle.loads(pickle.dumps(kscc.edge_dendrogram(graph))),
            oracle.splits(n, edges),
        )
        for k in {k for _, value in splits for k in around(value, law)}:
            assert as_lists(tree.at(k)) == oracle.components(n, edges, k, splits)
        unbreakable = oracle.components(n, edges, BEYOND, splits)
        assert as_lists(tree.at(math.inf)) == unbreakable
        assert tree.levels.tolist().count(math.inf) == (len(unbreakable) < n)
        inside = sorted(v for part in unbreakable if len(part) > 1 for v in part)
        assert np.flatnonzero(tree.joins == math.inf).tolist() == inside


@pytest.mark.parametrize("law", LAWS)
def test_cuts_connectivities_and_tests(law):
    for graph, n, edges in cases(law):
        cuts = oracle.cuts(edges, (1 << n) - 1)
        for pair in ({}, {"source": 0, "target": n - 1}, {"source": 1, "target": 0}):
            least = oracle.between(cuts, *pair.values()) if pair else min(cuts.values())
            assert is_number(kscc.edge_connectivity(graph, **pair), least, law)
            if (cut := kscc.edge_cut(graph, **pair)) is None:
                assert least >= BEYOND
            else:
                assert is_number(cut.value, least, law)
                assert is_number(
                    cut.value, cuts[sum(1 << v for v in cut.source_side.tolist())], law
                )
                assert cut.value < math.inf
            for k in around(least, law):
                assert kscc.is_k_edge_connected(graph, k, **pair) == (least >= k)
                cut = kscc.edge_cut(graph, k, **pair)
                assert cut is None if least >= k else cut.value < k


@pytest.mark.parametrize("law", LAWS)
def test_flows(law):
    for graph, n, edges in cases(law):
        least = oracle.between(oracle.cuts(edges, (1 << n) - 1), 0, 1)
        if least >= BEYOND:
            with pytest.raises(ValueError, match=r"unlimited|infinite"):
                kscc.maximum_flow(graph, 0, 1)
        else:
            flow = kscc.maximum_flow(graph, 0, 1)
            assert is_number(flow.value, least, law)
            assert is_number(sum(flow.amounts[graph.to_edges()[:, 0] == 0].tolist()), least, law)
