"""Repeats, cells that are no edge, infinities and dates on the command line."""

import json
import math

import pandas as pd

MAILS = "from,to,sent\na,b,{0}20\na,b,{0}10\nb,a,{0}15\nb,c,{0}11\n"
ASCENDING = "dendrogram in.csv --thresholds --ascending --weight-column sent"


def test_repeats(kscc, tmp_path):
    (tmp_path / "in.csv").write_text(MAILS.format(""))
    status, table, errors = kscc(f"{ASCENDING} --format csv")
    assert (status, table.split()[1]) == (0, "30,2,2")
    assert "warning: the weights of repeated edges were added up" in errors
    assert kscc(f"{ASCENDING} --format csv --repeats min")[1:] == (table.replace("30", "15"), "")
    assert "ask for weights" in kscc("edge in.csv --repeats min")[2]
    assert kscc("bridges in.csv --weight --repeats min")[0] == 0


def test_dates_in_every_format(kscc, tmp_path):
    (tmp_path / "in.csv").write_text(MAILS.format("2024-01-31T18:"))
    assert "--repeats" in kscc(ASCENDING)[2]
    command, level = f"{ASCENDING} --repeats min", "2024-01-31 18:15:00"
    summary = kscc(f"{command} -o out.parquet")[1]
    assert f"from 2024-01-31 18:10:00 to {level}\n" in summary
    assert summary.splitlines()[-1].startswith(f"  {level}")
    assert pd.read_parquet(tmp_path / "out.parquet")["level"].tolist() == [pd.Timestamp(level)]
    assert kscc(f"{command} --format csv")[1].splitlines()[1] == f"{level},2,2"
    assert json.loads(kscc(f"{command} --format json")[1])["joins"] == [level, level, None]
    assert "serve only threshold" in kscc("edge in.csv --weight-column sent --repeats min")[2]


def test_an_infinite_cell_stays_a_number_in_strict_json(kscc, tmp_path):
    (tmp_path / "in.csv").write_text(",a,Infinity,c\na,0,inf,0\nInfinity,inf,0,4\nc,2,0,0\n")
    assert "--no-edge 0" in kscc("dendrogram in.csv --weight")[2]
    _, text, errors = kscc("dendrogram in.csv --weight --no-edge 0 --format json")
    document = json.loads(text, parse_constant=int)  # which refuses the bare word
    assert (document["joins"], errors) == ([math.inf, math.inf, 2], "")
    assert document["names"] == ["a", "Infinity", "c"]
    assert "3 vertices, 6 edges" in kscc("edge in.csv --no-edge nan")[1]
