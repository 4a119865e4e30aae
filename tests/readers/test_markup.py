import re
import sys
import warnings

import igraph
import networkx as nx
import numpy as np
import pytest
from files import held, read
from graphs import small_graphs, two_way

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'


def graphml(*graphs, top=""):
    body = "".join(f'<graph edgedefault="directed">{graph}</graph>' for graph in graphs)
    return f"{top}<graphml>{body}</graphml>"


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("format", "name"), [("gml", int), ("graphml", "n{}".format)])
def test_files_as_igraph_writes_them(format, name, directed, tmp_path):
    for n, edges in small_graphs(11, 10, 1):
        igraph.Graph(n, edges, directed=directed).write(str(tmp_path / "g"), format)
        content, names = (tmp_path / "g").read_bytes(), list(map(name, range(n)))
        both = edges if directed else two_way(edges)
        expected = sorted((name(a), name(b)) for a, b in both if a != b)
        assert held(content, parallel_edges=True) == (names, expected)
        assert held(content) == (names, sorted(set(expected)))


@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_graphml])
@pytest.mark.parametrize("nodes", [["Malmö", 'a "b"', "c"], [30, 10, 20]])
@pytest.mark.filterwarnings("ignore:.*parallel edges count once")
def test_names_as_networkx_writes_them(write, nodes):
    graph = nx.MultiDiGraph([nodes[:2], nodes[:2], nodes[1:]])
    assert held("\n".join(write(graph))) == (nodes, sorted(set(graph.edges())))


def test_gml_labels_that_repeat_give_way_to_ids():
    nodes = 'node [ id 5 label "x" ] node [ id 6 label "x" ]'
    content = f'# note\nCreator "me"\ngraph\n[ directed 1 {nodes} edge [ source 6 target 5 ] ]'
    assert held(content) == ([5, 6], [(6, 5)])


def test_xml_names_its_own_encoding():
    top = '<?xml version="1.0" encoding="windows-1251"?>\n<!-- <node id="x"/> -->'
    assert held(graphml('<node id="Київ"/>', top=top).encode("cp1251"))[0] == ["Київ"]


@pytest.mark.parametrize("default", [False, True])
def test_each_edge_has_its_own_direction(default):
    rng = np.random.default_rng(0)
    for n, edges in small_graphs(12, 10, 1):
        own = rng.choice([None, False, True], len(edges))
        mutual = [e for e, d in zip(edges, own, strict=True) if not (default if d is None else d)]
        expected = (
            list(range(n)),
            sorted(e for e in edges + [e[::-1] for e in mutual] if e[0] != e[1]),
        )
        xml = gml = ""
        for (a, b), directed in zip(edges, own, strict=True):
            word = rng.choice([["0", "false"], ["1", "true"]][bool(directed)])
            said = directed is not None
            xml += f'<edge source="{a}" target="{b}" ' + f'directed="{word}"' * said + "/>"
            gml += f"edge [ source {a} target {b} " + f"directed {word}" * said + " ]\n"
        xml = graphml(xml + "".join(f'<node id="{v}"/>' for v in range(n)))
        xml = xml if default else xml.replace('"directed"', '"undirected"')
        gml += "".join(f"node [ id {v} ]" for v in range(n))
        for content in (xml, f"graph [ {gml} directed {default:d} ]"):
            assert held(content, parallel_edges=True) == expected
            assert read(content, parallel_edges=True, directed=False).n_edges == 2 * sum(
                a != b for a, b in edges
            )


def test_a_nested_graph_is_flattened_and_has_its_own_default():
    inner = f'<graph edgedefault="undirected">{NODES}{EDGE}</graph>'
    content = graphml(f'<node id="g">{inner}</node><edge source="b" target="g"/>')
    assert held(content) == (["g", "a", "b"], [("a", "b"), ("b", "a"), ("b", "g")])


def test_a_graph_without_a_default_direction_gets_a_warning():
    with pytest.warns(UserWarning, match="line 2: .*edgedefault"):
        assert read(f"\n<graphml><graph>{NODES}{EDGE}</graph></graphml>").n_edges == 2


@pytest.mark.parametrize(
    "content",
    [
        graphml(NODES + EDGE).replace("<graph ", '<key id="k" attr.type="vector_int"/><graph '),
        graphml(f'<data key="undeclared">1 2</data><desc>x</desc>{NODES}{EDGE}'),
        graphml(f'{NODES}{EDGE}<data><y:Shape><node id="c"/><graph/></y:Shape></data>'),
        graphml(f'<node id="a"><port name="p"/></node><node id="b"/>{EDGE}'),
        graphml(f"{NODES}<![CDATA[{NODES}]]>{EDGE}", top='\n <?xml version="1.0"?>'),
        graphml(NODES + EDGE, top='<!DOCTYPE graphml SYSTEM "absent.dtd">'),
        re.sub("<(/?)", r"<\1g:", graphml(NODES + EDGE)),
    ],
)
def test_graphml_that_says_nothing_about_the_graph_is_skipped(content):
    assert held(content) == (["a", "b"], [("a", "b")])


@pytest.mark.parametrize(
    "odd",
    [
        '_x "1, 2"',
        "größe 1e5 a.b-c:d -INF",
        "2010 5 two words 7",
        "empty",
        "fill #ff0000",
        'note "one\n\n] edge [ two"',
        r'note "a \" ] b"',
        r'path "C:\" note "x"',
        'note "say "hi" now"',
        'note "# no comment" # a "comment ]',
        "graphics [ id 9 source 9 Line [ point [ x 1 ] point [ x 2 ] ] ]",
        "note 1 note 2",
    ],
)
def test_gml_that_says_nothing_about_the_graph_is_skipped(odd):
    nodes = f'node [ {odd}\n id 1 label "a" ] node[id +2 label"&#98;"]'
    content = f"graph [ {odd}\n directed 1 {nodes} edge [ {odd}\n source 1 target 2 ] ]"
    assert held(content) == (["a", "b"], [("a", "b")])


BOMB = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (graphml(NODES + EDGE)[:-5], "1: the XML is truncated"),
        (graphml(NODES, "\n"), "1: a second graph"),
        (graphml(f"{NODES}\n{NODES}"), "2: a second node has the id 'a'"),
        (graphml("<node/>"), "1: this node has no id"),
        (graphml(NODES + '<edge source="a"/>'), "1: this edge lacks"),
        (graphml(f'<node id="a"/>\n{EDGE}'), "2: this edge ends at 'b'"),
        (graphml(NODES + EDGE.replace("/", ' directed="up"/')), "1: directed must be"),
        (graphml("").replace('"directed"', '"mixed"'), "1: edgedefault must be"),
        (graphml("<hyperedge/>"), "1: hyperedges"),
        (graphml('<locator href="other.graphml"/>'), "1: .*never opened"),
        (f"<graphml>{NODES}</graphml>", "1: this node stands outside"),
        ("<graphml/>", "1: .*holds no graph"),
        (
            graphml("&e9;", top=f'<!DOCTYPE graphml [<!ENTITY e0 "x">{BOMB}]>'),
            "1: .*never expanded",
        ),
        (graphml("&e;", top='<!DOCTYPE graphml [<!ENTITY e SYSTEM "e">]>'), "1: .*never expanded"),
        (graphml('\n<node id="&e;"/>', top='<!DOCTYPE graphml SYSTEM "e">'), "2: .*never opened"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "2: this edge ends at '2'"),
        ("graph [ node [ id 1 ]", "1: the file is truncated"),
        ("graph [ ]\n]", "2: this bracket closes no list"),
        ("graph [ ]\ngraph [ ]", "2: a second graph"),
        ('graph [\nnode [ id 1 label "a ] ]', "2: a quote opens"),
        ("graph [ node [ id 1\nid 2 ] ]", "2: this node has a second 'id'"),
        ("graph [ node [ id 1\nnode [ id 2 ] ] ]", "2: this node is not directly in the graph"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_file_that_cannot_be_read_in_full_is_refused_with_the_line(content, message):
    with pytest.raises(ValueError, match=f"^the stream, line {message}"):
        read(content)


@pytest.mark.parametrize(
    "nested",
    [
        lambda depth: graphml("<x>" * (depth - 2) + "</x>" * (depth - 2)),
        lambda depth: "graph [ " + "x [ " * (depth - 1) + "]" * depth,
    ],
)
def test_nesting_has_a_limit(nested):
    assert read(nested(200)).n_vertices == 0
    with pytest.raises(ValueError, match="more than 200 levels"):
        read(nested(201))


def test_networkx_is_not_needed(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    assert (
        read(graphml(NODES)).n_vertices == read("graph [ node [ id 1 ] node [ id 2 ] ]").n_vertices
    )


def test_gml_expands_only_whole_entities():
    content = 'graph [ node [ id 1 label "x&notes;" ] node [ id 2 label "&not;&eacute;" ] ]'
    assert held(content)[0] == ["x&notes;", "\xac\xe9"]


def test_a_declared_multigraph_warns_if_it_loses_an_edge():
    once = "graph [ multigraph 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 n 2 ] ]"
    twice = once[:-1] + "edge [ source 1 target 0 n 3 ] ]"
    with pytest.warns(UserWarning, match="count once.*parallel_edges=True"):
        assert read(twice).n_edges == 2
    with warnings.catch_warnings(action="error"):
        assert (read(once).n_edges, read(twice, parallel_edges=True).n_edges) == (2, 4)
        assert read(twice, weight=True).weights.tolist() == [5, 5]
