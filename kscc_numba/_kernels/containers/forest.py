"""Rooted trees, in which a vertex can leave or take a parent in constant time."""

from ..._compiler.jit import NONE, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import Arena


class Forest(Struct):
    """Each array goes by vertex, and has NONE where there is no such relative."""

    parent: IndexArray
    child: IndexArray  # the newest
    older: IndexArray  # the sibling that was attached before; valid unless it is a root
    newer: IndexArray


def new_forest(n: int, arena: Arena) -> Forest:
    """Allocate for n vertices. The caller fills `parent` and `child` with NONE."""
    return Forest(*(arena.indices(n) for _ in range(4)))


@kernel
def attach(forest: Forest, root: int, parent: int) -> None:
    """Make a root the newest child of a vertex in another tree."""
    older = forest.child[parent]
    forest.parent[root], forest.child[parent] = parent, root
    forest.older[root], forest.newer[root] = older, NONE
    if older != NONE:
        forest.newer[older] = root


@kernel
def detach(forest: Forest, vertex: int) -> None:
    """Make a vertex that has a parent the root of its subtree."""
    older, newer = forest.older[vertex], forest.newer[vertex]
    if newer == NONE:
        forest.child[forest.parent[vertex]] = older
    else:
        forest.older[newer] = older
    if older != NONE:
        forest.newer[older] = newer
    forest.parent[vertex] = NONE
