"""Damaged files end in a right answer or in a ValueError that names the file."""

import bz2
import gzip
import io
import lzma
import re

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.io
import scipy.sparse as sp
from files import saved, tarred, zipped
from graphs import edges_of, simple, two_way
from pyarrow import feather

import kscc_numba as kscc
from kscc_numba._readers.text import lines

pytestmark = pytest.mark.filterwarnings("ignore:the stream")

EDGES = [tuple(edge) for edge in np.random.default_rng(0).integers(1, 13, (20, 2)).tolist()]
ALPHABET = list(b"0019 \t\n\r,;-+.#%*\"'ae\0\xe9\x0c")
MATRIX = sp.csc_array((np.ones(20), np.array(EDGES).T - 1), shape=(12, 12))


def table(head, row):
    return (head + "".join(row.format(*edge) for edge in EDGES)).encode()


def metis(header, lead="", weight=""):
    edges = simple(two_way(EDGES))
    rows = (lead + " ".join(f"{b}{weight}" for a, b in edges if a == v) for v in range(1, 13))
    return "\n".join([f"12 {len(edges) // 2} {header}", *rows, ""]).encode()


def matrix(head, label):
    cells = (",".join(str(int((v, w) in EDGES)) for w in range(1, 13)) for v in range(1, 13))
    return (head + "".join(f"{label.format(v)}{row}\n" for v, row in enumerate(cells, 1))).encode()


TEXTS = {
    "mtx": table("%%MatrixMarket matrix coordinate real general\n12 12 20\n", "{} {} 1\n"),
    "dimacs": table("p sp 12 20\n", "a {} {} 1\n"),
    "konect": table("% asym unweighted\n% 20 12 12\n", "{} {}\n"),
    "snap": table("# Nodes: 12 Edges: 20\n", "{}\t{}\n"),
    "csv": table("source,target\n", "{},{}\n"),
    "spaces": table("", "{} {}\n"),
    "tabs": table("w\tto\tfrom\n", "0.5\t{1}\t{0}\n"),
    "dimacs edges": table("p edge 12 20\n", "e {} {}\n"),
    "dynamic": table("% asym dynamic\n% 20 12 12\n", "{} {} 1 7\n"),
    "pajek": table('*Vertices 12\n1 "a b"\n*Edgeslist\n1 2 3\n*Arcs\n', "{} {} 1\n"),
    "sif": table("", "g{} pp g{}\n"),
}
METIS = {"metis": metis(""), "weighted metis": metis("11", "3 ", " 2")}
MATRICES = {
    "bare": matrix("", ""),
    "labelled": matrix("".join(f",v{v}" for v in range(1, 13)) + "\n", "v{},"),
}
MARKUP = {
    "gml": "\n".join(nx.generate_gml(nx.DiGraph(EDGES[:6]))).encode(),
    "graphml": "\n".join(nx.generate_graphml(nx.DiGraph(EDGES[:6]))).encode(),
}
COLUMNS = pa.table({"to": [b for _, b in EDGES], "from": [a for a, _ in EDGES]})
WORDS = COLUMNS.cast(pa.schema(dict.fromkeys(COLUMNS.column_names, pa.string())))
BINARY = {
    "npy matrix": saved(np.save, MATRIX.toarray().astype(np.int8)),
    "npy edges": saved(np.save, np.array(EDGES, np.float32)),
    "parquet": saved(lambda stream: pq.write_table(COLUMNS, stream)),
    "parquet of text": saved(lambda stream: pq.write_table(WORDS, stream, compression="none")),
    "feather": saved(lambda stream: feather.write_feather(COLUMNS, stream)),
    "feather of text": saved(lambda stream: feather.write_feather(WORDS, stream, "uncompressed")),
}
MEMBERS = {"g/README": "Notes.", "g/g.mtx": TEXTS["mtx"], "g/g_b.mtx": TEXTS["mtx"]}
CHECKSUMMED = {
    "gzip": gzip.compress(TEXTS["csv"], mtime=0),
    "zip": zipped({"README": "Notes.", "g.txt": TEXTS["csv"]}),
    "tar.xz": lzma.compress(tarred(MEMBERS), preset=0),
    "two streams": bz2.compress(TEXTS["mtx"][:99], 1) + bz2.compress(TEXTS["mtx"][99:], 1),
    "npz": saved(sp.save_npz, MATRIX),
    "mat": saved(scipy.io.savemat, {"Problem": {"A": MATRIX}}, do_compression=True),
}


def mutations(data, count, start=0, alphabet=range(256)):
    rng = np.random.default_rng(len(data))
    for _ in range(count):
        at, new = rng.integers(start, len(data)), bytes([rng.choice(alphabet)])
        tails = (new + data[at + 1 :], new + data[at:], data[at + 1 :], b"")
        yield data[:at] + tails[rng.choice(4, p=[0.5, 0.2, 0.2, 0.1])]


def outcome(data):
    try:
        graph = kscc.read_graph(io.BytesIO(data))
    except ValueError as error:
        return str(error)
    assert kscc.edge_components(graph).sizes.sum() == graph.n_vertices
    return edges_of(graph)


@pytest.mark.parametrize("name", TEXTS)
def test_the_scanner_and_the_python_reader_agree_on_damaged_text(name, monkeypatch):
    for data in mutations(TEXTS[name], 400, alphabet=ALPHABET):
        results = []
        for scan_from in (0, 2**60):
            monkeypatch.setattr(lines, "SCAN_FROM", scan_from)
            results.append(outcome(data))
        assert results[0] == results[1], data
        assert isinstance(results[0], list) or results[0].startswith("the stream, line "), data


@pytest.mark.parametrize("name", ["mtx", "dimacs", "konect", "snap", "csv", "spaces"])
def test_damaged_rows_are_read_as_they_stand_or_refused(name):
    start, read = TEXTS[name].index(b"\n", 60) + 1, 0
    for data in mutations(TEXTS[name], 400, start, list(b"123456789\n")):
        if isinstance(found := outcome(data), list):
            rows = data.decode().split("\n")[TEXTS[name].count(b"\n") - 20 :]
            pairs = [
                re.split("[ \t,]+", row.removeprefix("a").strip())[:2]
                for row in rows
                if row.strip()
            ]
            assert simple([(str(a), str(b)) for a, b in found]) == simple(pairs), data
            read += 1
    assert read > 20


@pytest.mark.parametrize("name", CHECKSUMMED)
def test_damage_under_a_checksum_never_changes_the_edges(name):
    expected = outcome(CHECKSUMMED[name])
    for data in mutations(CHECKSUMMED[name], 600, start=20):
        found = outcome(data)
        assert found == expected or found.startswith("the stream"), data


@pytest.mark.parametrize("name", METIS)
def test_damaged_metis_is_never_another_graph(name):
    expected, refused = outcome(METIS[name]), 0
    assert expected == simple(two_way(EDGES))
    for data in mutations(METIS[name], 600, start=12, alphabet=list(b"0123456789 \n")):
        found = outcome(data)
        assert found == expected or found.startswith("the stream, line "), data
        refused += found != expected
    assert refused > 200


@pytest.mark.parametrize("name", MATRICES)
def test_a_damaged_matrix_is_refused_or_differs_in_one_value(name):
    expected, read = set(outcome(MATRICES[name])), 0
    assert len(expected) == len(simple(EDGES))
    for data in mutations(MATRICES[name], 400, start=80, alphabet=list(b"0129,\n")):
        if isinstance(found := outcome(data), list):
            assert len(expected ^ set(found)) <= 1, data
            read += 1
    assert read > 20


@pytest.mark.parametrize("name", [*METIS, *MATRICES, *MARKUP, "tar"])
def test_any_damage_ends_in_a_graph_or_in_a_value_error(name):
    whole = {**METIS, **MATRICES, **MARKUP, "tar": tarred(MEMBERS)[:4608]}[name]
    outcomes = [outcome(data) for data in mutations(whole, 300, alphabet=ALPHABET)]
    assert all(isinstance(found, list) or found.startswith("the stream") for found in outcomes)
    assert isinstance(outcome(whole), list)


def test_a_damaged_matlab_file_never_crashes():
    plain = saved(scipy.io.savemat, {"Problem": {"name": "x", "A": MATRIX, "b": np.ones((2, 2))}})
    outcomes = [outcome(data) for data in mutations(plain, 1500, start=120)]
    assert all(isinstance(found, list) or found.startswith("the stream") for found in outcomes)
    assert outcome(plain) in outcomes


@pytest.mark.parametrize("name", MARKUP)
def test_damaged_markup_that_networkx_reads_too_is_the_same_graph(name):
    parse, compared = {"gml": nx.parse_gml, "graphml": nx.parse_graphml}[name], 0
    for data in mutations(MARKUP[name], 800, alphabet=list(b'0123 \n"[]<>/#x')):
        found = outcome(data)
        try:
            other = parse(data.decode()).to_directed()
        except (nx.NetworkXError, SyntaxError, ValueError, LookupError, AttributeError):
            continue
        if isinstance(found, list) and data.lstrip().startswith((b"graph", b"<graphml")):
            edges = {(str(a), str(b)) for a, b in other.edges() if a != b}
            assert {(str(a), str(b)) for a, b in found} == edges, data
            compared += 1
    assert compared > 50


@pytest.mark.filterwarnings("ignore:Reading `.npy`", "ignore::DeprecationWarning")
@pytest.mark.parametrize("name", BINARY)
def test_a_damaged_array_or_table_ends_in_a_graph_or_in_a_value_error(name):
    outcomes = [outcome(data) for data in mutations(BINARY[name], 400)]
    assert all(isinstance(found, list) or found.startswith("the stream") for found in outcomes)
    assert len(outcome(BINARY[name])) == len(simple(EDGES))


WEIGHTED = {
    "mtx": table("%%MatrixMarket matrix coordinate real general\n12 12 20\n", "{0} {1} {0}.5\n"),
    "dimacs": table("p sp 12 20\n", "a {0} {1} {1}0\n"),
    "konect": table("% asym posweighted\n", "{0} {1}\t{1} 99\n"),
    "pajek": table("*Vertices 12\n*Arcs\n", "{0} {1} {0}e1 c Red\n"),
    "csv": table("weight,source,target\n", "{1}.25,{0},{1}\n"),
    "tabs": table("from\tto\tn\n", "{0}\t{1}\t{0}\n"),
    "spaces": table("", "{0} {1} -{1}\n"),
}


def weighted_outcome(data):
    try:
        graph = kscc.read_graph(io.BytesIO(data), weight=True)
    except ValueError as error:
        return str(error)
    assert edges_of(graph) == outcome(data), data
    return graph.weights.tolist()


@pytest.mark.parametrize("name", WEIGHTED)
def test_the_scanner_and_the_python_reader_agree_on_damaged_weights(name, monkeypatch):
    assert isinstance(weighted_outcome(WEIGHTED[name]), list)
    for data in mutations(WEIGHTED[name], 150, start=15, alphabet=ALPHABET):
        results = []
        for scan_from in (0, 2**60):
            monkeypatch.setattr(lines, "SCAN_FROM", scan_from)
            results.append(weighted_outcome(data))
        assert results[0] == results[1], data


def test_damaged_weights_in_other_formats_leave_the_edges_or_are_refused():
    graph = nx.DiGraph([(a, b, {"weight": a / 2}) for a, b in EDGES[:6]])
    marked_up = [
        "\n".join(write(graph)).encode() for write in (nx.generate_gml, nx.generate_graphml)
    ]
    matlab = saved(scipy.io.savemat, {"A": MATRIX})
    for whole in (*marked_up, METIS["weighted metis"], MATRICES["labelled"], matlab):
        assert isinstance(weighted_outcome(whole), list)
        for data in mutations(whole, 150, alphabet=ALPHABET):
            found = weighted_outcome(data)
            assert isinstance(found, list) or found.startswith("the stream"), data
