from ._components import edge_components, strong_components, vertex_components
from ._graph import Graph, as_graph
from ._results import Components
from ._structure import DominatorTree, dominators, strong_bridges, strong_articulation_points

__version__ = "0.1.0"
