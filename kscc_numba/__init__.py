"""The parts of a directed graph that stay strongly connected when k - 1 edges or vertices fail."""

from . import (
    _old_paths,  # noqa: F401
    generators,
    plot,
)
from ._graph.conversion import as_graph
from ._graph.graph import Graph
from ._precompile import precompile
from ._questions.attacks import edge_attack, vertex_attack
from ._questions.blocks import block_dendrogram, edge_blocks, vertex_blocks
from ._questions.components import edge_components, strong_components, vertex_components
from ._questions.condensation import condensation
from ._questions.connectivities import (
    edge_connectivities,
    edge_connectivity_matrix,
    vertex_connectivities,
    vertex_connectivity_matrix,
)
from ._questions.cuts import (
    edge_connectivity,
    edge_cut,
    is_k_edge_connected,
    is_k_vertex_connected,
    vertex_connectivity,
    vertex_cut,
)
from ._questions.failures import edge_failures, vertex_failures
from ._questions.flows import edge_disjoint_paths, maximum_flow, vertex_disjoint_paths
from ._questions.levels import (
    edge_dendrogram,
    edge_hierarchy,
    threshold_dendrogram,
    vertex_hierarchy,
)
from ._questions.structure import (
    dominators,
    edges_to_add,
    strong_articulation_points,
    strong_bridges,
    topological_order,
)
from ._readers import read_graph
from ._results.attack import Attack
from ._results.components import Components
from ._results.cut import Cut
from ._results.dendrogram import Dendrogram
from ._results.dominator_tree import DominatorTree
from ._results.failures import Failures
from ._results.flow import Flow
from ._results.hierarchy import Hierarchy

__version__ = "0.4.0"

__all__ = [
    "Attack",
    "Components",
    "Cut",
    "Dendrogram",
    "DominatorTree",
    "Failures",
    "Flow",
    "Graph",
    "Hierarchy",
    "as_graph",
    "block_dendrogram",
    "condensation",
    "dominators",
    "edge_attack",
    "edge_blocks",
    "edge_components",
    "edge_connectivities",
    "edge_connectivity",
    "edge_connectivity_matrix",
    "edge_cut",
    "edge_dendrogram",
    "edge_disjoint_paths",
    "edge_failures",
    "edge_hierarchy",
    "edges_to_add",
    "generators",
    "is_k_edge_connected",
    "is_k_vertex_connected",
    "maximum_flow",
    "plot",
    "precompile",
    "read_graph",
    "strong_articulation_points",
    "strong_bridges",
    "strong_components",
    "threshold_dendrogram",
    "topological_order",
    "vertex_attack",
    "vertex_blocks",
    "vertex_components",
    "vertex_connectivities",
    "vertex_connectivity",
    "vertex_connectivity_matrix",
    "vertex_cut",
    "vertex_disjoint_paths",
    "vertex_failures",
    "vertex_hierarchy",
]

# Pickles name a class by its module. With the public one, private modules are free to move.
for _class in (
    Attack,
    Components,
    Cut,
    Dendrogram,
    DominatorTree,
    Failures,
    Flow,
    Graph,
    Hierarchy,
):
    _class.__module__ = __name__
