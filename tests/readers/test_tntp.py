import pytest
from files import held, read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TOP = "<NUMBER OF ZONES> 1\t\n<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\n"
ROWS = "\t1\t2\t900\t1.5\t2\t;\n~ closed in winter\n\t2\t1\t450.5\t1.5\t3;\n  4 1 20 0.5 7 ;\n"
HEADINGS = [
    "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n",
    "~ \tInit node \tTerm node \tCapacity (veh/h) \tLength \tFree Flow Time \t;\n",
    "~ Init node Term node Capacity Length Free Flow Time ;\n",
    "",
]


@pytest.mark.parametrize("heading", HEADINGS)
def test_links_and_their_columns(heading):
    content = TOP + heading + ROWS
    assert held(content, "town_net.tntp") == ([1, 2, 3, 4], [(1, 2), (2, 1), (4, 1)])
    assert read(content, weight="capacity").weights.tolist() == [900, 450.5, 20]
    for times in ("Free Flow Time", "free_flow_time", 4):
        assert read(content, weight=times).weights.tolist() == [2, 3, 7]


def test_nodes_that_are_not_numbered_from_one_keep_their_ids():
    assert held(TOP + ROWS.replace(" 4 ", " 70000 "))[0] == [1, 2, 70000]


def test_the_user_may_describe_the_rows():
    assert held(TOP + ROWS, comments="<~", separator=" ", columns=(1, 0))[1][1] == (1, 4)


@pytest.mark.parametrize(
    ("content", "weight", "message"),
    [
        (TOP + ROWS, True, r"any of \['capacity', 'length', 'free_flow_time'\]"),
        (TOP + ROWS, "toll", "no single column is named 'toll'"),
        (TOP + ROWS, 9, "have none"),
        (TOP + ROWS.replace("450.5", "x"), "capacity", "line 8: the weight is not a real number"),
        (TOP + ROWS[:-17], None, "line 3: the file is truncated"),
        (TOP + ROWS + ROWS, None, "promises 4 nodes and 3 links, but there are 3 and 6"),
        (TOP + "~ Tail Head : Volume Cost ;\n1 2 : 5 6 ;\n", None, "other than a network"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n", None, "_net.tntp"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_what_is_in_doubt_or_no_network_is_refused(content, weight, message):
    with pytest.raises(ValueError, match=message):
        read(content, weight=weight)
