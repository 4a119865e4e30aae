"""Weights and dendrograms on the command line."""

import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fcluster

# Two pairs, between which 0.5 goes one way and 1.25 the other, and a vertex that is only reached.
PAIRS = "from,to,tons\na,b,4\nb,a,2\nb,a,1\nc,d,2.5\nd,c,6\nb,c,0.5\nd,a,1.25\nd,e,9\ne,e,7\n"


@pytest.fixture(autouse=True)
def weighted_file(kscc):
    Path("w.csv").write_text(PAIRS)


def document(kscc, command):
    status, out, err = kscc(f"{command} --format json")
    assert (status, err) == (0, "")
    return json.loads(out)


def test_the_summary_says_which_values_it_took(kscc):
    assert kscc("edge w.csv --weight -k 2.5")[1].splitlines()[1:4] == [
        "5 vertices, 7 edges; dropped 1 loop and merged 1 repeat",
        "weights: the column 'tons', from 0.5 to 9, with a total of 26.25",
        "3 2.5-edge components, 2 with more than one vertex; the largest has 2 vertices",
    ]
    assert "weights" not in kscc("edge w.csv")[1]


@pytest.mark.parametrize(("rows", "end"), [("a,a,1", "'w'"), ("a,b,1e308\nb,a,1e308", "inf")])
def test_the_summary_of_no_weights_and_of_huge_ones(kscc, rows, end):
    Path("w.csv").write_text(f"from,to,w\n{rows}\n")
    status, out, err = kscc("edge w.csv --weight")
    assert (status, err) == (0, "")
    assert out.splitlines()[2].endswith(end)


@pytest.mark.parametrize(("command", "key"), [("edge", "components"), ("blocks", "blocks")])
@pytest.mark.parametrize(
    ("k", "sets"), [(0.5, "abcd e"), (1, "ab cd e"), (3, "ab c d e"), (1e30, "a b c d e")]
)
def test_weights_are_capacities_and_k_is_real(kscc, command, key, k, sets):
    found = document(kscc, f"{command} w.csv --weight -k {k}")
    assert (found["k"], found[key]) == (k, list(map(list, sets.split())))


@pytest.mark.parametrize("column", ["0", "km"])
def test_a_column_is_chosen_by_name_or_number(kscc, column):
    Path("w.csv").write_text("km,from,to,seats\n7,a,b,1\n8,b,a,1\n")
    assert "--weight-column" in kscc("edge w.csv --weight")[2]
    for flags in (f"--weight-column {column}", f"--weight --weight-column {column}"):
        assert document(kscc, f"edge w.csv {flags} -k 7")["components"] == [["a", "b"]]


def test_a_cut_shows_its_value(kscc):
    command = "connectivity w.csv --weight --source d --target b"
    assert kscc(command)[1].splitlines()[3:] == [
        "edge connectivity from d to b, by weight: 1.25 (cut of 1 edge: d -> a)",
        "vertex connectivity from d to b, without weights: 1 (cut: a)",
    ]
    found = document(kscc, command)
    assert found["edge_connectivity"] == found["edge_cut"]["value"] == 1.25
    assert found["vertex_cut"]["value"] == 1
    assert kscc(f"{command} --format csv")[1].split()[1:] == ["edge,1.25", "vertex,1"]
    kscc(f"{command} -o out.parquet")
    assert pd.read_parquet("out.parquet")["connectivity"].tolist() == [1.25, 1]
    assert "by weight: 0 (not strongly connected)" in kscc("connectivity w.csv --weight")[1]


@pytest.mark.parametrize(
    "command",
    [
        "vertex",
        "bridges",
        "articulation-points",
        "failures",
        "attack",
        "blocks --kind vertex",
        "hierarchy --kind vertex",
    ],
)
def test_a_question_of_which_edges_exist_says_that_it_reads_no_weights(kscc, command):
    named = command.replace("attack", "attack --kind vertex")
    warning = f"kscc: warning: {named} asks only which edges exist, so it reads no weights\n"
    assert kscc(f"{command} w.csv --weight") == (0, kscc(f"{command} w.csv")[1], warning)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("hierarchy missing --weight", "use kscc dendrogram"),
        ("edge missing --weight-column w --method basic", "use --method auto"),
        ("edge missing -k 2.5", "with --weight takes a real k"),
        ("blocks missing --weight -k 0.0", "positive and finite"),
        ("edge missing --weight -k nan", "positive and finite"),
        ("dendrogram missing --blocks --thresholds", "give only one"),
        ("dendrogram missing -k 2", "need --thresholds"),
        ("dendrogram missing --ascending", "need --thresholds"),
        ("dendrogram missing --thresholds -k 0", "at least 1"),
        ("dendrogram g.csv --thresholds", "the edges have none"),
        ("edge w.csv --weight-column kg", "named 'kg'"),
    ],
)
def test_a_question_that_does_not_fit_the_weights_is_refused(kscc, command, cause):
    status, out, err = kscc(command)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_negative_weight_is_a_threshold_but_no_capacity(kscc):
    Path("w.csv").write_text("from,to,r\na,b,-0.5\nb,a,0.25\n")
    assert "'a' -> 'b' is negative" in kscc("dendrogram w.csv --weight")[2]
    assert kscc("dendrogram w.csv --thresholds --format csv")[1].split()[1:] == ["-0.5,1,2"]


@pytest.mark.parametrize(
    ("flags", "title", "rows"),
    [
        ("", "Edge dendrogram", "1,2,4"),
        ("--weight --workers 1", "Edge dendrogram", "3.0,4,2 2.5,3,2 0.5,2,4"),
        ("--thresholds", "weight at least", "3.0,4,2 2.5,3,2 0.5,2,4"),
        ("--thresholds --ascending --repeats sum", "weight at most", "4.0,2,4"),
        ("--thresholds -k 2", "k = 2, 0 levels", ""),
    ],
)
def test_a_dendrograms_curve_in_each_format(kscc, flags, title, rows):
    command = f"dendrogram w.csv {flags}"
    assert title in kscc(f"{command} -o out.parquet")[1]
    expected = ["level,n_components,largest", *rows.split()]
    assert kscc(f"{command} --format csv")[1].split() == expected
    for records in (
        document(kscc, command)["levels"],
        pd.read_parquet("out.parquet").to_dict("records"),
    ):
        assert [",".join(map(str, row.values())) for row in records] == expected[1:]


@pytest.mark.parametrize("weight", ["", "--weight"])
def test_the_dendrogram_of_blocks_has_the_blocks_of_each_level(kscc, weight):
    rows = [
        f"{a},{b},{w}\n{b},{a},{w}\n" for a in "st" for b, w in zip("xyz", (1, 2, 4), strict=True)
    ]
    Path("w.csv").write_text("from,to,w\n" + "".join(rows))
    command = f"dendrogram w.csv {weight}"
    assert "Block dendrogram" in kscc(f"{command} --blocks")[1]
    assert "blocks of 2 or more" in kscc(f"{command} --blocks")[1]
    found, components = document(kscc, f"{command} --blocks"), document(kscc, command)
    assert (found["blocks"], components["blocks"]) == (True, False)
    assert found["levels"] != components["levels"]
    for row in found["levels"]:
        blocks = document(kscc, f"blocks w.csv {weight} -k {row['level']}")["blocks"]
        assert (row["n_components"], row["largest"]) == (len(blocks), len(blocks[0]))


def test_json_holds_the_whole_tree(kscc):
    found = document(kscc, "dendrogram w.csv --weight")
    assert (found["over"], found["k"], found["joins"]) == ("k", None, [3, 3, 2.5, 2.5, None])
    names, linkage = np.array(found["names"]), np.array(found["linkage"], float)
    for height, row in enumerate(found["levels"], 1):
        labels = fcluster(linkage, height, "distance")
        single = document(kscc, f"edge w.csv --weight -k {row['level']}")["components"]
        assert sorted(names[labels == label].tolist() for label in set(labels)) == sorted(single)


def test_published_weighted_graphs(kscc, shared):
    with open(shared / "weighted" / "expected.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        Path(row["file"]).symlink_to(shared / "weighted" / row["file"])
        file = f"{row['file']} --weight" + (row["member"] and f" --member {row['member']}")
        summary = kscc(f"edge {file} -k {row['k']}")[1]
        assert f"a total of {int(row['total_weight']):,}\n" in summary
        assert f"the largest has {int(row['largest_at_k']):,} vertices" in summary
        assert document(kscc, f"dendrogram {file}")["levels"][0]["level"] == int(row["highest_k"])
