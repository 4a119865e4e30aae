import bz2
import csv
import gzip
import io
import lzma
import pickle
import re
import zipfile

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import ROOT
from files import read, saved
from graphs import edges_of, two_way

import kscc_numba as kscc
from kscc_numba._readers.formats import FORMATS
from kscc_numba._readers.text import lines
from kscc_numba._runtime import checks

MATRIX = sp.csc_array(np.array([[5.0, 1, 0, 0], [0, 0, 2, 0], [3, 0, 0, 0], [0, 0, 0, 0]]))
FROM_ZERO, FROM_ONE = [(0, 1), (1, 2), (2, 0)], [(1, 2), (2, 3), (3, 1)]
BOTH_WAYS = [(1, 2), (2, 1)]
BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


def matlab_7_3():
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        group = file.create_group("Problem/A")
        group.attrs["MATLAB_sparse"] = np.uint64(4)
        group["jc"], group["ir"] = MATRIX.indptr.astype("u8"), MATRIX.indices.astype("u8")
        group["data"] = MATRIX.data
    return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]


@pytest.mark.parametrize("layout", [sp.coo_array, np.asarray])
@pytest.mark.parametrize(
    ("field", "symmetry"),
    [
        *((f, s) for f in ("real", "integer") for s in ("general", "symmetric", "skew-symmetric")),
        *(("complex", s) for s in ("general", "symmetric", "skew-symmetric", "hermitian")),
    ],
)
def test_matrix_market_as_scipy_writes_it(layout, field, symmetry):
    lower = np.tril(np.random.default_rng(0).integers(0, 3, (6, 6)), -1)
    lower = lower * {"real": 0.5, "integer": 1, "complex": 1j}[field]
    upper = {"general": 0, "symmetric": lower.T, "skew-symmetric": -lower.T}
    dense = lower + upper.get(symmetry, lower.conj().T)
    content = saved(scipy.io.mmwrite, layout(dense), field=field, symmetry=symmetry)
    assert edges_of(read(content)) == [tuple(edge) for edge in (np.argwhere(dense) + 1).tolist()]


@pytest.mark.parametrize(
    ("content", "n", "edges"),
    [
        (BANNER + "4 4 3\n1 2\n2 3\n3 1\n", 4, FROM_ONE),
        (
            "%MatrixMarket MATRIX Coordinate Real General \n\n 2 2 2\n% c\n1 2 0\n\n2 1 1",
            2,
            BOTH_WAYS,
        ),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", 2, BOTH_WAYS),
        ("%%MatrixMarket matrix array real general\n2 2\n1\nnan\n1D0\n0\n", 2, [(1, 2)]),
        (BANNER + "0 0 0\n", 0, []),
        ("c roads\np sp 4 3\na 1 2 5\nc\na 2 3 5\na 3 1 5\n", 4, FROM_ONE),
        ("p max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 2 3 5\na 3 1 5\n", 3, FROM_ONE),
        ("p edge 3 1\ne 1 2\n", 3, BOTH_WAYS),
        ("p ring-3.p 3 3\na 1 2 5 1\na 2 3 5 1\na 3 1 5 1\n", 3, FROM_ONE),
        ("p 3 1\nd 2 L2\nx seed 7\ne 1 2\n", 3, BOTH_WAYS),
        ("p q.1 3 1\nq.1 p 4 1\n", 2, [("p", "q.1"), ("q.1", "p")]),
        ("p edge 3 6\ne 2 1\ne 3 1\ne 3 2\n", 3, sorted(two_way(FROM_ONE))),
        ("% remark\np edge 3 1\ne 1 2\ne 2 1\n", 3, BOTH_WAYS),
        ("# Directed graph: x\n# Nodes: 3 Edges: 3\n# From\tTo\n1\t2\n2\t3\n3\t1\n", 3, FROM_ONE),
        ("# Undirected graph: x\n# Nodes: 2 Edges: 1\n1\t2\n", 2, BOTH_WAYS),
        ("# Undirected graph: x\n# Nodes: 2 Edges: 1\n1\t2\n2\t1\n", 2, BOTH_WAYS),
        ("% asym posweighted\n% 3 4 4\n1 2\t1\n2 3\t1\n3 1\t1\n", 4, FROM_ONE),
        ("% sym unweighted\n1 2\n", 2, BOTH_WAYS),
        ("p q\nq p\n", 2, [("p", "q"), ("q", "p")]),
    ],
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_text_formats_are_known_by_their_content(content, n, edges, pack):
    graph = read(pack(content.encode()))
    assert (graph.n_vertices, edges_of(graph)) == (n, edges)


def test_matrix_market_without_a_banner_is_known_by_its_name(tmp_path):
    (tmp_path / "bare.mtx.gz").write_bytes(gzip.compress(b"4 4 3\n1 2\n2 3\n3 1\n"))
    assert edges_of(kscc.read_graph(tmp_path / "bare.mtx.gz")) == FROM_ONE


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("format", ["csr", "csc", "coo", "bsr", "dia"])
def test_npz_in_every_sparse_format(format, compressed):
    graph = read(saved(sp.save_npz, MATRIX.asformat(format), compressed))
    assert (graph.n_vertices, edges_of(graph)) == (4, FROM_ZERO)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize(
    "variables",
    [
        {"Problem": {"title": "t", "A": MATRIX, "id": 7, "aux": {"b": np.ones((2, 2))}}},
        {"W": MATRIX.astype(bool), "labels": np.ones((4, 7)), "note": "text"},
        {"W": MATRIX.toarray() * 1j},
    ],
)
def test_matlab_files(variables, compressed):
    graph = read(saved(scipy.io.savemat, variables, do_compression=compressed))
    assert (graph.n_vertices, edges_of(graph)) == (4, FROM_ONE)


def test_a_matlab_variable_is_chosen_by_name():
    content = saved(scipy.io.savemat, {"A": MATRIX.T, "B": MATRIX, "s": {"C": MATRIX}})
    assert edges_of(read(content, member="B")) == edges_of(read(content, member="s.C")) == FROM_ONE
    for member, message in ((None, "member="), ("C", "no matrix 'C'")):
        with pytest.raises(ValueError, match=rf"{message}.*A, B, s\.C"):
            read(content, member=member)


def test_matlab_7_3():
    assert edges_of(read(matlab_7_3())) == FROM_ONE
    assert read(matlab_7_3(), weight=True).weights.tolist() == [1, 2, 3]


def test_the_stored_zeros_of_a_suitesparse_problem_are_edges():
    zeros = sp.csc_array(([1.0], ([3], [0])), shape=(4, 4))
    graph = read(saved(scipy.io.savemat, {"Problem": {"A": MATRIX, "Zeros": zeros}}), weight=True)
    assert edges_of(graph) == [*FROM_ONE, (4, 1)]
    assert graph.weights.tolist() == [1, 2, 3, 0]


def npz_claiming_a_huge_array():
    stream, header = io.BytesIO(), {"descr": "<i8", "fortran_order": False, "shape": (10**12,)}
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("format.npy", saved(np.lib.format.write_array_header_1_0, header))
    return stream.getvalue()


REFUSED = [
    (BANNER + "3 4 0\n", "line 2: the matrix is not square"),
    (BANNER + "3 3 2\n1 2\n", "line 3: the file is truncated"),
    (BANNER + "3 3 1\n1 2\n2 3\n", "line 4: the header promises 1 entries"),
    (BANNER + "3 3 1\n1 4\n", "line 3: '4' is no index from 1 to 3"),
    (BANNER + "3 3 1\n0 1\n", "line 3: '0' is no index"),
    (BANNER + "3 3 1\n1.5 1\n", "line 3: '1.5' is no index"),
    (BANNER, "line 2: expected the size"),
    (BANNER + f"{2**31} {2**31} 0\n", r"line 2: .* the limit is 2\*\*31 - 1"),
    (BANNER + f"3 3 {10**12}\n", r"line 2: .* edges are too many"),
    (BANNER.replace("pattern", "real") + "3 3 1\n1 2\n", "line 3: expected 3 fields"),
    (BANNER.replace("general", "upper") + "1 1 0\n", "line 1: the banner has 'upper'"),
    ("%%MatrixMarket matrix array real general\n2 2\n1\n2\n", "line 4: the file is truncated"),
    ("p sp 3 2\na 1 2 5\n", "line 2: the file is truncated"),
    ("p sp 3 2\na 1 2 5\na 2 3\n", "line 3: expected 4 fields"),
    ("p edge 3 4\ne 1 2\ne 2 1\n", "line 3: the file is truncated"),
    ("p edge 3 3\ne 1 2\ne 2 3\n", "line 3: the file is truncated"),
    ("p edge 3 1\ne 1 2\ne 2 3\n", "line 3: the header promises 1 entries"),
    ("p sp 3 1\na 1 4 5\n", "line 2: '4' is no index"),
    ("p sp 3 2\na 1 2 5\ne 2 3\n", "line 3: expected a line of type 'a'"),
    ("# Nodes: 3 Edges: 2\n1 2\n", "line 1: the file is truncated"),
    ("# Nodes: 3 Edges: 1\n1 2\n2 3\n", "line 1: the header promises 1 edges"),
    ("# Nodes: 2 Edges: 2\n1 2\n2 3\n", "line 1: the header promises 2 vertices"),
    ("% bip unweighted\n1 1\n", "line 1: this KONECT network is bipartite"),
    ("% asym unweighted\n% 2 3 3\n1 2\n", "line 3: the file is truncated"),
    (saved(sp.save_npz, MATRIX)[:-30], "truncated or damaged"),
    (saved(np.savez, a=[1]), "no array 'format'"),
    (npz_claiming_a_huge_array(), "does not have the size"),
    (saved(sp.save_npz, sp.csr_array((2, 3))), "not square"),
    (saved(scipy.io.savemat, {"A": MATRIX})[:-9], "truncated or damaged"),
    (saved(scipy.io.savemat, {"A": MATRIX, "B": MATRIX}), "the matrices are: A, B"),
    (matlab_7_3()[:900], "truncated or damaged"),
    (pickle.dumps(MATRIX), "binary file"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
@pytest.mark.parametrize("scan_from", [0, 2**60])
def test_a_file_that_contradicts_itself_is_refused(content, message, scan_from, monkeypatch):
    monkeypatch.setattr(lines, "SCAN_FROM", scan_from)
    with pytest.raises(ValueError, match=f"^the stream.*{message}"):
        read(content)


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    with pytest.raises(ValueError, match="pickled objects"):
        read(saved(np.savez, format=np.array(Trap())))
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    "content", [f"{BANNER}{10**8} {10**8} 0\n".encode(), gzip.compress(b"1 2\n" * 10**6)], ids=len
)
def test_sizes_past_the_memory_are_refused(content, monkeypatch):
    monkeypatch.setattr(checks, "machine_memory", lambda: 4 * 2**20)
    with pytest.raises(ValueError, match="of memory"):
        read(content)


def test_the_manual_lists_the_table_of_formats():
    manual = (ROOT / "docs" / "input.md").read_text("utf-8")
    section = manual.partition("## File formats")[2].partition("\n## ")[0]
    rows = dict(re.findall(r"^\| `(\w+)`(.*)", section, re.MULTILINE))
    assert list(rows) == list(FORMATS)
    assert all(f"`{end}`" in rows[name] for name in rows for end in FORMATS[name].suffixes)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("folder", ["files", "more-files"])
def test_published_files(folder, shared):
    with open(shared / folder / "expected.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if row["vertices"] == "error":
                with pytest.raises(ValueError, match=row["note"].split()[-1]):
                    kscc.read_graph(shared / folder / row["file"])
                continue
            graph = kscc.read_graph(shared / folder / row["file"])
            found = graph.n_vertices, graph.n_edges, kscc.edge_components(graph).sizes[0]
            assert found == tuple(int(row[name]) for name in list(row)[1:4]), row


@pytest.mark.filterwarnings("error")
def test_odd_files(shared):
    refusals = {"header.lg": "Graphs.jl", "missing-end.csv": "missing value"}
    with open(shared / "odd-files" / "expected.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            path = shared / "odd-files" / row["file"]
            if row["vertices"] == "error" or path.name in refusals:
                cause = refusals.get(path.name) or re.escape(row["note"].split()[-1])
                with pytest.raises(ValueError, match=cause):
                    kscc.read_graph(path)
            elif row["vertices"] == "warning":
                with pytest.warns(UserWarning, match="format"):
                    kscc.read_graph(path)
            else:
                graph = kscc.read_graph(path)
                assert [graph.n_vertices, graph.n_edges] == [
                    int(row["vertices"]),
                    int(row["edges"]),
                ]
