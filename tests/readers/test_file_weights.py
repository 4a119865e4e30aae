import collections
import csv

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from files import read, saved

import kscc_numba as kscc
from kscc_numba._readers.text import lines

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RING = [(1, 2), (2, 3), (3, 1), (3, 4)]
VALUES = {
    "whole": [2**60 + 1, 7, 1, 12],
    "real": [0.1, -2.5, 1e-30, 1e30],
}
DENSE = ("pajek matrix", "mtx array", "dense mat", "grid", "npy")


@pytest.fixture(autouse=True, params=["python", "scanner"])
def parser(request, monkeypatch):
    monkeypatch.setattr(lines, "SCAN_FROM", 0 if request.param == "scanner" else 2**60)


def weights_of(content, weight=True, name="the stream", **options):
    graph = read(content, name, weight=weight, **options)
    return dict(zip(map(tuple, graph.to_edges().tolist()), graph.weights.tolist(), strict=True))


def rows(head, row, tail=""):
    return lambda values: (
        head + "".join(row.format(*e, v) for e, v in zip(RING, values, strict=True)) + tail
    )


def as_frame(values):
    return pd.DataFrame({"n": values, "to": [b for _, b in RING], "from": [a for a, _ in RING]})


def as_networkx(values):
    return nx.DiGraph(
        [(*edge, {"weight": v, "km": 1}) for edge, v in zip(RING, values, strict=True)]
    )


def as_matrix(values):
    return sp.coo_array((values, np.array(RING).T - 1), shape=(4, 4))


def labelled(values):
    return pd.DataFrame(as_matrix(values).toarray(), range(1, 5), range(1, 5)).iloc[:, ::-1]


FROM_ONE = {
    "spaces": rows("", "{} {}\t{}  # a remark\n"),
    "csv": lambda values: as_frame(values).to_csv(),
    "decimal commas": lambda values: as_frame(values).to_csv(sep=";", decimal=","),
    "quoted commas": lambda values: as_frame(values).to_csv(decimal=","),
    "R": rows('"from" "to" "n"\n', '"{0}{1}" {0} {1} {2}\n'),
    "ids and dates": rows("edge_id,from,to,date,n,kind\n", "9,{},{},20240101,{},x\n"),
    "named": rows("u,v,km,Weight\n", "{},{},9,{}\n"),
    "edge data": lambda values: "\n".join(nx.generate_edgelist(as_networkx(np.array(values)))),
    "snap": rows("# Directed graph\n# FromNodeId\tToNodeId\tSign\n", "{}\t{}\t{}\n"),
    "konect": rows("% asym weighted\n% 4 4 4\n", "{} {} {} 99\n"),
    "konect with commas": rows("% asym weighted\n", "{},{},{},99\n"),
    "dimacs": rows("p max 4 4\nn 1 s\n", "a {} {} {}\nc 1 2 3\n"),
    "pajek": rows("*Vertices 4\n*Edges\n", "*Arcs\n{} {} {} c Red\n"),
    "pajek matrix": lambda values: (
        "*Vertices 4\n*Matrix\n" + " ".join(map(str, as_matrix(values).toarray().ravel()))
    ),
    "mtx": lambda values: saved(scipy.io.mmwrite, as_matrix(values)),
    "mtx array": lambda values: saved(scipy.io.mmwrite, as_matrix(values).toarray()),
    "dense mat": lambda values: saved(scipy.io.savemat, {"A": as_matrix(values).toarray()}),
    "grid": lambda values: labelled(values).to_csv(sep=";", decimal=","),
    "gml": lambda values: "\n".join(nx.generate_gml(as_networkx(values))),
    "graphml": lambda values: "\n".join(nx.generate_graphml(as_networkx(values))),
    "parquet": lambda values: as_frame(values).set_axis([9, 7, 8, 0]).to_parquet(),
    "feather": lambda values: saved(as_frame(values).to_feather),
    "npy edges": lambda values: saved(np.save, np.column_stack([RING, values])),
}
FROM_ZERO = {
    **{
        format: lambda values, f=format: saved(sp.save_npz, as_matrix(values).asformat(f))
        for format in ("csr", "csc", "coo", "bsr", "dia")
    },
    "npy": lambda values: saved(np.save, as_matrix(values).toarray()),
}


@pytest.mark.parametrize("values", VALUES.values(), ids=VALUES)
@pytest.mark.parametrize("format", [*FROM_ONE, *FROM_ZERO])
def test_every_format_gives_its_values_exactly_and_only_when_asked(format, values):
    content, shift = (FROM_ONE | FROM_ZERO)[format](values), format in FROM_ZERO
    edges = [(a - shift, b - shift) for a, b in RING]
    assert repr(weights_of(content)) == repr(dict(zip(edges, values, strict=True)))
    assert read(content).weights is read(content, weight=False).weights is None


@pytest.mark.parametrize("format", [name for name in FROM_ONE if name not in DENSE])
def test_a_list_of_edges_may_have_infinite_weights(format):
    values = [np.inf, 2.0, -np.inf, 4.0]
    assert weights_of(FROM_ONE[format](values)) == dict(zip(RING, values, strict=True))


@pytest.mark.parametrize(("dtype", "values"), [(float, [0.5, -2, 1e30, 3]), (bool, [1] * 4)])
def test_a_sparse_matlab_matrix(dtype, values):
    content = saved(scipy.io.savemat, {"A": as_matrix(values).astype(dtype)})
    assert weights_of(content) == dict(zip(RING, values, strict=True))


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol"])
def test_undirected_files_as_igraph_writes_them(format, tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2), (0, 2)], edge_attrs={"weight": [2, 0.5, 3]})
    graph.vs["name"] = list("abc")
    graph.write(str(tmp_path / "g"), format)
    found = kscc.read_graph(tmp_path / "g", weight=True, directed=format != "ncol")
    assert found.to_scipy().toarray().tolist() == [[0, 2, 3], [2, 0, 0.5], [3, 0.5, 0]]


def graphml(keys, *edges):
    body = "".join(f'\n<edge source="1" target="{v}">{d}</edge>' for v, d in enumerate(edges, 2))
    nodes = "".join(f'<node id="{v}"><data key="n">9</data></node>' for v in (1, 2, 3))
    return f'<graphml>{keys}<graph edgedefault="directed">{nodes}{body}</graph></graphml>'


KEYS = (
    '<key id="n" for="node" attr.name="weight"><default>8</default></key>'
    '<key id="d" for="edge" attr.name="weight"><default> 5 </default></key>'
)
TEXT_KEY = '<key id="z" for="edge" attr.name="zip" attr.type="string"/>'
GML = "graph [ directed 1 node [ id 1 ] node [ id 2 ]\n{} ]"
BOTH = {(1, 2): 5, (2, 1): 5}


@pytest.mark.parametrize(
    ("content", "weight", "expected"),
    [
        ("1 2 5\n1 2 6\n2 2 7\n2 1 0\n", True, {(1, 2): 11, (2, 1): 0}),
        ("1 2 5 6\n", 3, {(1, 2): 6}),
        ("n,from,to,km\n5,1,2,6\n", 0, {(1, 2): 5}),
        ("n,from,to,km\n5,1,2,6\n", "KM", {(1, 2): 6}),
        ("gene,partner,score\na,b,3\n", "score", {("a", "b"): 3}),
        ("from,to,type,n\n1,2,undirected,5\n2,1,Undirected,5\n", True, BOTH),
        ("1 2 {'a': {'km': 1}, 'km': 5, 'b': 'x'}\n", True, {(1, 2): 5}),
        ("from,to,weight\n", True, {}),
        ("%%MatrixMarket matrix array real general\n2 2\n7\n1.250\n0\n0\n", True, {(2, 1): 1.25}),
        (graphml("", '<data key="n">0x1.8p+1</data>'), True, {(1, 2): 3}),
        (graphml(TEXT_KEY, '<data key="z">00501</data>'), "zip", {(1, 2): 501}),
        (graphml(TEXT_KEY, '<data key="z">00501</data><data key="n">2</data>'), True, {(1, 2): 2}),
        ("*Vertices 2\n*Arcs\n1 2 5\n2 1\n2 1 c Red\n", True, {(1, 2): 5, (2, 1): 2}),
        ("a b Infinity\nb c 2\n", True, {("a", "b"): np.inf, ("b", "c"): 2}),
        ("u,v,n\na,b,INF\nb,c,2\n", True, {("a", "b"): np.inf, ("b", "c"): 2}),
        ("% sym positive\n1 2 4\n1 2\n2 2\n", True, BOTH),
        ("p edge 2 1\ne 1 2 5\ne 2 1 5\n", True, BOTH),
        ("p min 2 1\na 1 2 0 5 9\n", 4, {(1, 2): 5}),
        ("2 1 11\n9 2 5\n9 1 5\n", True, BOTH),
        ("*Vertices 2\n*Edges\n1 2 5\n*Arcs\n2 1 0,5\n", True, {(1, 2): 5, (2, 1): 5.5}),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 5D0\n", True, BOTH),
        (
            "%%MatrixMarket matrix array real skew-symmetric\n2 2\n5\n",
            True,
            {(1, 2): -5, (2, 1): 5},
        ),
        (",a,b\na,NA,TRUE\nb,inf,2\n", True, {("a", "b"): 1}),
        (graphml(KEYS, "", '<data key="d">2</data>'), True, {(1, 2): 5, (1, 3): 2}),
        (graphml("", '<data key="km">2</data><data key="x"><y>7</y></data>'), True, {(1, 2): 2}),
        (GML.format("edge [ source 1 target 2 id 9 value 5 directed 0 ]"), True, BOTH),
        (GML.format('edge [ source 1 target 2 weight 9 km "5" ]'), "km", {(1, 2): 5}),
    ],
)
def test_which_values_are_the_weights(content, weight, expected):
    name = "g.metis" if content.startswith("2 1 11") else "g"
    assert weights_of(content, weight, name) == expected


@pytest.mark.parametrize(
    ("separator", "fields", "values"),
    [
        ("\t", ["1,250", "0,5", "1.250,5", "1.250"], [1.25, 0.5, 1250.5, 1250]),
        ("\t", ["1,250", "0.5", "1,250.5", "1.250"], [1250, 0.5, 1250.5, 1.25]),
        ("\t", ["1,250", "1,000,000"], [1250, 10**6]),
        ("\t", ["1.250", "1.000.000"], [1250, 10**6]),
        (
            "\t",
            ["1 250", "1\u202f250,5", "1'250", "\u22122", "1,5E+03"],
            [1250, 1250.5, 1250, -2, 1500],
        ),
        ("\t", ["0,5", "0.25", "+.5", "5."], [0.5, 0.25, 0.5, 5]),
        (";", ["1,250", "7"], [1.25, 7]),
        (",", ["1.251", "7"], [1.251, 7]),
        (",", ["9007199254740993.0", "2e0"], [2**53 + 1, 2]),
        (",", [str(2**64), "1"], [2.0**64, 1]),
    ],
)
def test_the_column_shows_its_decimal_mark(separator, fields, values):
    content = "from,to,n\n" + "".join(f"0,{v + 1},{{}}\n" for v in range(len(fields)))
    assert list(weights_of(content.replace(",", separator).format(*fields)).values()) == values


@pytest.mark.parametrize("content", ["1;2;1.251\n2;1;7.000\n", "1\t2\t1.250\n2\t1\t7\n"])
def test_a_point_that_may_mark_thousands_gets_a_warning(content):
    with pytest.warns(UserWarning, match="line 1: .*marks thousands"):
        assert weights_of(content)[1, 2] < 2


@pytest.mark.parametrize(
    ("field", "fault"),
    [
        ("NaN", "missing"),
        ("NA", "missing"),
        ("1e999", "too large"),
        ("heavy", "not a real number"),
        ("5%", "not a real number"),
    ],
)
@pytest.mark.parametrize("format", ["spaces", "named", "snap", "konect", "dimacs", "pajek"])
def test_a_bad_weight_is_an_error_that_names_its_line(format, field, fault):
    content = FROM_ONE[format]([1, 2, field, 4])
    line = content[: content.index(field)].count("\n") + 1
    with pytest.raises(ValueError, match=f"line {line}: the weight is {fault}"):
        read(content, weight=True)
    assert read(content).n_edges == 4


@pytest.mark.parametrize(
    ("content", "weight", "message"),
    [
        ("1 2\n2 1\n", True, "have none$"),
        ("from,to,note\n1,2,x\n", True, r"have none; if they are among \['note'\]"),
        ("1 2 5 6\n", True, r"any of \[2, 3\].*weight="),
        ("from,to,n,km\n1,2,5,6\n", True, r"line 1: .*any of \['n', 'km'\]"),
        ("from,to,n\n1,2,5\n", "km", "no single column is named 'km'"),
        ("from,to,n\n1,2,5\n", 1, "holds an end"),
        ("from,to,n\n1,2,5\n", 7, "have none"),
        ("from,to,n\n1,2,5\n", -1, "a number from 0"),
        ("from,to,n\n1,2,5\n2,1,\n", True, "line 3: the weight is missing"),
        ("1 2 5\n2 1\n", True, "line 2: the weight is missing"),
        ("1 2 {'weight': 5}\n2 1 {}\n", True, "line 2: the weight is missing"),
        ("from,to,weight\n1,2,5\n2,1,0,5\n", True, "line 3: .*cut apart"),
        ("1 2 5\n" * 400 + "2 1 1 250\n", True, "line 401: .*cut apart"),
        ("1\t2\t7\n2\t1\t1,250\n", True, "line 2: .*for decimals or for thousands"),
        ("a pp b\n", True, "have none in SIF"),
        (graphml(TEXT_KEY, '<data key="z">00501</data>'), True, r"have none; .*\['zip'\]"),
        (GML.format('edge [ source 1 target 2 zip "00501" ]'), True, r"have none; .*\['zip'\]"),
        (GML.format("edge [ source 1 target 2 weight 1 weight 2 ]"), True, "line 2: .*'1 and 2'"),
        ("% asym unweighted\n1 2 1 99\n", True, "have none"),
        ("% asym posweighted\n1 2 1\n", "n", "no names"),
        ("p min 2 1\na 1 2 0 5 9\n", True, r"any of the columns \[3, 4, 5\]"),
        ("p edge 2 1\ne 1 2 5\ne 2 1 6\n", True, "two weights"),
        ("3 2\n2\n1 3\n2\n", True, "line 1: .*have none"),
        ("3 2 1\n2 5\n1 5 3 6\n2 7\n", True, "line 3: vertex 2 lists 3 with the weight 6"),
        ("*Vertices 2\n*Arcslist\n1 2\n", True, "line 3: .*have none"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", True, "have none"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n", True, "complex"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n", "n", "weight=True"),
        (",a,b\na,0,1\nb,2j,0\n", True, "line 3: the weight is not a real number"),
        (graphml("", '<data key="weight">2</data>', ""), True, "line 3: the weight is missing"),
        (graphml("", ""), True, "have none"),
        (GML.format("edge [ source 1 target 2 n 9 km 5 ]"), True, r"any of \['n', 'km'\]"),
        (saved(sp.save_npz, as_matrix([1, np.nan, 1, 1])), True, "1 -> 2 is missing"),
        (as_frame([1, None, 1, 1]).to_parquet(), True, "2 -> 3 in row 1 is missing"),
    ],
    ids=lambda value: value[-25:] if isinstance(value, str) else type(value).__name__,
)
def test_weights_that_are_absent_or_in_doubt_are_refused(content, weight, message):
    with pytest.raises(ValueError, match=message):
        read(content, weight=weight)


def test_repeats_and_directions():
    content = "1 2 5\n2 1 6\n1 2 1\n"
    assert read(content, weight=True, parallel_edges=True).weights.tolist() == [5, 1, 6]
    assert weights_of(content, directed=False) == {(1, 2): 6, (2, 1): 6}
    with pytest.raises(ValueError, match=r"^the stream: .*undirected"):
        read(content + "1 2 1\n", weight=True, directed=False)


def test_a_long_file(monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK", 1000)
    table = np.random.default_rng(0).integers(40, size=(3000, 3)).tolist()
    expected = collections.defaultdict(float)
    for i, (a, b, weight) in enumerate(table):
        table[i][2] = weight / 4 if i > 2000 else weight
        expected[a, b] += table[i][2]
    found = weights_of("".join(f"{a},{b},{weight}\n" for a, b, weight in table))
    assert found == {(a, b): weight for (a, b), weight in expected.items() if a != b}


def test_published_files(shared):
    with open(shared / "weighted" / "expected.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            path = shared / "weighted" / row["file"]
            graph = kscc.read_graph(path, member=row["member"] or None, weight=True)
            found = [graph.n_vertices, graph.n_edges, graph.weights.sum()]
            assert found == [int(row[name]) for name in ("vertices", "edges", "total_weight")]


@pytest.mark.parametrize("second", [3, 4])
@pytest.mark.parametrize(
    "content",
    [
        "% sym posweighted\n1 2 3\n2 1 {}\n",
        "*Vertices 2\n*Edges\n1 2 3\n2 1 {}\n",
        "*Vertices 2\n*Arcs\n1 1 9\n*Edges\n1 2 3\n2 1 {}\n",
        GML.replace("directed 1", "").format(
            "edge [ source 1 target 2 n 3 ] edge [ source 2 target 1 n {} ]"
        ),
        '<graphml><graph edgedefault="undirected"><node id="1"/><node id="2"/>'
        '<edge source="1" target="2"><data key="n">3</data></edge>'
        '<edge source="2" target="1"><data key="n">{}</data></edge></graph></graphml>',
    ],
    ids=["konect", "pajek", "mixed pajek", "gml", "graphml"],
)
def test_each_line_of_these_formats_is_an_undirected_edge_of_its_own(content, second):
    assert weights_of(content.format(second)) == dict.fromkeys(BOTH, 3 + second)


def test_the_fields_of_an_npy_file_may_have_any_name():
    records = np.array([(1, 2, 5)], [("от", "i4"), ("до", "i4"), ("вес", "f8")])
    assert weights_of(saved(np.lib.format.write_array, records, (3, 0)), "вес") == {(1, 2): 5}
