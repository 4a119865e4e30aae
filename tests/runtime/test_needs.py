"""Each estimate of memory, against what is allocated."""

import tracemalloc

import numpy as np
import pytest

import kscc_numba as kscc
from kscc_numba._methods.pieces import workspace
from kscc_numba._questions import blocks
from kscc_numba._runtime import arena, needs
from kscc_numba._runtime.checks import TooLargeError

N = 20_000
FIRST = np.arange(N // 5)
SLACK = 1 << 18  # bytes that do not grow with the graph
# A question for each `Need`. A call may reach several, and then their sum counts.
QUESTIONS = {
    "WEIGHTED_SEARCH": lambda g: kscc.edge_components(g, 3, workers=1),
    "RECURSION": lambda g: kscc.threshold_dendrogram(g, workers=1),
    "BLOCK_CANDIDATES": lambda g: kscc.edge_blocks(g, 10**9, workers=1),
    "BLOCK_SWEEP": lambda g: kscc.edge_blocks(g, 3, workers=1),
    "PAIR_FLOW": lambda g: kscc.edge_connectivity(g, source=0, target=5),
    "PSEUDOFLOW": lambda g: kscc.edge_connectivity(g, sources=FIRST, targets=FIRST + N // 2),
    "ROOTED_SWEEP": lambda g: kscc.edge_connectivities(g, source=0),
    "BLOCK_TREE": lambda g: kscc.block_dendrogram(g, workers=1),
    "LOWEST_CUT": lambda g: kscc.edge_connectivity(g),
    "TREES_ONE_WAY": lambda g: kscc.vertex_failures(undirected(g), workers=1),
    "TREES_BOTH_WAYS": lambda g: kscc.edge_failures(g, workers=1),
    "CONDENSATION": lambda g: kscc.condensation(g, kscc.edge_components(g, 10**9, weight=False)),
}


def undirected(graph):
    return kscc.as_graph(graph, directed=False, weight=False)


def weighted(degree):
    """A ring and random edges, so that all but the last vertex are one strong component."""
    rng, ring = np.random.default_rng(degree), np.arange(N)
    tails, heads = np.tile(ring, degree), rng.integers(N, size=N * degree)
    heads[:N], heads[-1] = np.roll(ring, 1), N
    return kscc.Graph.from_edges(tails, heads, weights=rng.integers(1, 9, len(tails)))


def measure(question, need, monkeypatch):
    """Return the bytes that are announced from the need's check on, and the most then allocated."""
    announced, start, check = [], [], needs.Need.check

    def note(resident, what, reserved):
        announced.append(reserved)

    def begin(self, *size):
        if self is need and not start:
            announced.clear()
            tracemalloc.reset_peak()
            start.append(tracemalloc.get_traced_memory()[0])
        check(self, *size)

    monkeypatch.setattr(arena, "_MAPPED", np.inf)  # tracemalloc sees no mappings
    monkeypatch.setattr(workspace, "_kept", type(workspace._kept)(maxlen=0))
    monkeypatch.setattr(needs.Need, "check", begin)
    for module in (needs, workspace):
        monkeypatch.setattr(module, "check_memory", note)
    tracemalloc.start()
    try:
        question()
        return sum(announced), tracemalloc.get_traced_memory()[1] - start[0]
    finally:
        tracemalloc.stop()


def test_each_estimate_has_a_question():
    assert {name for name, v in vars(needs).items() if isinstance(v, needs.Need)} == set(QUESTIONS)


@pytest.mark.parametrize("degree", [3, 30])
@pytest.mark.parametrize("name", QUESTIONS)
def test_an_estimate_is_enough_and_less_than_double(name, degree, monkeypatch):
    QUESTIONS[name](weighted(degree))  # compiles
    graph, need = weighted(degree), getattr(needs, name)
    announced, taken = measure(lambda: QUESTIONS[name](graph), need, monkeypatch)
    assert taken - SLACK <= announced <= 2 * taken
    assert need.resident.of(N, graph.n_edges) <= taken + 12 * graph.n_edges + 4 * N


@pytest.mark.parametrize("kind", ["edge", "vertex"])
@pytest.mark.parametrize("degree", [3, 30])
def test_a_workspace_announces_what_it_takes(kind, degree, monkeypatch):
    find = getattr(kscc, f"{kind}_components")
    graph = kscc.as_graph(weighted(degree), weight=False)
    find(graph, 3, workers=1)  # compiles
    announced = []
    monkeypatch.setattr(arena, "_MAPPED", np.inf)
    monkeypatch.setattr(workspace, "_kept", type(workspace._kept)(maxlen=0))
    monkeypatch.setattr(workspace, "check_memory", lambda *asked: announced.append(asked[2]))
    tracemalloc.start()
    find(graph, 3, workers=1)
    taken = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert taken - SLACK <= announced[0] <= 2 * taken


def test_memory_that_runs_out_all_the_same_gives_a_clear_error(monkeypatch):
    monkeypatch.setattr(blocks, "as_reported", lambda *_: np.empty(2**60, np.uint8))
    with pytest.raises(TooLargeError, match=r"needs more memory .*Unable to allocate"):
        kscc.edge_blocks(np.ones((3, 3)), weight=True)
