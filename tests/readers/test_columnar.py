import gzip
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from files import held, read, saved, zipped
from graphs import edges_of

import kscc_numba as kscc
from kscc_numba._runtime import checks

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RING = [(5, 70), (70, 2**60 + 1), (2**60 + 1, 5)]
TABLE = {"note": list("xyz"), "to": [b for _, b in RING], "from": [a for a, _ in RING]}
WRITERS = {
    "pandas Parquet": lambda table: pd.DataFrame(table).iloc[::-1].to_parquet(row_group_size=2),
    "polars Parquet": lambda table: saved(pl.DataFrame(table).write_parquet),
    "pandas Feather": lambda table: saved(pd.DataFrame(table).to_feather, chunksize=2),
    "polars Feather": lambda table: saved(pl.DataFrame(table).write_ipc),
}


@pytest.fixture(params=WRITERS)
def write(request):
    return WRITERS[request.param]


def test_a_table_is_read_from_a_path_a_stream_or_an_archive(write, tmp_path):
    content = write(TABLE)
    (tmp_path / "g").write_bytes(content)
    assert edges_of(kscc.read_graph(tmp_path / "g")) == RING
    for packed in (content, gzip.compress(content), zipped({"g": content, "README": "x"})):
        assert held(packed)[1] == RING
    assert held(content, columns=("note", 1))[1] == list(zip("xyz", TABLE["to"], strict=True))
    assert held(write({"u": list("ab"), "v": list("bc")}))[0] == list("abc")
    assert held(write(pl.DataFrame(TABLE).clear().to_dict())) == ([], [])


def test_the_columns_that_are_not_used_take_no_memory(write, tmp_path, monkeypatch):
    notes = [np.random.default_rng(i).bytes(10**6) for i in range(3)]
    (tmp_path / "g").write_bytes(write(TABLE | {"note": notes}))
    monkeypatch.setattr(checks, "machine_memory", lambda: 2**20)
    assert edges_of(kscc.read_graph(tmp_path / "g")) == RING


def test_a_damaged_column_that_is_not_used_is_not_read():
    content = pd.DataFrame(TABLE).to_parquet()
    damaged = content[:5] + bytes(30) + content[35:]
    assert held(damaged)[1] == RING
    with pytest.raises(ValueError, match="damaged"):
        read(damaged, columns=("note", "to"))


def test_a_bad_table_is_refused_with_the_cause(write):
    for content, options, message in (
        (write(TABLE | {"to": [1, None, 2]}), {}, "row 1 .*has no id in the column 'to'"),
        (write(TABLE), {"columns": ("a", "b")}, "no single column is named 'a'"),
        (write(TABLE), {"header": True}, "header is an option for edge lists"),
        (write(TABLE)[:-9], {}, "damaged"),
        (write({"u": [[1]], "v": [[2]]}), {}, "hashable"),
    ):
        with pytest.raises(ValueError, match=f"^the stream: .*{message}"):
            read(content, **options)


def test_a_frame_that_is_a_matrix_is_not_taken_for_edges():
    with pytest.raises(ValueError, match="adjacency matrix"):
        read(pd.DataFrame(np.eye(3), list("abc"), list("abc")).to_parquet())


def test_without_pyarrow_the_message_names_the_extra(write, monkeypatch):
    content = write(TABLE)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"\[parquet\]"):
        read(content)


EDGES = [(1, 2), (2, 30), (30, 1), (30, 2)]


@pytest.mark.parametrize(
    "array",
    [
        np.array(EDGES, ">u2"),
        np.array(EDGES).T,
        np.column_stack([EDGES, [0.5] * 4]),
        np.array([edge[::-1] for edge in EDGES], [("target", "i4"), ("source", "i8")]),
    ],
)
def test_an_array_of_edges(array):
    assert str(held(saved(np.save, array))) == str(([1, 2, 30], EDGES))


@pytest.mark.parametrize("dtype", [bool, ">i2", float, complex])
@pytest.mark.parametrize("order", "CF")
def test_a_square_array_is_a_matrix_unless_columns_are_given(dtype, order):
    content = saved(np.save, np.array([[0, 1, 0], [0, 0, 2], [0, 0, 0]], dtype, order=order))
    assert held(content) == ([0, 1, 2], [(0, 1), (1, 2)])
    assert held(saved(np.save, [[1, 2], [3, 4]]), columns=(1, 0))[1] == [(2, 1), (4, 3)]


def test_two_rows_of_three_get_a_warning():
    with pytest.warns(UserWarning, match="^the stream: the two rows were read as two edges"):
        assert held(saved(np.save, [[1, 2, 9], [2, 1, 9]]))[1] == [(1, 2), (2, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, np.ones((4, 5))), "not square.*columns="),
        (saved(np.save, np.full((5, 2), 0.5)), "not square"),
        (saved(np.save, np.ones(4)), r"shape \(4,\)"),
        (saved(np.save, [[1, 2], [np.nan, 1], [2, 3]]), "row 1 has no id"),
        (saved(np.save, np.eye(4))[:-1], "does not have the size"),
        (saved(np.save, np.eye(2, dtype=object)), "pickled objects, which are never loaded"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_array_is_refused(content, message):
    with pytest.raises(ValueError, match=f"^the stream: .*{message}"):
        read(content)


@pytest.mark.parametrize("keys", [["month"], ["from"], ["month", "from"]])
def test_a_folder_of_parquet_is_one_table(tmp_path, keys):
    rows = {"from": ["a b", "b", "c/d", "a b"], "to": ["b", "c/d", "a b", "b"], "n": [1, 2, 3, 4]}
    rows |= {"month": [1, 1, 2, 2]} if "month" in keys else {}
    pd.DataFrame(rows).to_parquet(tmp_path / "run=7", partition_cols=keys)
    (tmp_path / "run=7" / "_SUCCESS").touch()
    graph = kscc.read_graph(tmp_path / "run=7", weight=True)
    assert graph.to_edges().tolist() == [["a b", "b"], ["b", "c/d"], ["c/d", "a b"]]
    assert graph.weights.tolist() == [5, 2, 3]


def test_the_parts_of_a_folder_must_be_of_one_table(tmp_path):
    with pytest.raises(IsADirectoryError, match="without Parquet"):
        kscc.read_graph(tmp_path)
    pd.DataFrame({"u": [1], "v": [2], "n": [3]}).to_parquet(tmp_path / "0")
    pd.DataFrame({"v": [1], "u": [2], "n": [0.5]}).to_parquet(tmp_path / "1")
    assert kscc.read_graph(tmp_path, weight=True).weights.tolist() == [3, 0.5]
    (tmp_path / "_delta_log").mkdir()
    with pytest.raises(ValueError, match="Delta table"):
        kscc.read_graph(tmp_path)
    (tmp_path / "_delta_log").rmdir()
    pd.DataFrame({"id": [1], "name": ["x"]}).to_parquet(tmp_path / "2")
    with pytest.raises(ValueError, match="differ in their columns"):
        kscc.read_graph(tmp_path)
    (tmp_path / "2").write_text("1,2\n")
    with pytest.raises(IsADirectoryError, match="such as '2'"):
        kscc.read_graph(tmp_path)
