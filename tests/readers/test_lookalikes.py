import numpy as np
import pytest
from files import held, read
from graphs import simple

ROWS = "0 1\n1 2\n2 3\n3 0\n0 2\n"
EDGES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 0)]
NODES = "".join(f"v{v},Town {v}\n" for v in range(30))


@pytest.mark.parametrize(
    "counts", ["4 4 5", "4 5", "6 5", "4 10", "4 5 1", "4 5 directed", "9 5 d g 2"]
)
def test_a_row_of_counts_is_never_an_edge_in_silence(counts):
    with pytest.raises(ValueError, match=r"line 1: .*count the vertices.*header=True"):
        read(f"{counts}\n{ROWS}")
    assert held(f"{counts}\n{ROWS}", header=True) == ([0, 1, 2, 3], EDGES)


def test_a_row_of_counts_above_weighted_edges():
    content = "3 3\n0 1 9\n1 2 9\n2 0 9\n"
    with pytest.raises(ValueError, match="count the vertices"):
        read(content)
    assert held(content, header=True)[1] == [(0, 1), (1, 2), (2, 0)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 a\n2 b\n3 c\n#\n1 2\n2 3\n", "line 5: .*list vertices"),
        ("a,b\nb,c\n\na,Arn\nb,Bly\nc,Cobb\n", "line 4: the rows below .*list vertices"),
        ("1 10\n2 20\n3 10\n\n3 1\n", "line 5: .*list vertices"),
        ("# nodes\n0 0 0\n1 1 0\n2 1 1\n# edges\n0 1\n1 2\n", "line 6: .*list vertices"),
        (f"id,label\n{NODES}\nsource,target\nv1,v2\n", "line 33: .*another table"),
        (f"source,target\nv1,v2\n\nId,Label\n{NODES}", "line 4: .*another table"),
        ("a binds b\nb binds a\na blocks c\n", "format 'sif'"),
        ("a\tbinds\tb\nb\tblocks\tc\nc\tfeeds\ta\n", "format 'sif'"),
        (",a,b,c\na,,x,\nb,,,x\nc,x,,\n", "adjacency matrix.*cells are numbers"),
        ("who;a;b;c\na;;yes;\nb;;;yes\nc;yes;;\n", "adjacency matrix"),
        ("\ta\tb\tc\na\t-\t✓\t-\nb\t-\t-\t✓\nc\t✓\t-\t-\n", "adjacency matrix"),
        (",a,b,c\n,-,-,-\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "adjacency matrix"),
        (",north,,south\n,a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "adjacency matrix"),
        (". x .\n. . x\nx . .\n", "adjacency matrix"),
        ("a,b,c\n,x,\n,,x\nx,,\n", "adjacency matrix"),
        ("3\n1 2\n2 3\n", "line 1: .*may be a count"),
        ("3 3 1\n1 2\n2 3\n3 1\n", "count the vertices"),
        (",a,b\na,,x\nb,x,\n", "adjacency matrix"),
        (",1,2,3\n1,,x,\n2,,,x\n3,x,,\n", "adjacency matrix"),
        ("a -> b\nb -> a\na -> c\n", "between the two ends"),
        ("who\tverb\twhom\tn\na\tlikes\tb\t1\nb\tlikes\ta\t2\n", "between the two ends"),
        ("(1, 2)\n(1, 3)\n(2, 1)\n", "brackets"),
        ("1: 2\n2: 1\n", "punctuation"),
        ("1 2 3\n2 3\n3 1 2\n", "lists of neighbours"),
        ("a,b,c\nb,c\nc,a\n", "lists of neighbours"),
    ],
)
def test_a_table_of_another_kind_is_refused(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.filterwarnings("error:the stream")
@pytest.mark.parametrize(
    "content",
    [
        "1 2 3\n2 3 1\n3 1 2\n",
        "1 2 0\n2 3 0\n3 1 0\n",
        "1,2,,\n2,3,,\n3,1,,\n1,2,,\n",
        "1 2 0.5 7\n2 3 0.1 8\n3 1 0.2 9\n",
        "1 2 1 0\n2 3 1 5\n3 1 1 6\n",
        "1 2\n2 3 1\n3 1\n",
        "1 2\n2 3\n3 1\n#\n\n1 2\n",
        "u,v,w\n1,2,1\n2,3,1\n3,1,0\n",
        ",0,1,2\n0,1,2,5\n1,2,3,1\n2,3,1,2\n",
    ],
)
def test_edges_that_resemble_something_else_by_accident(content):
    assert held(content) == ([1, 2, 3], [(1, 2), (2, 3), (3, 1)])


@pytest.mark.filterwarnings("ignore:the stream")
@pytest.mark.parametrize("data", ["", " {}", " 0.{}", " 1 160000000{}"])
def test_small_edge_lists_are_read_as_such_and_seldom_refused(data):
    rng, refused = np.random.default_rng(0), 0
    for _ in range(200):
        first, n = rng.integers(2), rng.integers(3, 9)
        edges = [(rng.permutation(n)[:2] + first).tolist() for _ in range(rng.integers(2, 12))]
        try:
            found = held("".join(f"{a} {b}{data.format(rng.integers(1, 6))}\n" for a, b in edges))
        except ValueError:
            refused += 1
        else:
            assert found[1] == simple(edges)
    assert refused <= 2


@pytest.mark.filterwarnings("error:the stream")
def test_a_hub_that_fills_the_sample_misleads_no_check():
    by_target = [f"{v} {hub} 1 1" for hub in range(4) for v in range(4, 204)] + ["0 4 1 1"]
    by_owner = [f"hub v{v} hub" for v in range(400)] + ["v0 hub v0"]
    for rows in (by_target, by_owner):
        assert read("\n".join(rows)).n_edges == len(rows)


@pytest.mark.parametrize(
    "content",
    [
        "50 8 0\n8 50 3\n0 3 50\n",
        "91,4,5\n4,80,8\n3,6,77\n",
        "2 1 0\n1 2 1\n0 1 2\n",
        "3 1 2\n1 3 1\n2 2 1\n",
    ],
)
def test_a_small_square_of_counts_gets_a_warning_that_names_the_option(content, recwarn):
    with pytest.warns(UserWarning, match="line 1: .*square.*format 'matrix' or 'edges'"):
        assert held(content) == held(content, format="edges")
    assert held(content, format="matrix")[0] == [0, 1, 2]
    assert not recwarn
