import csv
import datetime
import io
import json
import os
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

from kscc_numba import _cli

BOWTIE = "from,to\na,b\nb,c\nc,a\nc,d\nd,e\ne,c\ne,e\na,b\ne,f\n"
MODULE = [sys.executable, "-m", "kscc_numba"]


@pytest.fixture
def kscc(tmp_path, monkeypatch, capsys):
    """Run the command line in a folder with g.csv; return the status, the output and the errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(BOWTIE)

    def run(command):
        try:
            status = _cli.main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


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
        archive.writestr("b.csv", BOWTIE)
    assert "--member" in kscc("bridges g.zip")[2]
    assert "edge list (commas, header) in b.csv" in kscc("bridges g.zip --member b.csv")[1]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("edge missing.csv", "missing.csv: No such file"),
        ("edge .", ".: Is a directory"),
        ("edge g.csv -k 0", "k must be at least 1"),
        ("edge g.csv -k two", "invalid int value"),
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


def test_output_is_replaced_only_by_a_complete_result(kscc, tmp_path, monkeypatch):
    target = tmp_path / "out.json"
    target.write_text("old")
    target.chmod(0o600)

    def fail_halfway(stream, *report):
        stream.write("half")
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(_cli, "write_report", fail_halfway)
        assert kscc("edge g.csv -o out.json")[0] == 130
    assert kscc("edge missing -o out.json")[0] == 2
    assert target.read_text() == "old"
    assert "6 vertices" in kscc("edge g.csv -o out.json")[1]
    assert json.loads(target.read_text())["vertices"] == 6
    assert target.stat().st_mode & 0o777 == 0o600
    assert sorted(os.listdir()) == ["g.csv", "out.json"]


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_the_input_is_never_overwritten(kscc, tmp_path, link, monkeypatch):
    link("g.csv", "alias.csv")
    with open("g.csv") as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        for command in ("edge g.csv -o ./g.csv", "edge g.csv -o alias.csv", "edge - -o g.csv"):
            assert "is the input" in kscc(command)[2]
    assert (tmp_path / "g.csv").read_text() == BOWTIE


def test_names_stay_text(kscc, tmp_path, monkeypatch):
    (tmp_path / "g.csv").write_text("from,to\n=1+1,@x\n'=1+1,-5\n\x1b[2J,+A1\n")
    rows = csv.reader(io.StringIO(kscc("edge g.csv --format csv")[1]))
    expected = {"vertex", "'=1+1", "''=1+1", "'@x", "-5", "'+A1", "\x1b[2J"}
    assert {name for name, _ in rows} == expected
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for format in ("summary", "json", "csv"):
        assert "\x1b" not in kscc(f"edge g.csv --format {format}")[1]


def test_a_terminal_gets_a_bar_for_long_work(kscc, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(_cli, "_BAR_DELAY", 3600)
    assert kscc("edge g.csv")[2] == ""
    monkeypatch.setattr(_cli, "_BAR_DELAY", 0)
    assert "100%" in kscc("edge g.csv")[2]


def test_standard_input_and_a_closed_pipe():
    edges = "".join(f"{v} {v + 1}\n" for v in range(30_000)).encode()
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*MODULE, "edge", "-", "-k", "1", "--format", "csv"], **pipes) as process:
        process.stdin.write(edges)
        process.stdin.close()
        assert process.stdout.readline().strip() == b"vertex,component"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_a_closed_pipe_on_windows_is_an_invalid_argument(platform, status):
    code = f"""if True:
        import errno, sys
        from kscc_numba import _cli
        def write_report(*arguments):
            sys.platform = {platform!r}
            raise OSError(errno.EINVAL, "Invalid argument")
        _cli.write_report = write_report
        sys.exit(_cli.main(["edge", "-", "-k", "1"]))
    """
    done = subprocess.run([sys.executable, "-c", code], input=b"1 2", capture_output=True)
    assert (done.returncode, bool(done.stderr)) == (status, status == 2)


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
        ("connectivity missing.csv --source a", "--source and --target go together"),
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


@pytest.mark.parametrize(
    "command", ["edge", "hierarchy", "bridges", "articulation-points", "failures", "connectivity"]
)
@pytest.mark.parametrize("content", [BOWTIE.replace("a", '"a\t,z"'), "1 2\n2 1\n2 3\n3 2\n"])
def test_tsv_and_parquet_hold_the_table_of_the_csv(kscc, command, content, tmp_path):
    (tmp_path / "g.csv").write_text(content)
    for name in ("out.csv", "out.TSV", "out.parquet"):
        assert "vertices" in kscc(f"{command} g.csv -o {name}")[1]
    expected = pd.read_csv("out.csv")
    assert len(expected)
    for found in (pd.read_csv("out.TSV", sep="\t"), pd.read_parquet("out.parquet")):
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)


def test_an_empty_table_in_parquet(kscc, tmp_path):
    (tmp_path / "g.csv").write_text("from,to\na,b\n")
    assert kscc("bridges g.csv -o out.parquet")[0] == 0
    assert pd.read_parquet("out.parquet").shape == (0, 2)


def test_parquet_is_refused_before_the_read_if_it_cannot_be_written(kscc, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "not for a terminal" in kscc("edge missing --format parquet")[2]
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "[parquet]" in kscc("edge missing -o out.parquet")[2]


def test_dates_from_parquet_are_names_in_every_format(kscc):
    days = [datetime.date(2024, 5, day) for day in (1, 2)]
    pd.DataFrame({"from": days, "to": days[::-1]}).to_parquet("g.parquet")
    found = json.loads(kscc("edge g.parquet -k 1 --format json")[1])
    assert found["components"] == [["2024-05-01", "2024-05-02"]]
    assert ": 1 (" in kscc("connectivity g.parquet --source 2024-05-01 --target 2024-05-02")[1]
    kscc("edge g.parquet -o out.parquet")
    assert pd.read_parquet("out.parquet")["vertex"].tolist() == days
