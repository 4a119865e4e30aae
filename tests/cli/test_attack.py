"""`kscc attack`, and who is cut off in `kscc failures`."""

import json
from pathlib import Path

import pytest

import kscc_numba


def test_the_summary_of_failures_says_who_is_cut_off(kscc):
    *_, header, row = kscc("failures g.csv --undirected --kind vertex")[1].splitlines()[:-1]
    assert header.split()[-3:] == ["cut", "off", "who"]
    assert row.split() == ["c", "2", "3", "6", "2", "a,", "b"]


def test_an_attack_in_each_format(kscc):
    status, out, _ = kscc("attack g.csv --undirected")
    assert status == 0
    assert "Attack on 6 of 6 vertices" in out
    assert "first to go: c, e, a" in out
    assert "peaks after 1 removal, with 2 vertices" in out
    rows = kscc("attack g.csv --format csv")[1].split()
    assert rows[:2] == ["removed,vertex,n_components,largest,second_largest,pairs", "0,,2,5,1,10"]
    document = json.loads(kscc("attack g.csv --kind edge --seed 3 -k 2 --format json")[1])
    expected = kscc_numba.edge_attack(kscc_numba.read_graph("g.csv"), k=2, seed=3)
    assert (document["kind"], document["k"]) == ("edge", 2)
    steps = [[step["source"], step["target"]] for step in document["steps"]]
    assert steps == [[None, None], *expected.elements.tolist()]


def test_parquet_has_no_element_in_its_first_row(kscc):
    parquet = pytest.importorskip("pyarrow.parquet")
    assert kscc("attack g.csv -o out.parquet")[0] == 0
    assert parquet.read_table("out.parquet")["vertex"].to_pylist()[:2] == [None, "c"]


@pytest.mark.parametrize(("kind", "first"), [("vertex", "1,c,"), ("edge", "1,a,b,")])
def test_a_table_of_failures_is_an_order(kscc, kind, first):
    kscc(f"failures g.csv --kind {kind} -o order.csv")
    rows = kscc(f"attack g.csv --kind {kind} --order-file order.csv --format csv")[1].split()
    assert len(rows) == len(Path("order.csv").read_text().split()) + 1
    assert rows[2].startswith(first)


@pytest.mark.parametrize(
    ("options", "order", "message"),
    [
        ("--order-file o", b"a\n\nz\n", "o, line 3: 'z' is not a vertex"),
        ("--order-file o", b"a\nb\na\n", "removes 'a' twice"),
        ("--order-file o", b"\xff", "o, line 1: 'utf-8' codec"),
        ("--order-file o --kind edge", b"a b\n", "o, line 1: expected a source, a comma"),
        ("--order-file missing", b"", "missing: No such file"),
        ("--order-file o --order random", b"", "not both"),
        ("--kind edge --order degree", b"", "edges have no degree"),
        ("--seed 1", b"", "--seed needs --order random"),
        ("--order random --seed -1", b"", "seed must be at least 0"),
        ("-k 0", b"", "k must be at least 1"),
    ],
)
def test_bad_input_is_one_line(kscc, options, order, message):
    Path("o").write_bytes(order)
    status, out, err = kscc(f"attack g.csv {options}")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
