"""Pickles of every release open whole."""

import copy
import io
import pickle
from pathlib import Path

import networkx as nx
import pytest
import stored
from graphs import as_lists, clique, edges_of

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("ignore:the weights of repeated edges were added up")

DATA = Path(__file__).parents[1] / "data"
CASES = [(naming, options) for naming in stored.NAMINGS for options in stored.OPTIONS]


def contents(result):
    """All that a user can read from a result, but for its costs, as plain values."""
    if isinstance(result, kscc.Graph):
        solved = kscc.edge_components(result), kscc.as_graph(result, directed=False) is result
        weights = result.weights if result.weights is None else result.weights.tolist()
        return result.names.tolist(), edges_of(result), weights, solved
    if isinstance(result, kscc.Components):
        assert not result.indices.flags.writeable
        assert result.stats.seconds >= 0
        return result.kind, result.k, result.names.tolist(), as_lists(result), repr(result)
    if isinstance(result, kscc.Hierarchy):
        levels = [(contents(result[k]), result.parents(k).tolist()) for k in result]
        return result.kind, result.cohesion.tolist(), levels, repr(result)
    if isinstance(result, kscc.Dendrogram):
        levels = [(level, contents(result.at(level))) for level in result.levels.tolist()]
        merges = repr(result.between(result.names[:, None], result.names).tolist())  # with NaN
        return levels, merges, result.to_linkage().tolist(), repr(result)
    if isinstance(result, kscc.Flow):  # releases may choose different maximum flows
        assert not result.amounts.flags.writeable
        assert sum(amount for _, amount in result.paths()) == pytest.approx(result.value)
        cuts = result.cut("sources"), result.cut("targets")
        every_cut = sorted(edges.tolist() for edges in result.minimum_cuts())
        return result.value, result.names.tolist(), cuts, result.critical_edges.tolist(), every_cut
    if isinstance(result, kscc.Failures):
        columns = result.elements, result.n_components, result.largest, result.pairs_lost
        return result.kind, [column.tolist() for column in columns]
    if isinstance(result, kscc.Attack):
        steps = [contents(result.at(step)) for step in range(len(result.pairs))]
        return result.elements.tolist(), result.second_largest.tolist(), steps, repr(result)
    if isinstance(result, kscc.DominatorTree):
        names = result.names.tolist()
        return result.to_dict(), [result.dominates(u, v) for u in names for v in names]
    if isinstance(result, kscc.Cut):  # releases may choose different minimum cuts
        elements = result.elements.tolist() if result.elements.ndim == 1 else []
        vertices = {*elements, *result.source_side.tolist(), *result.sink_side.tolist()}
        return result.elements.shape[1:], result.value, vertices
    return result._fields


def assert_same(found, expected):
    assert found
    for name, result in found.items():
        assert contents(result) == contents(expected[name]), name
        if isinstance(result, kscc.Failures) and "edge attack" in found:  # from 0.4
            assert who_is_cut_off(result) == who_is_cut_off(expected[name]), name


def who_is_cut_off(table):
    return table.groups.tolist(), [table.cut_off(row).tolist() for row in table]


@pytest.mark.parametrize("case", CASES, ids="-".join)
def test_everything_pickles_and_copies(case):
    results, buffers = stored.results(*case), []
    data = pickle.dumps(results, 5, buffer_callback=buffers.append)
    copies = [pickle.loads(data, buffers=[bytes(b) for b in buffers]), copy.deepcopy(results)]
    copies += [pickle.loads(pickle.dumps(results, protocol)) for protocol in (0, 2, 5)]
    for found in copies:
        assert_same(found, results)
        assert found["edge components"].stats == results["edge components"].stats
        assert found["edge hierarchy"][2].stats == results["edge hierarchy"][2].stats
        assert repr(found["edge cut"]) == repr(results["edge cut"])


@pytest.mark.parametrize("case", CASES, ids="-".join)
@pytest.mark.parametrize("path", sorted(DATA.glob("every-class-*.pickle")), ids=lambda p: p.stem)
def test_stored_pickles_open_whole(path, case):
    assert_same(pickle.loads(path.read_bytes())[case], stored.results(*case))


def test_this_release_has_stored_every_public_class():
    release = kscc.__version__.rpartition(".")[0]
    everything = pickle.loads((DATA / f"every-class-{release}.pickle").read_bytes())
    classes = {item for name in kscc.__all__ if isinstance(item := getattr(kscc, name), type)}
    for case in CASES:
        assert classes <= set(map(type, everything[case].values()))


def test_a_pickle_of_the_first_release_with_networkx_nodes():
    graph = nx.DiGraph([*clique("cde"), *clique("abc"), ("a", "z")])
    expected = {
        "graph": kscc.as_graph(graph),
        "edge": kscc.edge_components(graph),
        "vertex": kscc.vertex_components(graph),
        "hierarchy": kscc.vertex_hierarchy(graph),
        "cut": kscc.edge_cut(graph),
        "tree": kscc.dominators(graph, "c"),
    }
    assert_same(pickle.loads((DATA / "results-0.1.pickle").read_bytes()), expected)


@pytest.mark.parametrize("case", CASES, ids="-".join)
def test_new_pickles_name_only_public_classes_and_plain_arrays(case):
    named = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    results = stored.results(*case)
    del results["stats"]
    Recorder(io.BytesIO(pickle.dumps(results))).load()
    ours = {(module, name) for module, name in named if not module.startswith("numpy")}
    assert len(ours) >= 5
    assert ours <= {("kscc_numba", name) for name in kscc.__all__}
