"""Where and how a result is written."""

import csv
import datetime
import io
import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from kscc_numba import _cli
from kscc_numba._cli import output

MODULE = [sys.executable, "-m", "kscc_numba"]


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
    before = (tmp_path / "g.csv").read_text()
    link("g.csv", "alias.csv")
    with open("g.csv") as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        for command in ("edge g.csv -o ./g.csv", "edge g.csv -o alias.csv", "edge - -o g.csv"):
            assert "is the input" in kscc(command)[2]
    assert (tmp_path / "g.csv").read_text() == before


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
    "command",
    [
        "edge",
        "hierarchy",
        "dendrogram",
        "bridges",
        "articulation-points",
        "failures",
        "connectivity",
    ],
)
@pytest.mark.parametrize(
    "content", ['from,to\n"a\t,z",b\nb,"a\t,z"\nb,c\nc,b\n', "1 2\n2 1\n2 3\n3 2\n"]
)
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


@pytest.mark.parametrize("format", ["csv", "tsv"])
def test_no_name_starts_a_formula_however_a_spreadsheet_splits_the_rows(format):
    plain = ["a;b", "a\rb", 'a"b', "a,b", "a\tb", "a-b", "a;-5", ""]
    risky = ["a\r=1", "a\n@x", "a;=1", 'a;"=1', "\n=1", "\uff1d1", "\uff0b1", "\uff0d1", "\uff20x"]
    columns = {"n": np.arange(len(plain + risky)), "vertex": np.array(plain + risky, object)}
    stream = io.StringIO(newline="")
    output.write_report(stream, format, "", output.Report("", dict, lambda: columns))

    def cells(separator):
        return list(csv.reader(io.StringIO(stream.getvalue(), newline=""), delimiter=separator))

    own = "," if format == "csv" else "\t"
    names = [name for _, name in cells(own)[1:]]
    assert names[: len(plain)] == plain
    assert [name.replace("'", "") for name in names[len(plain) :]] == risky
    starts = {cell[:1] for separator in (own, ";") for row in cells(separator) for cell in row}
    assert starts.isdisjoint("=+@\n\uff1d\uff0b\uff0d\uff20")
