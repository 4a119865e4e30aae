import gzip
import io

import networkx as nx
import numpy as np
import pytest
from graphs import edges_of

import kscc_numba as kscc
from kscc_numba._graph import ids
from kscc_numba._readers.text import lines

pytestmark = pytest.mark.filterwarnings("error:the stream")

NUMBERS = [(1, 2), (2, 3), (3, 1)]
LETTERS = [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.fixture(autouse=True, params=["python", "scanner"])
def parser(request, monkeypatch):
    """Run every test with and without the compiled scanner."""
    monkeypatch.setattr(lines, "SCAN_FROM", 0 if request.param == "scanner" else 2**60)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return edges_of(kscc.read_graph(io.BytesIO(data), **options))


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3\n3 1\n",
        "1 2\r\n2 3\r\n3 1",
        "1 2\r2 3\r3 1\r\x1a",
        "\ufeff1,2\n2,3\n3,1\n",
        " 1 ;\t2 \n2;3\n\n;;\n3;1\n",
        "1\t2\t0.5\n2\t3\t1\n3\t1\t2\n",
        "1 2\t0,5\n2 3\t1,5\n3 1\t2,5\n",
        "1 2 0,5\n2 3 1,5\n3 1 2,5\n",
        "1;2;0,5\n2;3;1,5\n3;1;2,5\n",
        "1|2\n2|3\n3|1\n",
        "1, 2\n2, 3\n3, 1\n",
        "1,\t2\n2,\t3\n3,\t1\n",
        '"1","2"\n"2","3"\n"3","1"\n',
        "1 2 {'weight': 1, 'b': 2}\n2 3 {}\n3 1 {}\n",
        "# a comment\n1 2 # why\n%\n#9 9\n2 3 7\n%8 8\n3 1\n",
        "1.0,2\n2.0,3\n3.0,1\n",
        "".join(f"{a:.18e} {b:.18e}\n" for a, b in NUMBERS),
        "citing cited\n1 2\n2 3\n3 1\n",
        "Citations\nu v\n1 2\n2 3\n3 1\n",
        "Citations of 2024, by year\n\nciting,cited\n1,2\n2,3\n3,1\n",
        "Some edges of ours\n1,2\n2,3\n3,1\n",
        "weight,TO,From\n9,2,1\n9,3,2\n9,1,3\n",
        "id;target_id;source_id\n7;2;1\n8;3;2\n9;1;3\n",
        "# id,target,source\n7,2,1\n8,3,2\n9,1,3\n",
        ",u,v\n0,1,2\n1,2,3\n2,3,1\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,1\n",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n',
        "from to\n1 2 0.5\n2 3 1\n3 1 2\n",
        "Unnamed: 0,u,v\n0,1,2\n1,2,3\n2,3,1\n",
        "start,end,src,dst\n5,6,1,2\n5,7,2,3\n8,9,3,1\n",
        "hash,from_address,to_address\nx,1,2\ny,2,3\nz,3,1\n",
        "bodyId_post,bodyId_pre,weight\n2,1,9\n3,2,9\n1,3,9\n",
        "type_pre,type_post,post_pt_root_id,pre_pt_root_id\nx,y,2,1\nx,y,3,2\nx,y,1,3\n",
        "n,Postsynaptic,Presynaptic\n9,2,1\n9,3,2\n9,1,3\n",
        "id_post,id_pre,name_pre,name_post\n2,1,x,y\n3,2,x,y\n1,3,x,y\n",
        "year,country_to,country_from\n9,2,1\n9,3,2\n9,1,3\n",
        "TargetAirport,SourceAirport\n2,1\n3,2\n1,3\n",
        "u,v,valid_from,valid_to,score_pre,score_post\n1,2,7,8,5,6\n2,3,7,8,5,6\n3,1,7,8,5,6\n",
        "Nodes,3\nsource,target\n1,2\n2,3\n3,1\n",
        "1,2.00\n2,3.000000\n3e+00,1\n",
        "sep=;\nfrom;to\n1;2\n2;3\n3;1\n",
        "source,target\n1,2\n2,3\n\ufeffsource,target\n3,1\n",
    ],
)
def test_numeric_ids_as_people_save_them(content):
    assert read(content) == NUMBERS


@pytest.mark.parametrize(
    "content",
    [
        "a b\nb c\nc a\n",
        "a,b,1\nb,c,2\nc,a,3\n",
        "a;b;1,5\nb;c;2,5\nc;a;3,5\n",
        "a,b,x;y\nb,c,x;y\nc,a,x;y\n",
        "a  ,  b\n b,c\u00a0\nc , a,,\n",
        "'a' 'b'\n'b' 'c'\n'c' 'a'\n",
        "a b {'colour': 'dark red'}\nb c {}\nc a {}\n",
        "a b {'w': 1, 'x': 2}\nb c {'w': 1, 'x': 2}\nc a {'w': 1, 'x': 2}\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n',
        "#node1\tnode2\tscore\na\tb\t1\nb\tc\t1\nc\ta\t1\n",
        "year,origin_airport,dest_airport\n1,a,b\n1,b,c\n1,c,a\n",
        "#made by a script\na b\nb c\nc a\n",
        "Source,Target\na,b\nb,c\nc,a\n",
        "My network,,\n,,\nkind,target,source\nx,b,a\nx,c,b\nx,a,c\n",
        "Exported today, twice\nfrom\tto\na\tb\nb\tc\nc\ta\n",
        "regulator,gene,score\na,b,1\nb,c,2\nc,a,3\n",
        'from,to,note\na,b,"two\nlines, ""quoted"""\nb,c,\nc,a,x\n',
    ],
)
def test_text_ids_as_people_save_them(content):
    assert read(content) == LETTERS


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("007 8\n8 1.10\n", [("007", "8"), ("8", "1.10")]),
        ("1e+05 1.2e+07\n", [(100_000, 12_000_000)]),
        ("[0 0] [0 1]\n", [("[0 0]", "[0 1]")]),
        ("a A\n", [("a", "A")]),
        (f"{2**63 - 1} -5\n-5 {10**17}\n", [(-5, 10**17), (2**63 - 1, -5)]),
        (f"{2**63} 1\n", [(str(2**63), "1")]),
        ("caf\xe9,x\nx,cafe\u0301\n", [("caf\xe9", "x"), ("x", "caf\xe9")]),
        ("a,b\n", [("a", "b")]),
        ("pre-op,post-op\npost-op,x\n", [("post-op", "x"), ("pre-op", "post-op")]),
        ('"from","to","n"\n"NA","x",NA\n', [("NA", "x")]),
        ("from,to\nNA,ZA\n", [("NA", "ZA")]),
        ("NA,null\nnull,nan\n", [("NA", "null"), ("null", "nan")]),
        ("New York,Rome\nRome,San Jose\n", [("New York", "Rome"), ("Rome", "San Jose")]),
        ('"Doe, J","Roe, K"\n"Roe, K",x\n', [("Doe, J", "Roe, K"), ("Roe, K", "x")]),
        ("Doe, J\tRoe, K\nRoe, K\tx\n", [("Doe, J", "Roe, K"), ("Roe, K", "x")]),
        ('"New York" Rome\nRome x\n', [("New York", "Rome"), ("Rome", "x")]),
        ("O'Hare,'t Zand\n't Zand,x\n", [("'t Zand", "x"), ("O'Hare", "'t Zand")]),
        (
            "from,to,note\n'Tis,Rockin',x\nRockin',Oslo,y\n",
            [("'Tis", "Rockin'"), ("Rockin'", "Oslo")],
        ),
        ("from,to,note\n'Tis,Rockin',\n", [("'Tis", "Rockin'")]),
        ("'Tis Rockin'\nRockin' Oslo\n", [("'Tis", "Rockin'"), ("Rockin'", "Oslo")]),
        ("from,to,note\n'Doe, J',x,y\n", [("Doe, J", "x")]),
        ("'New York' 'San Jose'\n'San Jose' x\n", [("New York", "San Jose"), ("San Jose", "x")]),
        ('"Big" Ben\tx\nx\ty\n', [('"Big" Ben', "x"), ("x", "y")]),
        ("# links\n%C3%81\ta\na\tb\n", [("%C3%81", "a"), ("a", "b")]),
        ("#ai,#ml\n#ml,x\n", [("#ai", "#ml"), ("#ml", "x")]),
        ("from,to\n#ai,x\nx,#ai\n", [("#ai", "x"), ("x", "#ai")]),
        ("source,target\nsource,sink\n", [("source", "sink")]),
        ("source,target,Type\n1,2,Undirected\n2,3,Directed\n", [(1, 2), (2, 1), (2, 3)]),
        ("source,target\n", []),
    ],
)
def test_ids_stay_as_written(content, edges):
    assert read(content) == edges


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_in_any_form(encoding):
    assert read("from,to\r\nMalmö,Київ\r\n".encode(encoding)) == [("Malmö", "Київ")]


@pytest.mark.parametrize(
    ("content", "message", "n_edges"),
    [
        ("hub,1\n1,2\n", "line 1: 'hub' is no number", 2),
        ("from,to\nRome,Oslo\nOslo,NA\n", "line 3: 'NA' .*may mark a missing value", 2),
        ("from\tto\n\\N\tOslo\n", "line 2: .*may mark a missing value", 1),
        ("0,1\n10,20\n20,10\n", "line 1: .*pandas' column names", 3),
        ("4 3\n3 2\n2 1\n1 4\n", "line 1: .*numbers of vertices and edges", 4),
        ("4 3\n0 1\n1 2\n2 0\n0 2\n", "line 1: .*numbers of vertices and edges", 5),
        ("10 3\n1 2\n2 3\n3 1\n", "line 1: .*numbers of vertices and edges", 4),
        ("4 4\n2 4\n1 3\n2 4\n", "line 1: .*numbers of vertices and edges", 2),
        ("a x 1\nb x 2\na y 1\n", "no id is both a source and a target", 3),
        ("0,3,4\n1,4,5\n2,5,3\n3,4,3\n4,5,4\n", "the first column counts the rows", 5),
    ],
)
def test_a_file_that_may_be_something_else_is_read_with_a_warning(content, message, n_edges):
    with pytest.warns(UserWarning, match=message):
        assert len(read(content)) == n_edges


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("7.20576E+17", "7.20577E+17", "line 2: '7.20576E.17' looks rounded"),
        ("7,20576E+17", "7,20577E+17", "looks rounded"),
        ("5", "1.23457e+06", "looks rounded"),
        ("5", "7.205759406123450000e+17", "looks rounded"),
        ("5", "720575940612345000.0", "looks rounded"),
        ("720575940612345000", "720575940698765000", "line 2: '720575940612345000' looks rounded"),
        ("Rik", "2.31E+19", "looks rounded"),
        ("TP53", "1-Mar", "turned into a date"),
        ("007", "7", "line 2: '007' and '7' are two vertices"),
        ("1.1", "1.10", "two vertices"),
        ("-0", "0", "two vertices"),
        ("1,000", "1000", "two vertices"),
        ("Rome", "rome", "two vertices"),
        ("Rome", "Rome.", "two vertices"),
        ("San Jose", "San\xa0Jose", "two vertices"),
        ("Rome", "Rome\u200b", "two vertices"),
    ],
)
def test_a_spelling_that_may_merge_or_split_vertices_is_read_with_a_warning(first, second, message):
    third = "9" if first[0] in "-0123456789" else "x"
    with pytest.warns(UserWarning, match=message):
        assert len(read(f"source\ttarget\n{first}\t{second}\n{third}\t{first}\n")) == 2


def test_a_code_page_is_never_guessed_in_silence():
    with pytest.warns(UserWarning, match="line 2.*Windows-1252"):
        assert read("from,to\nMalmö,Besançon\n".encode("cp1252")) == [("Malmö", "Besançon")]
    assert read("# café\n1 2\n".encode("cp1252")) == [(1, 2)]
    cyrillic = "from,to\nКиїв,Львів\n".encode("cp1251")
    assert read(cyrillic, encoding="cp1251") == [("Київ", "Львів")]
    with pytest.raises(ValueError, match=r"line 2.*encoding="):
        read(cyrillic)


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        ("gene,partner\na,b\n", "line 1.*header=", {"header": True}, [("a", "b")]),
        ("x,y\na,b\n", "line 1.*header=", {"header": False}, [("a", "b"), ("x", "y")]),
        ("from,to\nto,from\n", "header=", {"header": True}, [("to", "from")]),
        ("a,b\n#b,c\nb,a\n", "line 2.*comments=", {"comments": "#"}, [("a", "b"), ("b", "a")]),
        ("a b\n#b a\n", "line 2.*comments=", {"comments": ""}, [("#b", "a"), ("a", "b")]),
        ("0,1\na,b\n", "line 1.*header=", {"header": True}, [("a", "b")]),
        ("name,name\na,b\n", "line 1.*header=", {"header": True}, [("a", "b")]),
        ("Ferry routes 2024\na b\n", "line 1.*header=", {"header": True}, [("a", "b")]),
        ("from to\n0 5 6\n", "line 2.*columns=", {"columns": (1, 2)}, [(5, 6)]),
        ("who,whom,start,end\n1,2,8,9\n", "columns=", {"columns": ("who", "whom")}, [(1, 2)]),
        ("1 2 3 4\n2 3 4\n3 4\n", "neighbours", {"columns": (0, 1)}, [(1, 2), (2, 3), (3, 4)]),
        ("a b c {}\n", "line 1.*quote the names", {"columns": (0, 2)}, [("a", "c")]),
        ("a;b,c\n", "separator=", {"separator": ";"}, [("a", "b,c")]),
        ("id,u,v\n7,1,2\n", "line 1.*columns=", {"columns": ["V", "u"]}, [(2, 1)]),
        ("head,relation,tail\n1,5,2\n", "line 1.*columns=", {"columns": (0, 2)}, [(1, 2)]),
        ("a b\nb c d\n", "line 2.*columns=", {"columns": (0, 1)}, [("a", "b"), ("b", "c")]),
        ("from,to\nDoe, J,x\n", "line 2.*quote", {"columns": (0, 2)}, [("Doe", "x")]),
        ("2 2 1\n1 2\n", "line 1.*'mtx'", {"format": "mtx"}, [(1, 2)]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, message, options, edges):
    with pytest.raises(ValueError, match=message):
        read(content)
    assert read(content, **options) == edges


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n\n3\n", "line 3: expected two ids"),
        ("5\n1 2\n2 3\n", "line 1: expected two ids"),
        ("from,to\na,b\nc,\n", "line 3: expected two ids"),
        ("1\t2\n\t3\t4\n", "line 2: expected two ids"),
        ("\t2\n2\t3\n3\t1\n", "line 1: expected two ids"),
        (",2,9\n2,3,9\n3,1,9\n", "line 1: expected two ids"),
        ("1,2\n#N/A,3\n3,1\n", "line 2: .*'#N/A' marks a missing value"),
        ("from,to\na,b\nb,#REF!\n", "line 3: .*missing value"),
        ("1 2\n2 3\n3 NaN\n", "line 3: .*missing value"),
        ('"from","to"\n"a","b"\n"b",NA\n', "line 3: .*bare NA marks a missing value"),
        ('"from" "to"\n"1" "a" "NA"\n"2" NA "a"\n', "line 3: .*bare NA"),
        ("a\nb\n", "line 1: expected two ids"),
        ('from,to\na,b\nc,"d\n', "line 3"),
        ('from\tto\na\tb\nc\t"d\n', "line 3: a quote opens"),
        ("", "line 1: the file is empty"),
        (b"1 2\n\x00\x01\x02\xff", "line 2: this is a binary file"),
        ("from,to\na,b\n".encode("utf-16")[:-1], "line 2: this is not valid utf-16"),
        (gzip.compress(b"1 2\n2 3\n")[:-4], "line 3: the gzip data is truncated"),
        ('<?xml version="1.0"?>\n', "XML.*GraphML"),
    ],
)
def test_a_broken_file_is_refused_with_its_name_and_the_line(content, message, tmp_path):
    path = tmp_path / "broken.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(ValueError, match=rf"broken\.txt.*{message}"):
        kscc.read_graph(path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "dot"}, "unknown format"),
        ({"columns": (0, 0)}, "two different"),
        ({"columns": "ab"}, "two different"),
        ({"columns": ("x", "y")}, "no single column is named 'x'"),
        ({"columns": (0, 5)}, "expected two ids"),
        ({"separator": ", "}, "one character"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"format": "mtx", "header": True}, "option for edge lists"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        read("1 2\n2 3\n", **options)


@pytest.mark.parametrize("comments", ["", "!", "%"])
def test_a_mark_that_the_user_did_not_name_starts_no_comment(comments):
    assert read("#a,b\nx,y\ny,z\n", comments=comments, header=True) == [("x", "y"), ("y", "z")]


def test_undirected_and_parallel_edges():
    content = "1 2\n1 2\n2 2\n"
    assert read(content, directed=False) == [(1, 2), (2, 1)]
    assert read(content, parallel_edges=True) == [(1, 2), (1, 2)]


def test_a_long_file_with_huge_sparse_ids(monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK", 1000)
    monkeypatch.setattr(ids, "_CHUNK", 50)
    rng = np.random.default_rng(0)
    edges = rng.choice(rng.integers(-(10**17), 10**17, 700), (3000, 2)).tolist()
    expected = sorted({(a, b) for a, b in edges if a != b})
    assert read("".join(f"{a}\t{b}\n" for a, b in edges)) == expected


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("data", [False, True, ["weight"]])
@pytest.mark.parametrize(
    "name", [tuple, lambda v: (f"row {v[0]}", (v[1], 0.5)), lambda v: v if sum(v) else "corner"]
)
def test_tuples_as_networkx_writes_them_are_read_whole(name, data, delimiter):
    grid = nx.relabel_nodes(nx.grid_2d_graph(3, 2).to_directed(), name)
    nx.set_edge_attributes(grid, 0.5, "weight")
    content = "\n".join(nx.generate_edgelist(grid, delimiter, data))
    assert read(content) == sorted((str(a), str(b)) for a, b in grid.edges)
