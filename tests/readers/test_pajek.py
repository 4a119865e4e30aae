import igraph
import networkx as nx
import pytest
from files import held, read, saved
from graphs import simple, small_graphs, two_way

RING = [(1, 2), (2, 3), (3, 1)]
PROJECT = """*Network one
*Vertices 2
*Arcs
1 2
*Partition sides
*Vertices 2
1
1
*Network "the other"
*Vertices 2
*Arcs
2 1
"""


@pytest.mark.parametrize("directed", [False, True])
def test_files_as_igraph_and_networkx_write_them(directed, tmp_path):
    for n, edges in small_graphs(10, 10, 1, range(1, 9)):
        labels = [f"v {n - v}" for v in range(n)]
        named = [(labels[a], labels[b]) for a, b in edges]
        expected = labels, simple(named if directed else two_way(named))
        graph = igraph.Graph(n, edges, directed=directed, vertex_attrs={"name": labels})
        graph.write_pajek(str(tmp_path / "g"))
        assert held((tmp_path / "g").read_bytes()) == expected
        other = nx.empty_graph(labels, nx.DiGraph if directed else nx.Graph)
        other.add_edges_from(named)
        assert held(saved(lambda stream, g: nx.write_pajek(g, stream), other)) == expected


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        (
            "% note\r\n*vertices 3\r\n*ARCS\r\n 1 2 1 c Blue\r\n% x\r\n2 3\r\n3 1 0\r\n*Edges\r\n",
            RING,
        ),
        ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "knows"\n2 3\n*Arcs 1\n3 1\n', RING),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", [(1, 2), (2, 3), (3, 2)]),
        ("*Vertices 3\n*Arcslist\n1 2 -3\n2\n", [(1, 2), (1, 3)]),
        ("*Vertices 3\n*Arcs\n*Edgeslist\n1 2 3\n", [(1, 2), (1, 3), (2, 1), (3, 1)]),
        ("*Vertices 3\n*Matrix\n0 1 0\n0.0 0\n2.5\n-1 0 0\n", RING),
        ("*Vertices 3 1\n*Edges\n1 3\n", [(1, 3), (3, 1)]),
        ("*Vertices 3 1\n*Matrix\n0 1\n", [(1, 3), (3, 1)]),
        ("*Vertices 3\n", []),
        ('*Vertices 3\n*Arcs :1 "a: b"\n*Arcs\n1: 1 2\n 2:2 3\n3 1 1 l "x: y"\n', RING),
        ("*Vertices 3\n*Arcslist\n7: 1 2\n7: 2 3\n8: 3 1\n", RING),
    ],
)
def test_every_kind_of_section(content, edges):
    assert held(content, parallel_edges=True) == ([1, 2, 3], edges)


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ('2 "a * b" 0.1 0.2\n1 c\n3 "say "x"" ic Red\n', ["c", "a * b", 'say "x"']),
        ('1 "a" 0.1 0.2\n ic Red\n2 "b"\n3 "c"\n', ["a", "b", "c"]),
        ('1 "30"\n2 "20"\n3 "10"\n', [30, 20, 10]),
        ('1 "a"\n3 ""\n', ["a", "2", "3"]),
        ('1 "a"\n2 "b"\n3 "a"\n', [1, 2, 3]),
    ],
)
def test_labels_are_names_if_they_tell_the_vertices_apart(rows, names):
    assert held(f"*Vertices 3\n{rows}*Arcs\n1 3\n") == (names, [(names[0], names[2])])


def test_a_network_of_a_project_is_chosen_by_its_title():
    with pytest.raises(ValueError, match=r"member=.*'one', 'the other'"):
        read(PROJECT)
    assert held(PROJECT, member="the other")[1] == [(2, 1)]
    assert held(PROJECT, member="one")[1] == held(PROJECT.partition('*Network "')[0])[1] == [(1, 2)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("*Vertices 2\n*Arcs\n\n1 3\n", "line 4: '3' is no index from 1 to 2"),
        ("*Vertices 2\n*Edgeslist\n0 1\n", "line 3: '0' is no index"),
        ("*Vertices 2\n*Arcs\n1\n", "line 3: expected 2 fields"),
        ("*Vertices 2\n*Arcs 2\n1 2\n", "line 3: the file is truncated"),
        ('*Vertices 2\n1 "a"\n', "line 2: the file is truncated"),
        ('*Vertices 2\n1 "a"\n2 "b"\n1 2\n', "line 4: vertex 1 is listed twice"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "line 4: expected 2 by 2 values"),
        ("*Vertices 2\n*Matrix\n0 1\nx 0\n", "line 4: expected a number"),
        ("*Vertices 2\n*Acrs\n1 2\n", r"line 2: expected one of \*arcs"),
        ("*Vertices\n*Arcs\n", "line 1: expected the number of vertices"),
        (f"*Vertices {2**31}\n", "line 1: .*too many"),
        ("*Network n\n*Arcs\n1 2\n", r"line 2: expected \*Vertices"),
        ("*Arcs\n1 2\n2 1\n", r"line 1: expected \*Vertices"),
        ('1 "a"\n2 "b"\n*Edges\n1 2\n', r"line 3: expected \*Vertices"),
        ("% note\n*Edgeslist\n1 2 3\n", r"line 2: expected \*Vertices"),
        ("*Partition p\n*Vertices 2\n1\n1\n", "line 1: expected a Pajek network"),
        ("*Vertices 3\n1\n1\n2\n", "line 1: .*partition or vector"),
        ("*Vertices 2\n*Events\nTI 1\nAA 1 2\n", "line 2: .*time events"),
    ],
)
def test_a_file_that_contradicts_itself_is_refused(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    "other",
    [
        '*Description "a ring"\n',
        "*Description\nDrawn in 1998.\n3 1 of them\n",
        "*Partition sides\n*Vertices 3\n1\n1\n2\n",
        "*Vector size\n*Vertices 3\n0.5\n1\n2\n*Cluster c\n*Vertices 1\n2\n",
        "*Colors\n1 Red\n",
        "*****\n/* 1 2 */\n",
    ],
)
def test_sections_that_say_nothing_about_the_graph_are_skipped(other):
    parts = ["*Vertices 3 [1-9]\n", "*Arcs\n1 2\n", "*Arcs\n2 3\n3 1\n"]
    for at in range(len(parts) + 1):
        assert held("".join([*parts[:at], other, *parts[at:]])) == ([1, 2, 3], RING)


@pytest.mark.parametrize("top", ["Ferries of 1998\n", "*Network n\nas counted in May\n"])
def test_prose_may_come_before_the_vertices(top):
    assert held(f"{top}*Vertices 3\n*Arcs\n1 2\n2 3\n3 1\n") == ([1, 2, 3], RING)
