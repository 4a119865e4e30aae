"""Each rule for repeats, from every kind of input, against a dictionary."""

import collections
import math

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx
import scipy.sparse as sp
from files import read, saved
from graphs import triples_of

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

N = 5
RULES = {"sum": sum, "min": min, "max": max}
VALUES = ([-3, 0, 2, 7], [0.25, -1.5, 3.0, math.inf], [2**55 + 1, 2**55 + 2, 3])


def listings():
    """Rows that have every vertex, and loops, repeats and pairs in both orders."""
    rng = np.random.default_rng(0)
    for values in VALUES * 2:
        pairs = [(v, (v + 1) % N) for v in range(N)] + rng.integers(N, size=(16, 2)).tolist()
        yield [(a, b, values[rng.integers(len(values))]) for a, b in pairs]


def merged(triples, rule, directed):
    copies = collections.defaultdict(list)
    for a, b, weight in triples:
        for edge in [(a, b)] if directed else [(a, b), (b, a)]:
            copies[edge].append(weight)
    return sorted((a, b, RULES[rule](weights)) for (a, b), weights in copies.items() if a != b)


def columns(triples):
    return dict(zip(("from", "to", "weight"), map(list, zip(*triples, strict=True)), strict=True))


def arrays(triples, **options):
    tails, heads, weights = columns(triples).values()
    return kscc.Graph.from_edges(tails, heads, weights=weights, **options)


def coo(triples):
    tails, heads, weights = columns(triples).values()
    return sp.coo_array((weights, (tails, heads)), shape=(N, N))


def csr(triples):
    tails, heads, weights = columns(sorted(triples)).values()
    return sp.csr_array((weights, heads, np.searchsorted(tails, range(N + 1))), shape=(N, N))


def as_networkx(triples):
    graph = nx.empty_graph(N, nx.MultiDiGraph)
    graph.add_weighted_edges_from(triples)
    return graph


def as_igraph(triples):
    values = {"weight": [edge[2] for edge in triples]}
    return igraph.Graph(N, [edge[:2] for edge in triples], directed=True, edge_attrs=values)


def as_rustworkx(triples):
    graph = rustworkx.PyDiGraph()
    graph.extend_from_weighted_edge_list(triples)
    return graph


def converted(make):
    return lambda triples, **options: kscc.as_graph(make(triples), weight=True, **options)


def table(make):
    return lambda triples, **o: kscc.Graph.from_table(make(columns(triples)), weight=True, **o)


def binary(write):
    return lambda triples, **options: read(write(triples), weight=True, **options)


def text(head, row, tail=""):
    def write(triples):
        rows = "".join(row.format(a + 1, b + 1, weight) for a, b, weight in triples)
        return head.format(m=len(triples)) + rows + tail

    return binary(write)


GML_NODES = "".join(f"node [ id {v + 1} ] " for v in range(N))
XML_NODES = "".join(f'<node id="{v + 1}"/>' for v in range(N))
GML_EDGE = "edge [ source {} target {} weight {} ]\n"
XML_EDGE = '<edge source="{}" target="{}"><data key="weight">{}</data></edge>'
INPUTS = {
    "arrays": arrays,
    "coo": converted(coo),
    "csr": converted(csr),
    "csc": converted(lambda triples: csr([(b, a, w) for a, b, w in triples]).T),
    "networkx": converted(as_networkx),
    "igraph": converted(as_igraph),
    "rustworkx": converted(as_rustworkx),
    "graph": converted(lambda triples: arrays(triples, parallel_edges=True)),
    "dict": table(dict),
    "pandas": table(pd.DataFrame),
    "polars": table(pl.DataFrame),
    "arrow": table(pa.table),
    "parquet": binary(lambda triples: pd.DataFrame(columns(triples)).to_parquet()),
    "npz": binary(lambda triples: saved(sp.save_npz, coo(triples))),
    "csv": text("from,to,weight\n", "{},{},{}\n"),
    "mtx": text("%%MatrixMarket matrix coordinate real general\n5 5 {m}\n", "{} {} {}\n"),
    "dimacs": text("p sp 5 {m}\n", "a {} {} {}\n"),
    "konect": text("% asym weighted\n", "{} {} {}\n"),
    "pajek": text("*Vertices 5\n*Arcs\n", "{} {} {}\n"),
    "gml": text(f"graph [ directed 1 {GML_NODES}", GML_EDGE, "]"),
    "graphml": text(
        f'<graphml><graph edgedefault="directed">{XML_NODES}', XML_EDGE, "</graph></graphml>"
    ),
}


def by_position(graph):
    first = graph.names[0]
    return [(a - first, b - first, weight) for a, b, weight in triples_of(graph)]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", INPUTS)
def test_an_edge_has_the_sum_the_least_or_the_largest_of_its_weights(kind, rule):
    for triples in listings():
        for directed in (True, False):
            graph = INPUTS[kind](triples, repeats=rule, directed=directed)
            assert by_position(graph) == merged(triples, rule, directed)


@pytest.mark.parametrize("rule", RULES)
def test_an_undirected_multigraph_becomes_a_plain_graph(rule):
    for triples in listings():
        theirs = nx.empty_graph(N, nx.MultiGraph)
        theirs.add_weighted_edges_from(triples)
        graph = kscc.as_graph(theirs, weight=True, repeats=rule)
        assert triples_of(graph) == merged(triples, rule, directed=False)
        assert type(graph.to_networkx()) is nx.Graph


def test_the_rule_holds_between_an_arc_and_an_edge():
    content = "*Vertices 2\n*Arcs\n1 2 3\n*Edges\n2 1 5\n1 2 4\n"
    assert read(content, weight=True, repeats="min").weights.tolist() == [3, 4]


ROWS = [(0, 1, 2), (0, 1, 3)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: arrays(ROWS, repeats="mean"), "must be 'sum', 'min', 'max' or None"),
        (lambda: arrays(ROWS, repeats=min), "must be 'sum', 'min', 'max' or None"),
        (lambda: arrays(ROWS, repeats="min", parallel_edges=True), "only one"),
        (lambda: kscc.Graph.from_edges([0], [1], repeats="min"), "ask for weights"),
        (lambda: kscc.Graph.from_table(columns(ROWS), repeats="min"), "ask for weights"),
        (lambda: kscc.as_graph(coo(ROWS), repeats="min"), "ask for weights"),
        (lambda: read("1 2 3\n", repeats="min"), "ask for weights"),
        (lambda: kscc.as_graph(arrays(ROWS), repeats="min"), "has added up its repeats"),
    ],
)
def test_a_rule_that_cannot_be_followed_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
