"""Every sweep gives the same answer wherever its flows pass from the router to pseudoflow."""

import collections

import numpy as np
import pytest
from weighted_graphs import medium

import kscc_numba as kscc
from kscc_numba._kernels.flows import engine, reserve
from kscc_numba._methods.pieces import workspace


def answers(graph, ks):
    sets = [find(graph, k) for find in (kscc.edge_components, kscc.edge_blocks) for k in ks]
    trees = [find(graph) for find in (kscc.edge_dendrogram, kscc.block_dendrogram)]
    numbers = [kscc.edge_connectivity(graph), *kscc.edge_connectivities(graph, source=0)]
    pairs = np.triu_indices(graph.n_vertices, 1)
    return sets, np.concatenate([numbers, *(tree.between(*pairs) for tree in trees)])


@pytest.mark.parametrize("law", ["whole", "tenths", "wide"])
def test_answers_do_not_depend_on_the_budget(law, monkeypatch):
    rng = np.random.default_rng(len(law))
    for matrix in medium(len(law), 24):
        if law != "whole":
            scale = 0.1 if law == "tenths" else 10 ** rng.uniform(-30, 30, matrix.nnz)
            matrix.data = matrix.data * scale
        graph, found = kscc.as_graph(matrix, weight=True), []
        ks = np.quantile(matrix.sum(1)[matrix.sum(1) > 0], [0.05, 0.3], method="lower") * 0.99
        whole = engine.SCANS * (matrix.shape[0] + matrix.nnz)
        for head_start in (2**50, -(2**50), int(rng.integers(10, 200)) - whole):
            monkeypatch.setattr(reserve, "HEAD_START", head_start)
            monkeypatch.setattr(workspace, "_kept", collections.deque())
            found.append(answers(graph, ks))
        for sets, numbers in found[1:]:
            assert sets == found[0][0]
            assert np.allclose(numbers, found[0][1], 2e-9, 0, equal_nan=True)
