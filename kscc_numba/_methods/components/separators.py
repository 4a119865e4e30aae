"""Searches that list isolated sets in `side.cuts`, other than the sweep.

Each finds sets that hold none of its sinks. In the paper's flow graph, which is the reverse of the
rows `ahead`, the sinks are the heads of an artificial root's edges. For the edge kind that is the
same as contracting them into the root.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import ByteArray, IndexArray
from ..._kernels.constants import GONE
from ..._kernels.containers.sets import add, finish
from ..._kernels.csr import Csr, row_length
from ..._kernels.fans.flow import add_isolated_set, clear
from ..._kernels.fans.goal import aim
from ..._kernels.fans.search import DRY, find_fan
from ..._kernels.side import Rule, Side, reset_ranks
from ..._kernels.trees import dominators
from ..._kernels.trees.tarjan import label_strong
from ..._runtime.meter import draw, spend


@routine
def cut_at_top_components(in_edges: Csr, alive: ByteArray, blue: IndexArray, side: Side) -> int:
    """List every top SCC without a blue vertex (TopSCCWithout), and return the number of SCCs."""
    strong, groups, cuts = side.scratch.strong, side.scratch.groups, side.cuts
    count = label_strong(in_edges, alive, strong, side.meter)
    label, is_top, first, following = strong.label, groups.key, groups.first, groups.following
    for component in range(count):
        is_top[component], first[component] = 1, NONE
    for vertex in blue:
        is_top[label[vertex]] = 0
    for vertex in range(len(alive)):
        if alive[vertex] and is_top[label[vertex]]:
            following[vertex], first[label[vertex]] = first[label[vertex]], vertex
            for tail in in_edges.indices[in_edges.indptr[vertex] : in_edges.indptr[vertex + 1]]:
                if alive[tail] and label[tail] != label[vertex]:
                    is_top[label[vertex]] = 0
            spend(side.meter, row_length(in_edges, vertex))
    for component in range(count):
        member = first[component]
        if is_top[component]:
            while member != NONE:
                add(cuts, member)
                member = following[member]
            finish(cuts, 0)
            finish(cuts, 0)
    return count


@kernel
def cut_at_k_dominators(
    ahead: Csr, behind: Csr, alive: ByteArray, sinks: IndexArray, rule: Rule, side: Side
) -> None:
    """List an isolated set if there is any; for k = 2, all that a dominator tree shows."""
    if rule.k == 2:
        cut_at_dominators(ahead, behind, alive, sinks, rule.by_vertex, side)
    else:
        _cut_at_first_failure(ahead, alive, sinks, rule, side)


@routine
def cut_at_dominators(
    ahead: Csr, behind: Csr, alive: ByteArray, sinks: IndexArray, by_vertex: bool, side: Side
) -> None:
    """List all that a dominator tree shows for k = 2, in O(m log n).

    First comes what cannot reach a sink. Then, deepest first, the children of each dominator
    (vertex kind), or what lies between one bridge and the next (edge kind).
    """
    tree, groups, cuts = side.scratch.tree, side.scratch.groups, side.cuts
    size = dominators.build_tree(behind, ahead, alive, sinks, tree, side.meter)
    if not by_vertex:
        dominators.find_bridges(ahead, size, tree, side.meter)
    number, vertex_at, parent, bridge = tree.number, tree.vertex, tree.parent, tree.bridge
    start = cuts.fill.end
    for vertex in range(len(alive)):
        if not number[vertex]:
            add(cuts, vertex)
    if cuts.fill.end > start:
        finish(cuts, 0)
        finish(cuts, 0)
    # Link each vertex into the list of its group, which is named after a dominator.
    group, first, following = groups.key, groups.first, groups.following
    group[0] = first[0] = 0
    for i in range(1, size):
        first[i] = 0
        if by_vertex:
            group[i] = parent[i]
        else:
            group[i] = i if bridge[i] else group[parent[i]]
        following[i], first[group[i]] = first[group[i]], i
    for top in range(size - 1, 0, -1):
        member = first[top]
        if member:
            while member:
                add(cuts, vertex_at[member])
                member = following[member]
            finish(cuts, 0)
            if by_vertex:
                add(cuts, vertex_at[top])
            finish(cuts, 0)


@routine
def _cut_at_first_failure(
    ahead: Csr, alive: ByteArray, sinks: IndexArray, rule: Rule, side: Side
) -> None:
    """List one isolated set, if there is any, by a plain sweep in random order.

    It takes O(k * k * m log n) in expectation: see "The plain sweep" in docs/algorithms.md.
    """
    n, m, rank = len(alive), ahead.indptr[len(alive)], side.rank
    reset_ranks(rank, alive, rule.k)
    for i in range(len(sinks)):
        rank[sinks[i]] = 0
    aim(side.goal, rule.k, 1)
    flow = side.scratch.flow
    draws = n if m else 0
    for i in range(draws + n):  # the heads of random edges, then every vertex
        vertex = ahead.indices[draw(side.meter, m)] if i < draws else i - draws
        spend(side.meter, 1)
        if rank[vertex] > GONE:
            is_dry = find_fan(ahead, vertex, side.goal, flow, side.meter) == DRY
            if is_dry:
                add_isolated_set(flow, side.cuts, sinks[:0])
            clear(flow)
            if is_dry:
                return
            rank[vertex] = 0
