"""The subcommands without weights."""

import json
import zipfile

import pytest


def test_the_summary_says_what_was_read_and_found(kscc):
    status, out, err = kscc("edge g.csv -k 1")
    assert (status, err) == (0, "")
    assert out.splitlines()[:3] == [
        "g.csv: edge list (commas, header), directed",
        "6 vertices, 7 edges; dropped 1 loop and 1 repeat",
        "2 1-edge components, 1 with more than one vertex; the largest has 5 vertices",
    ]


def test_json_and_csv(kscc):
    components = [["a", "b", "c"], ["c", "d", "e"], ["e", "f"]]
    expected = {"kind": "vertex", "k": 2, "vertices": 6, "edges": 14, "components": components}
    command = "vertex g.csv --undirected --degenerate --method basic --workers 1 --format"
    assert json.loads(kscc(f"{command} json")[1]) == expected
    rows = [f"{name},{i}" for i, members in enumerate(components) for name in members]
    assert kscc(f"{command} csv")[1].splitlines() == ["vertex,component", *rows]


@pytest.mark.parametrize(
    ("command", "summary", "document", "rows"),
    [
        (
            "hierarchy --kind vertex",
            "up to k = 2",
            {"max_k": 2},
            "vertex,cohesion a,2 b,2 c,2 d,2 e,2 f,1",
        ),
        (
            "bridges",
            "2 strong bridges: e -> f",
            {"bridges": [["e", "f"], ["f", "e"]]},
            "source,target e,f f,e",
        ),
        ("articulation-points", "points: c, e", {"articulation_points": ["c", "e"]}, "vertex c e"),
        (
            "connectivity",
            "vertex connectivity: 1 (cut: e)",
            {"edge_connectivity": 1, "vertex_connectivity": 1},
            "kind,connectivity edge,1 vertex,1",
        ),
    ],
)
def test_the_other_subcommands(kscc, command, summary, document, rows):
    command += " g.csv --undirected"
    assert summary in kscc(command)[1]
    assert json.loads(kscc(f"{command} --format json")[1]).items() >= document.items()
    assert kscc(f"{command} --format csv")[1].split() == rows.split()


def test_the_input_options_reach_the_reader(kscc, tmp_path):
    (tmp_path / "odd").write_bytes("!note\nx:y:z\n0:я:b\n0:я:b\n".encode("cp1251"))
    options = "--columns 2 y --header --separator : --comments ! --encoding cp1251"
    out = kscc(f"bridges odd {options} --input-format edges --parallel-edges --format json")[1]
    assert json.loads(out) == {"vertices": 2, "edges": 2, "bridges": []}


def test_the_summary_names_the_member_of_an_archive(kscc):
    with zipfile.ZipFile("g.zip", "w") as archive:
        archive.writestr("a.csv", "1,2\n")
        archive.write("g.csv", "b.csv")
    assert "--member" in kscc("bridges g.zip")[2]
    assert "edge list (commas, header) in b.csv" in kscc("bridges g.zip --member b.csv")[1]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("edge missing.csv", "missing.csv: No such file"),
        ("edge .", ".: Is a directory"),
        ("edge g.csv -k 0", "k must be at least 1"),
        ("failures missing.csv --workers 0", "workers must be at least 1"),
        ("edge g.csv -k two", "'two' is not a number"),
        ("vertex g.csv --method local", "only edge components"),
        ("edge g.csv --input-format mtx", "g.csv, line 1: expected the size"),
        ("edge g.csv -o nowhere/out.csv", "nowhere/out.csv: No such file"),
        ("edge g.csv -o out.csv.gz", "does not compress"),
        ("edge g.csv -o out.xlsx", "writes no .xlsx"),
        ("", "COMMAND"),
    ],
)
def test_bad_input_is_status_2_and_one_line(kscc, command, message):
    status, out, err = kscc(command)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("command", "summary", "document", "rows"),
    [
        (
            "blocks -k 2 --workers 1",
            "2 2-edge blocks, 1 with more than one vertex; the largest has 5 vertices",
            {"kind": "edge", "k": 2, "blocks": [list("abcde"), ["f"]]},
            "vertex,block a,0 b,0 c,0 d,0 e,0 f,1",
        ),
        (
            "blocks --kind vertex",
            "2 2-vertex blocks",
            {"blocks": [list("abc"), list("cde")]},
            "vertex,block a,0 b,0 c,0 c,1 d,1 e,1",
        ),
        (
            "failures",
            "2 strong bridges, the worst first",
            {"kind": "edge", "vertices": 6},
            "source,target,n_components,largest,pairs_lost e,f,2,5,5 f,e,2,5,5",
        ),
        (
            "failures --kind vertex",
            "2 strong articulation points",
            {
                "failures": [
                    {"vertex": "c", "n_components": 2, "largest": 3, "pairs_lost": 6},
                    {"vertex": "e", "n_components": 2, "largest": 4, "pairs_lost": 4},
                ]
            },
            "vertex,n_components,largest,pairs_lost c,2,3,6 e,2,4,4",
        ),
        (
            "connectivity --source a --target d",
            "vertex connectivity from a to d: 1 (cut: c)",
            {"source": "a", "target": "d", "edge_connectivity": 2},
            "kind,connectivity edge,2 vertex,1",
        ),
        (
            "connectivity --source a --target b",
            "vertex connectivity from a to b: 2 (no cut exists)",
            {"vertex_connectivity": 2, "vertex_cut": None},
            "kind,connectivity edge,2 vertex,2",
        ),
    ],
)
def test_blocks_failures_and_pairs_in_each_format(kscc, command, summary, document, rows):
    command += " g.csv --undirected"
    assert summary in kscc(command)[1]
    assert document.items() <= json.loads(kscc(f"{command} --format json")[1]).items()
    assert kscc(f"{command} --format csv")[1].split() == rows.split()


def test_a_pair_is_named_as_in_the_file(kscc, tmp_path):
    (tmp_path / "n.txt").write_text("10 20\n20 30\n")
    assert "from 30 to 10: 0 (no path)" in kscc("connectivity n.txt --source 30 --target 10")[1]
    document = json.loads(kscc("connectivity n.txt --source 10 --target 30 --format json")[1])
    assert (document["source"], document["vertex_cut"]["elements"]) == (10, [20])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("blocks missing.csv --kind vertex -k 3", "only for k = 1 and k = 2"),
        ("connectivity missing.csv --source a --skip-direct", "give --source and --target"),
        ("connectivity g.csv --source a --target a", "must differ"),
        (
            "connectivity g.csv --source a --target 7",
            "'7' is not a vertex of the graph, which has 6",
        ),
    ],
)
def test_a_bad_question_is_refused_in_one_line(kscc, command, cause):
    status, out, err = kscc(command)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
