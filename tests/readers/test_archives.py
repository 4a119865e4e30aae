import bz2
import gzip

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from files import held, read, saved, tarred, zipped

from kscc_numba._runtime import checks

RING = ([1, 2, 3], [(1, 2), (2, 3), (3, 1)])
ROWS = "1 2\n2 3\n3 1\n"
MTX = f"%%MatrixMarket matrix coordinate pattern general\n3 3 3\n{ROWS}"
OTHER = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"
MATRIX = np.roll(np.eye(3), 1, axis=1)
PROSE = "Ferries\n\nThese routes were counted in the summer of 2024.\n"
PACKERS = {
    "zip": zipped,
    "tar": tarred,
    "tar.gz": lambda members: gzip.compress(tarred(members)),
    "tar.bz2": lambda members: bz2.compress(tarred(members)),
}
DOWNLOADS = {
    "SuiteSparse": {"m/m_b.mtx": OTHER, "m/m_nodename.txt": "a b\n", "m/m.mtx": MTX},
    "KONECT": {
        "./k/": "",
        "./k/README.k": PROSE,
        "./k/ent.k.person.name": "1 a\n",
        "./k/meta.k": "name: k\n",
        "./k/out.k": f"% asym unweighted\n{ROWS}",
    },
    "Network Repository": {"n.edges": ROWS, "n.node_labels": "1,7\n", "readme.html": "<html>"},
    "macOS": {"g.txt": ROWS, "__MACOSX/._g.txt": b"\0\5", ".DS_Store": b"\0", "._g.txt": b"\0"},
    "tables": {"d/nodes.csv": "id,x\n1,2\n", "d/edges.csv": ROWS, "LICENSE": "1 2\n"},
    "prose": {"ferries.txt": ROWS, "background.txt": PROSE, "empty": ""},
    "a title": {"ferries.txt": f"Routes of the summer.\nfrom to\n{ROWS}", "more.txt": PROSE},
    "Pajek": {
        "w.net": f"*Vertices 3\n*Arcs\n{ROWS}",
        "wLong.nam": '1 "a b"\n',
        "long.net": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n',
        "w.eps": "1 2 moveto\n",
    },
    "labels": {
        "g.txt": ROWS,
        "towns.txt": "Arn\nBly\nCobb\n",
        "key.csv": "id,town\n0,Arn\n1,Bly\n2,Cobb\n",
        "long.txt": '1 "Arn Bay"\n2 "Bly"\n3 "Cobb"\n',
    },
    "packed again": {"g.mtx.gz": gzip.compress(f"3 3 3\n{ROWS}".encode())},
    "nested": {"inner.zip": zipped({"g.txt": ROWS}), "README": PROSE},
    "binary": {"g.mat": saved(scipy.io.savemat, {"A": MATRIX}), "notes.txt": "1 2\n"},
}


@pytest.fixture(params=PACKERS)
def pack(request):
    return PACKERS[request.param]


@pytest.mark.parametrize("members", DOWNLOADS.values(), ids=DOWNLOADS)
def test_the_graph_is_found_among_its_notes(members, pack, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert held(pack(members)) == RING
    assert not list(tmp_path.iterdir())


def test_several_graphs_are_named_and_an_option_picks_one(pack):
    data = pack({"roads/roads.txt": "5 6\n", "roads/roads_2020.txt": ROWS, "README": "7 8\n"})
    with pytest.raises(ValueError, match=r"member=.*: roads/roads\.txt, roads/roads_2020\.txt$"):
        read(data)
    assert held(data, member="roads/roads_2020.txt") == held(data, member="roads_2020.txt") == RING
    assert held(data, member="README") == ([7, 8], [(7, 8)])
    with pytest.raises(ValueError, match=r"no member '2020\.txt'.*README"):
        read(data, member="2020.txt")


def test_options_reach_the_member(pack):
    assert held(pack({"g": "x 1 2\nx 2 3\nx 3 1\n"}), columns=(1, 2)) == RING
    assert held(pack({"g": f"3 3 3\n{ROWS}"}), format="mtx") == RING
    variables = saved(scipy.io.savemat, {"A": MATRIX.T, "B": MATRIX})
    assert held(pack({"g.mat": variables}), member="B") == RING
    assert held(pack({"g.npz": saved(sp.save_npz, sp.csr_array(MATRIX))}))[0] == [0, 1, 2]


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"d/g.txt": "1 2\n3\n"}, r"^the stream, member d/g\.txt, line 2: expected two ids"),
        ({"README": PROSE, "nodes.csv": "1,2\n"}, r"no member .* graph.*README, nodes\.csv"),
        ({"[Content_Types].xml": "<a/>", "xl/workbook.xml": "<a/>"}, "workbook.*CSV"),
        ({"m/m.rb": "t\n1 1 1 1\npsa 2 2 1 0\n", "m/m.txt": "1 2\n"}, "Rutherford-Boeing"),
    ],
)
def test_a_refusal_says_what_is_inside(members, message, pack):
    with pytest.raises(ValueError, match=message):
        read(pack(members))


def test_a_member_is_no_option_for_a_single_graph():
    with pytest.raises(ValueError, match="member is an option for files that hold several"):
        read(ROWS, member="g")


def test_a_tar_archive_that_lost_a_member_is_refused():
    whole = tarred({"a.txt": ROWS, "b.txt": ROWS})
    for data in (whole[:1024], whole[:1540], whole[:1024] + b"x" + whole[1025:], b"x" + whole[1:]):
        with pytest.raises(ValueError, match="truncated, damaged"):
            read(data)


def test_the_size_limit_holds_for_a_member(pack, monkeypatch):
    data = pack({"g.txt": "1 2\n" * 10**5})
    monkeypatch.setattr(checks, "machine_memory", lambda: 2**20)
    with pytest.raises(ValueError, match="of memory"):
        read(data)
