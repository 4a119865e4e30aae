"""Blocks for k = 1 or 2 without weights: by one pass, the trees, or a sweep while it gains."""

from ..._kernels.csr import Csr
from ..._runtime.team import Team
from ..strong import group, strong_labels
from ..undirected import two_components
from .by_sweeps import BlockSearch
from .by_trees import blocks_by_trees

_SWEEP_DEGREE = 5  # in a sparser graph most vertices need a search, and the trees are faster


def blocks_for_small_k(
    graph: Csr, symmetric: bool, by_vertex: bool, k: int, search: BlockSearch, team: Team
) -> Csr:
    """Return the blocks of two or more vertices. `search` is for the same graph and k."""
    if k == 1:
        return group(*strong_labels(graph, team.new_meter()), 2)
    if symmetric and not by_vertex:  # then no path between two of a component leaves it
        return two_components(graph, False, team.new_meter())[0]
    if not by_vertex and len(graph.indices) >= _SWEEP_DEGREE * (len(graph.indptr) - 1):
        sets = search.run(may_give_up=True)
        if sets is not None:
            return sets
    return blocks_by_trees(graph, symmetric, by_vertex, team)
