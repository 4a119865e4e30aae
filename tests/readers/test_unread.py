import io
import pickle

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from files import held, read, saved

MATRIX = sp.csc_array(np.array([[0.0, 1], [2, 0]]))
TNTP = "<NUMBER OF ZONES> 2\n<END OF METADATA>\n\n~ init_node term_node ;\n\t1\t2\t;\n\t2\t1\t;\n"


def harwell_boeing():
    stream = io.StringIO()
    scipy.io.hb_write(stream, MATRIX)
    return stream.getvalue()


KNOWN = [
    (harwell_boeing(), "Harwell-Boeing.*hb_read"),
    ("A title|key\n  3  1  1  1\npsa  2  2  1  0\n(8I2) (8I2)\n", "Rutherford-Boeing"),
    (TNTP, "TNTP.*CSV"),
    ("digraph G {\n a -> b\n}\n", "DOT.*gv2gml"),
    ("/* by\nme */\n// too\nstrict graph\n{a -- b}\n", "DOT"),
    ('<?xml version="1.0"?>\n<gexf>\n', "GEXF.*read_gexf"),
    ("\n<!DOCTYPE html>\n<p>Not found</p>\n", "web page"),
    ('{"nodes": [], "links": []}', "JSON.*node_link_graph"),
    ("nodedef>name VARCHAR,label\na,A\nedgedef>node1,node2\na,a\n", "GDF"),
    ("dl n=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
    ("DL\nN = 2\ndata:\n0 1\n1 0\n", "UCINET"),
    ("# header\nLEDA.GRAPH\nstring\n", "LEDA"),
    ("4,2,u,graph,2,Int64,simplegraph\n1,2\n2,3\n", "Graphs.jl"),
    ("4,2,d,g\n1,2\n2,3\n", "Graphs.jl.*GraphML"),
    ("t # 0\nv 0 1\nv 1 1\ne 0 1 1\n", "gSpan"),
    ("version https://git-lfs.example/spec/v1\noid sha256:0\nsize 1\n", "Git LFS"),
    (saved(scipy.io.savemat, {"A": MATRIX}, format="4"), "MATLAB 4.*loadmat"),
    (saved(scipy.io.savemat, {"A": np.eye(2)}, format="4"), "MATLAB 4"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "workbook.*CSV"),
    (b"\x28\xb5\x2f\xfd\x04", "Zstandard.*unpack"),
    (b"FEA1\0\0\0\0", "Feather 1"),
    (pickle.dumps([1]), "pickle"),
]


@pytest.mark.parametrize(("content", "message"), KNOWN, ids=[message for _, message in KNOWN])
def test_a_known_format_is_named_with_a_way_to_convert_it(content, message):
    with pytest.raises(ValueError, match=f"^the stream.*{message}"):
        read(content)


@pytest.mark.parametrize("name", ["g.tgf", "G.ADJLIST", "g.lgl.gz"])
def test_a_suffix_is_enough_unless_the_user_overrules_it(name):
    with pytest.raises(ValueError, match=r"not read.*format 'edges'"):
        read("1 2\n", name)
    assert held("1 2\n", name, format="edges") == ([1, 2], [(1, 2)])


def test_a_user_who_knows_the_rows_of_a_format_may_read_them():
    assert held(TNTP, comments="<~", separator=" ") == ([1, 2], [(1, 2), (2, 1)])


@pytest.mark.parametrize("first", ["graph x {}", "graph x {'w': 1}", "dl n 3", "t 1", "name:a x"])
def test_names_that_only_resemble_a_mark_are_edges(first):
    source, target = first.split()[:2]
    assert (source, target) in held(f"{first}\n{target} {source}\n", header=False)[1]
