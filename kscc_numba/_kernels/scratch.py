"""One thread's scratch. Primitives that never run at once have views of the same memory."""

from .._compiler.spans import IndexArray
from .._compiler.structs import Struct
from .._runtime.arena import Arena
from .containers.sorting import RADIX
from .fans.flow import Flow, new_flow
from .trees import dominators
from .trees.tarjan import Strong


class Groups(Struct):
    """Linked lists that group the results of `label_strong` or of `find_bridges`."""

    key: IndexArray  # what the caller groups or selects by
    first: IndexArray  # of each group
    following: IndexArray  # the next member of the same group


class Scratch(Struct):
    """The arrays of each primitive. Using one spoils the others, unless a comment says not."""

    flow: Flow
    order: IndexArray  # the sinks of a sweep; fans leave it alone
    frontier: IndexArray  # the vertices next to them; likewise
    tree: dominators.Tree
    strong: Strong
    groups: Groups  # leaves the labels alone, and a tree but for `first` and `extent`
    spare: IndexArray  # for `sort`


def new_scratch(n: int, m: int, arcs: int, arena: Arena) -> Scratch:
    """Allocate for up to n vertices and m edges, and paths of `arcs` edges in all."""
    memory = [arena.indices(n + RADIX) for _ in range(dominators.ARRAYS)]
    return Scratch(
        flow=new_flow(n, m, arcs, memory[:5], arena),
        order=memory[5],
        frontier=memory[6],
        tree=dominators.tree_in(memory),
        strong=Strong(*memory[:5]),
        groups=Groups(memory[3], memory[4], memory[6]),
        spare=memory[0],
    )
