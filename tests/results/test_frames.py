import sys

import networkx as nx
import pandas as pd
import pytest
from conftest import ROOT

import kscc_numba as kscc
from kscc_numba import _cli

FERRIES = ROOT / "docs" / "examples" / "ferries.csv"


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("edge", kscc.edge_components),
        ("vertex", kscc.vertex_components),
        ("hierarchy", kscc.edge_hierarchy),
        ("dendrogram --blocks", kscc.block_dendrogram),
        (
            "flow --no-weight --source Arn --target Holm",
            lambda graph: kscc.maximum_flow(graph, "Arn", "Holm", weight=False),
        ),
    ],
)
def test_a_frame_is_the_command_lines_table(command, function, tmp_path):
    assert _cli.main([*command.split(), str(FERRIES), "-o", str(tmp_path / "out.csv")]) == 0
    frame = function(kscc.read_graph(FERRIES)).to_frame()
    pd.testing.assert_frame_equal(frame, pd.read_csv(tmp_path / "out.csv"))


def test_a_frame_has_a_row_for_each_membership_and_is_the_users_own():
    found = kscc.vertex_components(nx.path_graph([(0, 0), (0, 1), (1, 1)]), degenerate=True)
    rows = [[(0, 0), 0], [(0, 1), 0], [(0, 1), 1], [(1, 1), 1]]
    frame = found.to_frame()
    assert frame.to_numpy().tolist() == rows
    frame.iloc[0] = ["x", 9]
    assert found.to_frame().to_numpy().tolist() == rows
    assert kscc.vertex_components([[0]]).to_frame().shape == (0, 2)


def test_without_pandas_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"\[pandas\]"):
        kscc.strong_components([[0]]).to_frame()
