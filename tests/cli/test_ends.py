"""Connectivity and flows from some vertices to others, on the command line."""

import json
from pathlib import Path

import pandas as pd
import pytest

# Two springs and two towns. All but the direct edge from a to x passes m, and then n.
PIPES = "from,to,litres\na,m,3\nb,m,2\nm,n,4\nn,x,1\nn,y,3\na,x,0.5\ny,a,7\n"
ENDS = "--source a --source b --targets x y"


@pytest.fixture(autouse=True)
def pipes(kscc):
    Path("p.csv").write_text(PIPES)


def document(kscc, command):
    status, out, err = kscc(f"{command} --format json")
    assert (status, err) == (0, "")
    return json.loads(out, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    "sources",
    [
        "--source a --source b",
        "--sources a b",
        "--sources a --source b --sources a",
        "--sources-file s.csv",
    ],
)
def test_an_end_may_be_several_vertices(kscc, sources):
    Path("s.csv").write_text("vertex,height\na,4\n\nb,5\n")
    found = document(kscc, f"connectivity p.csv {sources} --target y --weight")
    assert (sorted(found["sources"]), found["target"]) == (["a", "b"], "y")
    assert (found["edge_connectivity"], found["edge_cut"]["elements"]) == (3, [["n", "y"]])


def test_the_key_of_an_end_goes_by_the_option_and_the_file_may_come_last(kscc):
    assert document(kscc, "connectivity --sources a --target y p.csv")["sources"] == ["a"]


def test_direct_edges_can_be_skipped(kscc):
    assert kscc(f"connectivity p.csv {ENDS}")[1].splitlines()[2:] == [
        "edge connectivity from a, b to x, y: 2 (cut: a -> x, m -> n)",
        "vertex connectivity from a, b to x, y: 2 (no cut exists)",
    ]
    summary = kscc(f"connectivity p.csv {ENDS} --skip-direct")[1]
    assert "to x, y: 2 (cut: a -> x, m -> n)" in summary
    assert "to x, y, without direct edges: 1 (cut: " in summary
    assert "from 4 vertices to y:" in kscc("connectivity p.csv --sources a b m n --target y")[1]


@pytest.mark.parametrize("ends", ["", "--source a --target b"])
def test_an_infinite_connectivity_in_each_format(kscc, ends):
    Path("p.csv").write_text("from,to,weight\na,b,inf\nb,a,inf\n")
    command = f"connectivity p.csv --weight {ends}"
    assert "by weight: inf (no cut exists)" in kscc(f"{command} -o out.parquet")[1]
    found = document(kscc, command)
    assert (found["edge_connectivity"], found["edge_cut"]) == (float("inf"), None)
    assert kscc(f"{command} --format csv")[1].split()[1:] == ["edge,inf", "vertex,1"]
    assert pd.read_parquet("out.parquet")["connectivity"].tolist() == [float("inf"), 1]


def test_a_lone_vertex_has_no_connectivity(kscc):
    Path("p.csv").write_text("from,to,weight\na,a,inf\n")
    assert kscc("connectivity p.csv --weight --format csv")[1].split()[1:] == ["edge,0", "vertex,0"]
    assert kscc("connectivity p.csv --source a --format csv")[1].split()[1:] == ["a,0,0"]


def tables(kscc, command):
    """The table of each format, as lists of records."""
    for name in ("out.csv", "out.tsv", "out.parquet"):
        assert kscc(f"{command} -o {name}")[0] == 0
    frames = pd.read_csv("out.csv"), pd.read_table("out.tsv"), pd.read_parquet("out.parquet")
    return [frame.to_dict("records") for frame in frames]


@pytest.mark.parametrize("weight", ["", "--weight"])
@pytest.mark.parametrize(
    ("end", "other"), [("--sources a b", "--target"), ("--target x", "--source")]
)
def test_one_end_gives_what_each_pair_does(kscc, end, other, weight):
    command = f"connectivity p.csv {weight} {end}"
    rows = document(kscc, command)["connectivities"]
    assert tables(kscc, command) == [rows] * 3
    assert sorted(row["vertex"] for row in rows) == list("abmnxy")
    for row in rows:
        if (vertex := row.pop("vertex")) in end.split():
            assert row == {"edge_connectivity": 0, "vertex_connectivity": 0}
        else:
            assert row.items() < document(kscc, f"{command} {other} {vertex}").items()


def test_the_summary_for_one_end_has_the_weakest_first_and_not_the_end(kscc):
    Path("p.csv").write_text("from,to,weight\na,b,inf\nb,c,2\na,c,1\nd,a,1\n")
    assert kscc("connectivity p.csv --weight --source a")[1].splitlines()[3:8] == [
        "edge connectivity from a, by weight, the weakest vertices first",
        "  connectivity  vertices  which",
        "             0         1  d",
        "             3         1  c",
        "           inf         1  b",
    ]


def test_a_flow_in_each_format(kscc):
    command = "flow p.csv --source a --targets x y"
    amounts = {"am": 3, "ax": 0.5, "mn": 3}
    found = document(kscc, command)
    assert tables(kscc, command) == [found["flow"]] * 3
    carried = {row["source"] + row["target"]: row["amount"] for row in found["flow"]}
    assert carried.pop("nx", 0) + carried.pop("ny") == pytest.approx(3)
    assert (found["value"], carried) == (3.5, pytest.approx(amounts))
    assert (found["source"], found["targets"]) == ("a", ["x", "y"])


def test_a_flow_shows_both_extreme_cuts(kscc):
    assert kscc(f"flow p.csv {ENDS}")[1].splitlines()[-2:] == [
        "minimum cut nearest the sources, 2 edges: a -> x, m -> n",
        "minimum cut nearest the targets, 3 edges: a -> x, n -> x, n -> y",
    ]
    found = document(kscc, f"flow p.csv {ENDS}")
    assert found["cut_nearest_sources"]["source_side"] == ["a", "b", "m"]
    assert found["cut_nearest_targets"]["sink_side"] == ["x", "y"]
    assert found["critical_edges"] == [["a", "x"], ["m", "n"], ["n", "x"], ["n", "y"]]


def test_a_flow_without_weights_and_one_of_nothing(kscc):
    assert document(kscc, f"flow p.csv {ENDS} --no-weight")["value"] == 2
    command = "flow p.csv --source x --target a"
    assert (document(kscc, command)["value"], tables(kscc, command)) == (0, [[]] * 3)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("flow missing.csv --source a", "needs both ends"),
        (f"flow missing.csv {ENDS} --no-weight --weight-column w", "cannot go with"),
        ("flow g.csv --source a --target b", "--no-weight gives each edge the capacity 1"),
        ("flow p.csv --sources a x --targets x y", "'x' is in both"),
        ("flow p.csv --source a --targets x z", "'z' is not a vertex"),
        ("flow endless.csv --source a --target b", "unlimited"),
        ("connectivity p.csv --sources-file empty.csv", "sources is empty"),
        ("connectivity p.csv --targets-file g.csv", "g.csv, line 1: 'from' is not a vertex"),
        ("connectivity p.csv --targets-file missing.csv", "missing.csv: No such file"),
    ],
)
def test_bad_ends_are_refused_in_one_line(kscc, command, cause):
    Path("empty.csv").write_text("")
    Path("endless.csv").write_text("from,to,weight\na,b,inf\n")
    status, out, err = kscc(command)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
