"""Strong bridges from two dominator trees (Italiano, Laura and Santaroni 2012)."""

from ..._compiler.jit import exported
from ..._compiler.spans import ByteArray, IndexArray
from ..._runtime.meter import Meter
from ..csr import Csr
from .dominators import Tree, build_tree, find_bridges


@exported
def list_bridges(
    forward: Csr,
    backward: Csr,
    alive: ByteArray,
    roots: IndexArray,
    tree: Tree,
    bridges: IndexArray,
    meter: Meter,
) -> int:
    """Write each strong bridge, once or twice, as a pair (tail, head), and count the pairs.

    No edge may join two strong components, and `roots` holds one vertex of each. `bridges` needs
    room for 2n pairs.
    """
    count = 0
    for flip in range(2):
        successors, predecessors = (backward, forward) if flip else (forward, backward)
        size = build_tree(successors, predecessors, alive, roots, tree, meter)
        find_bridges(predecessors, size, tree, meter)
        for i in range(1, size):
            if tree.bridge[i]:
                bridges[2 * count + flip] = tree.vertex[tree.parent[i]]
                bridges[2 * count + 1 - flip] = tree.vertex[i]
                count += 1
    return count
