import copy
import gc
import inspect
import itertools
import os
import pickle
import random
import re
import subprocess
import sys
import weakref

import networkx as nx
import numba
import oracles
import pytest
from graphs import simple, small_graphs

import _kscc_networkx
from kscc_numba import _networkx
from kscc_numba._questions import components as _components

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


def graphs(kind):
    for n, edges in small_graphs(1, 40, 2, sizes=range(1, 14)):
        graph = kind(simple(edges))
        graph.add_nodes_from(range(n))
        yield graph


def both(function, *arguments):
    results = [function(*arguments, backend=name) for name in ("kscc", "networkx")]
    return [oracles.in_order(r) if hasattr(r, "__next__") else r for r in results]


@pytest.mark.parametrize(
    ("kinds", "function", "arguments"),
    [
        *(([nx.Graph, nx.DiGraph], nx.k_edge_subgraphs, [k]) for k in (1, 2, 3)),
        ([nx.Graph, nx.DiGraph], nx.k_edge_components, [1]),
        ([nx.Graph], nx.k_edge_components, [2]),
        ([nx.Graph], nx.connectivity.bridge_components, []),
        ([nx.Graph], nx.is_k_edge_connected, [2]),
        ([nx.Graph], nx.edge_connectivity, []),
        ([nx.Graph], nx.node_connectivity, []),
        ([nx.DiGraph, nx.MultiDiGraph], nx.strongly_connected_components, []),
        ([nx.DiGraph], nx.number_strongly_connected_components, []),
        ([nx.DiGraph], nx.is_strongly_connected, []),
        ([nx.DiGraph], nx.immediate_dominators, [0]),
    ],
)
def test_the_backend_answers_as_networkx_does(kinds, function, arguments):
    for graph in (graph for kind in kinds for graph in graphs(kind)):
        ours, theirs = both(function, graph, *arguments)
        assert ours == theirs


@pytest.mark.parametrize("k", [2, 3])
def test_k_edge_components_are_blocks(k):
    for graph in (graph for kind in (nx.Graph, nx.DiGraph) for graph in graphs(kind)):
        ours, theirs = both(nx.k_edge_components, graph, k)
        assert ours == (theirs if len(graph) > 1 else [[0]])  # NetworkX loses a lone node


def test_the_backend_really_serves_the_call_and_returns_the_users_nodes(monkeypatch):
    calls, find = [], _components._components
    monkeypatch.setattr(
        _components, "_components", lambda *a, **o: calls.append(a[3]) or find(*a, **o)
    )
    nodes = [object(), ("a", 1), "b"]
    assert list(nx.k_edge_subgraphs(nx.complete_graph(nodes), 2, backend="kscc")) == [set(nodes)]
    assert calls == [2]


def test_a_changed_graph_is_converted_again():
    graph = nx.cycle_graph(4)
    assert nx.edge_connectivity(graph, backend="kscc") == 2
    view = graph.subgraph(range(4))
    assert nx.edge_connectivity(view, backend="kscc") == 2
    graph.remove_edge(0, 1)
    assert nx.edge_connectivity(view, backend="kscc") == 1
    assert nx.edge_connectivity(graph, backend="kscc") == 1


@pytest.mark.parametrize(
    ("version", "expected"), [("3.5", {0: 0, 1: 0}), ("3.6rc0", {1: 0}), ("3.10.1", {1: 0})]
)
def test_dominators_list_the_start_where_networkx_does(version, expected, monkeypatch):
    monkeypatch.setattr(nx, "__version__", version)
    assert nx.immediate_dominators(nx.DiGraph([(0, 1)]), 0, backend="kscc") == expected


def test_errors_come_at_call_time_as_in_networkx():
    with pytest.raises(ValueError, match="k must be at least 1"):
        nx.k_edge_subgraphs(nx.path_graph(3), 0, backend="kscc")
    with pytest.raises(nx.NetworkXPointlessConcept):
        nx.is_strongly_connected(nx.DiGraph(), backend="kscc")
    with pytest.raises(nx.NetworkXError):
        nx.immediate_dominators(nx.DiGraph([(0, 1)]), 5, backend="kscc")


@pytest.mark.parametrize(
    ("function", "kind", "arguments", "options"),
    [
        (nx.k_edge_components, nx.Graph, [2.5], {}),
        (nx.edge_connectivity, nx.MultiGraph, [0, 2], {}),
        (nx.edge_connectivity, nx.Graph, [], {"cutoff": 1}),
        (nx.edge_connectivity, nx.Graph, [0, 2, None, 1.5], {}),
        (nx.node_connectivity, nx.Graph, [0, 0], {}),
        (nx.node_connectivity, nx.Graph, [0, 2, nx.flow.dinitz], {}),
        (nx.minimum_edge_cut, nx.Graph, [], {}),
        (nx.average_node_connectivity, nx.Graph, [print], {}),
        (nx.condensation, nx.DiGraph, [[{0, 1}, {2, 3}]], {}),
    ],
)
def test_calls_with_another_meaning_are_declined(function, kind, arguments, options):
    with pytest.raises(NotImplementedError):
        function(nx.cycle_graph(4, kind), *arguments, **options, backend="kscc")


@pytest.mark.parametrize("name", _kscc_networkx.FUNCTIONS)
def test_the_arguments_are_networkxs_so_that_no_weight_is_dropped(name):
    theirs = nx.utils.backends._registered_algorithms[name]
    names = list(inspect.signature(getattr(_networkx, name)).parameters)
    assert names == [
        key for key in inspect.signature(theirs.orig_func).parameters if key != "kwargs"
    ]
    deciding = _kscc_networkx.FUNCTIONS[name].arguments.split()
    assert deciding == names[: len(deciding)]
    if {"weight", "capacity"} & set(names):
        return
    graph = nx.cycle_graph(4, nx.DiGraph if re.search("strong|dom|condens", name) else nx.Graph)
    given = {
        key: value for key, value in {"s": 0, "t": 2, "k": 2, "start": 0}.items() if key in names
    }
    for asked in ("weight", "capacity"):
        with pytest.raises(TypeError, match=asked):
            theirs(graph, **given, **{asked: "width"}, backend="kscc")


def test_the_capacities_of_an_auxiliary_graph_are_left_to_networkx():
    graph = nx.path_graph(3, nx.DiGraph)
    nx.set_edge_attributes(graph, 5, "capacity")
    options = {"auxiliary": graph}
    assert nx.connectivity.local_edge_connectivity(graph, 0, 2, **options, backend="networkx") == 5
    with pytest.raises(NotImplementedError):
        nx.connectivity.local_edge_connectivity(graph, 0, 2, **options, backend="kscc")


def pairs():
    for graph in (graph for kind in (nx.Graph, nx.DiGraph) for graph in graphs(kind)):
        yield from ((graph, s, t) for s, t in ((0, 1), (5, 2)) if max(s, t) < len(graph))


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (nx.edge_connectivity, {}),
        (nx.edge_connectivity, {"cutoff": 2}),
        (nx.node_connectivity, {}),
        (nx.connectivity.local_edge_connectivity, {}),
        (nx.connectivity.local_node_connectivity, {"cutoff": 2}),
    ],
)
def test_two_nodes_are_as_connected_as_networkx_says(function, options):
    for pair in pairs():
        ours, theirs = (function(*pair, **options, backend=name) for name in ("kscc", "networkx"))
        assert ours == theirs


@pytest.mark.parametrize("kind", ["edge", "node"])
def test_paths_are_lists_of_nodes_and_as_many_as_networkx_finds(kind):
    function = getattr(nx, f"{kind}_disjoint_paths")
    for graph, s, t in pairs():
        if count := getattr(nx, f"{kind}_connectivity")(graph, s, t, backend="networkx"):
            paths = list(function(graph, s, t, backend="kscc"))
            assert len(paths) == count
            assert all(nx.is_simple_path(graph, p) and p[:1] + p[-1:] == [s, t] for p in paths)
            assert len(list(function(graph, s, t, cutoff=1, backend="kscc"))) == 1
        else:
            with pytest.raises(nx.NetworkXNoPath):
                next(function(graph, s, t, backend="kscc"))


def test_a_bad_pair_raises_networkxs_error():
    with pytest.raises(nx.NetworkXError, match="Both source and target"):
        nx.node_connectivity(nx.path_graph(3), 0, backend="kscc")
    with pytest.raises(nx.NetworkXError, match="node 7 not in graph"):
        nx.minimum_edge_cut(nx.path_graph(3), 0, 7, backend="kscc")


@pytest.mark.parametrize("function", [nx.k_edge_components, nx.k_edge_subgraphs])
def test_strong_components_come_in_reverse_topological_order(function):
    for graph in graphs(nx.DiGraph):
        place = {v: i for i, part in enumerate(function(graph, 1, backend="kscc")) for v in part}
        assert all(place[tail] >= place[head] for tail, head in graph.edges)


def sparse_graphs(*kinds):
    """With loops and repeats, and with nodes and neighbours in no order. Every third is a view."""
    draw = random.Random(0)
    for i in range(90):
        nodes = [(v, "x") if v % 2 else v for v in draw.sample(range(50), i // 3)]
        graph = kinds[i % 2]()
        graph.add_nodes_from(nodes)
        graph.add_edges_from(draw.choices(nodes, k=2) for _ in range(len(nodes) * 5 // 4))
        yield graph if i % 3 else graph.subgraph(nodes[1:])


def test_strong_components_and_the_condensation_are_numbered_as_by_networkx():
    for graph in sparse_graphs(nx.DiGraph, nx.MultiDiGraph):
        ours, theirs = (nx.condensation(graph, backend=name) for name in ("kscc", "networkx"))
        assert nx.utils.graphs_equal(ours, theirs)
        assert list(ours.edges) == list(theirs.edges)
        members = [members for _, members in theirs.nodes(data="members")]
        assert list(nx.strongly_connected_components(graph, backend="kscc")) == members


@pytest.mark.parametrize("kinds", [(nx.Graph, nx.DiGraph), (nx.MultiDiGraph, nx.MultiGraph)])
def test_all_pairs_are_as_connected_as_networkx_says(kinds, monkeypatch):
    monkeypatch.setattr(_networkx.pairs, "_MOST_PAIRS", 20)
    dense = [kind(nx.gnp_random_graph(8, 0.5, 0, directed=True)) for kind in kinds]
    for graph in [*itertools.islice(sparse_graphs(*kinds), 24), *dense]:
        for arguments in ([], [list(graph)[::2]], [["absent"]]):
            ours, theirs = both(nx.all_pairs_node_connectivity, graph, *arguments)
            assert repr(ours) == repr(theirs)
        ours, theirs = both(nx.average_node_connectivity, graph)
        assert repr(ours) == repr(theirs)
    with pytest.raises(KeyError, match="absent"):
        nx.all_pairs_node_connectivity(dense[0], [0, "absent"], backend="kscc")


def test_bridges_and_articulation_points():
    for graph in sparse_graphs(nx.Graph, nx.MultiGraph):
        ours, theirs = (list(nx.bridges(graph, backend=name)) for name in ("kscc", "networkx"))
        assert ours == theirs
        for root in list(graph)[:2]:
            near = nx.node_connected_component(graph, root)
            assert list(nx.bridges(graph, root, backend="kscc")) == [
                e for e in ours if e[0] in near
            ]
        points = set(nx.articulation_points(graph, backend="networkx"))
        expected = [node for node in graph if node in points]
        assert list(nx.articulation_points(graph, backend="kscc")) == expected
    with pytest.raises(nx.NodeNotFound):
        next(nx.bridges(nx.path_graph(2), 5, backend="kscc"))


@pytest.mark.parametrize("k", [1, 2])
def test_undirected_components_come_in_networkxs_order(k):
    for graph in graphs(nx.Graph):
        ours = nx.k_edge_components(graph, k, backend="kscc")
        assert list(ours) == list(nx.k_edge_components(graph, k, backend="networkx"))


def test_with_priority_only_a_call_that_gains_imports_numba():
    code = """if True:
        import sys, networkx as nx
        small, large = nx.cycle_graph(9, nx.DiGraph), nx.cycle_graph(2000, nx.DiGraph)
        nx.shortest_path(large, 0, 5), list(nx.k_edge_components(nx.path_graph(2000), 1))
        nx.is_strongly_connected(small), nx.edge_connectivity(small)
        print("kscc_numba" in sys.modules, "numba" in sys.modules)
        print(nx.is_strongly_connected(large), "kscc_numba" in sys.modules)
    """
    variables = os.environ | {"NETWORKX_BACKEND_PRIORITY": "kscc"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=variables, text=True)
    assert printed.split() == ["False", "False", "True", "True"]


@pytest.mark.parametrize("place", ["environment", "config"])
def test_without_the_compiler_networkx_answers_its_own_calls(place, monkeypatch):
    def fail(*arguments):
        raise AssertionError("the backend was asked")

    monkeypatch.setattr(_networkx, "convert_from_nx", fail)
    if place == "environment":
        monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    else:
        monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    graph = nx.cycle_graph(2000, nx.DiGraph)
    with nx.config.backend_priority(algos=["kscc"]):
        assert nx.is_strongly_connected(graph)
    with pytest.raises(NotImplementedError):
        nx.is_strongly_connected(graph, backend="kscc")


def test_the_size_that_gains_depends_on_networkxs_work():
    graph, should_run = nx.cycle_graph(100, nx.DiGraph), _kscc_networkx.Backend.should_run
    assert should_run("k_edge_subgraphs", (graph, 2), {}) is True
    assert "too small" in should_run("k_edge_subgraphs", (), {"G": graph, "k": 1})
    assert "too small" in should_run("immediate_dominators", (graph, 0), {})


def test_networkx_is_told_of_every_function():
    functions = {
        name for name in vars(_networkx) if name in nx.utils.backends._registered_algorithms
    }
    assert functions == set(nx.utils.backends.backend_info["kscc"]["functions"])
    assert "kscc" in nx.k_edge_subgraphs.backends
    assert "order of their first nodes" in nx.k_edge_subgraphs.__doc__


def test_a_served_graph_pickles_and_copies_without_this_package():
    graph = nx.cycle_graph(4, nx.DiGraph)
    assert nx.is_strongly_connected(graph, backend="kscc")
    data = pickle.dumps(graph)
    assert b"kscc_n" not in data
    for twin in (pickle.loads(data), copy.deepcopy(graph)):
        assert nx.is_strongly_connected(twin, backend="kscc")
        twin.remove_edge(0, 1)
        assert not nx.is_strongly_connected(twin, backend="kscc")
    assert nx.is_strongly_connected(graph, backend="kscc")


@pytest.mark.parametrize("is_view", [False, True])
def test_a_served_graph_is_freed_without_the_garbage_collector(is_view):
    assert not nx.is_strongly_connected(nx.path_graph(3, nx.DiGraph), backend="kscc")  # compiles
    gc.disable()
    try:
        graph = nx.path_graph(3, nx.DiGraph)
        graph = nx.reverse_view(graph) if is_view else graph
        assert not nx.is_strongly_connected(graph, backend="kscc")
        reference = weakref.ref(graph)
        del graph
        assert reference() is None
    finally:
        gc.enable()


def test_networkxs_own_tests_pass_and_are_served_by_the_backend(tmp_path):
    variables = {"NETWORKX_TEST_BACKEND": "kscc", "NETWORKX_FALLBACK_TO_NX": "True"}
    tests = [
        "connectivity.tests.test_edge_kcomponents",
        "components.tests.test_biconnected",
        "components.tests.test_strongly_connected",
        "tests.test_bridges",
        "flow.tests.test_maxflow",
        "connectivity.tests.test_stoer_wagner",
    ]
    modules = [f"networkx.algorithms.{name}" for name in tests]
    options = ["-p", "no:cacheprovider", "--log-file=log", "--log-file-level=DEBUG"]
    command = [sys.executable, "-m", "pytest", "--pyargs", *modules, *options]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | variables, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()
    served = set(
        re.findall(r"Using backend 'kscc' for call to '(\w+)'", (tmp_path / "log").read_text())
    )
    assert served >= {"k_edge_subgraphs", "articulation_points", "condensation", "bridges"}
    assert served >= {"maximum_flow", "maximum_flow_value", "minimum_cut", "minimum_cut_value"}
    assert "stoer_wagner" in served
