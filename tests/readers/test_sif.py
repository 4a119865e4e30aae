import pytest
from files import held, read

RING = (["g1", "g2", "g3"], [("g1", "g2"), ("g2", "g3"), ("g3", "g1")])


@pytest.mark.parametrize(
    ("content", "graph"),
    [
        ("g1 pd g2\ng2 pd g3\ng3 pp g1\n", RING),
        ("source\tinteraction\ttarget\ng1\t1\tg2\ng2\t-1\tg3\ng3\t1\tg1\n", RING),
        ("# made today\nnode1 type node2\ng1 x g2\ng2 x g3\n\ng3  x  g1 \n", RING),
        (
            "a binds b c\nlone\nb binds a\n",
            (["a", "b", "c", "lone"], [*zip("aab", "bca", strict=True)]),
        ),
        (
            "a b\tacts on\t5' c\td\t\ne f\n",
            (["5' c", "a b", "d", "e f"], [("a b", "5' c"), ("a b", "d")]),
        ),
        ("7 x 8 9\n", ([7, 8, 9], [(7, 8), (7, 9)])),
    ],
)
def test_the_relation_stands_between_the_source_and_its_targets(content, graph):
    assert held(content, "g.sif") == held(content, format="sif") == graph


def test_the_usual_relations_tell_without_a_name():
    assert held("g1 pd g2\ng2\ng2 pd g3\ng3 pp g1\n") == RING
    assert held("pp pd x\npd pp y\n")[0] == ["pd", "pp"]


def test_columns_overrule_the_name():
    assert held("g1 x g2 0.5\ng2 x g3 1\ng3 x g1 2\n", "g.sif", columns=(0, 2)) == RING


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a pp b\nb pp\n", "line 2: expected a source, a relation and a target"),
        ("a\tpp\tb\n\tpp\tb\tc\n", "line 2: expected a source"),
        ("a\tpp\tb\nb pp c\n", "line 2: .*separator="),
        ("a,pp,b\n", "line 1: .*separator="),
        ("a pp b 0.5\n", "line 1: '0.5' may be a target or a weight"),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPAPER\n", "line 1: .*columns="),
        ("", "empty"),
    ],
)
def test_rows_that_may_mean_something_else_are_refused(content, message):
    with pytest.raises(ValueError, match=message):
        read(content, "g.sif")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "GeneA\tinteraction\tGeneB\nGeneB\tbinds\tGeneC\n",
        "GeneA\tinteraction\tGeneB\nGeneC\tinteraction\tGeneD\n",
        "node1 pp node2\nnode3 pd node4\n",
        "node1 edge node2\nnode2 edge node3\n",
        "source feeds target\npump feeds tank\n",
    ],
)
def test_a_first_row_like_the_others_is_an_edge(content):
    edges = sorted(tuple(row.split()[::2]) for row in content.splitlines())
    assert held(content, "g.sif")[1] == edges


def test_a_first_row_in_doubt_is_an_edge_with_a_warning():
    content = "GeneA\tinteraction\tGeneB\nx\tpp\ty\n"
    with pytest.warns(UserWarning, match="line 1: .*header=True"):
        assert held(content, "g.sif") == held(content, "g.sif", header=False)
    assert held(content, "g.sif", header=False)[1] == [("GeneA", "GeneB"), ("x", "y")]
    assert held(content, "g.sif", header=True)[1] == [("x", "y")]


def test_the_relations_of_pathway_commons_tell_without_a_name():
    rows = "g1\tcontrols-expression-of\tg2\ng2\tin-complex-with\tg3\ng3\tneighbor-of\tg1\n"
    assert held(rows) == held(f"PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\n{rows}", "g.sif")
    assert held(rows) == RING
