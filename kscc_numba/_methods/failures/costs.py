"""What each single failure leaves of its strong component, all in O(m log n).

A failure cuts a set X off from the root, and a set Y in the reverse graph. Each is a subtree of a
dominator tree, less its top if that is what fails, and so a range of the tree's preorder. The rest
stays strongly connected. The strong components in X are the largest loops in X, so to sum a
function of their sizes, each loop weighs its own value less those of its children. What X and Y
share is a rectangle in the two preorders, and is summed in one sweep.

A failure is a pair (tail, head). That of a vertex has the vertex twice.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._kernels.containers.fenwick import increase, range_sum
from ..._kernels.csr import Csr
from ..._kernels.trees.dominators import Tree
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from .forests import Forest, Forests, build_forests, is_bridge


class Costs(NamedTuple):
    """The failures that part some pair, in order of position, and the whole graph without each."""

    tails: IndexArray
    heads: IndexArray
    n_components: NDArray[np.int64]
    largest: NDArray[np.int64]
    pairs_lost: NDArray[np.int64]


class LoopWeights(Struct):
    """The loops of one direction, weighed."""

    tree: Tree
    size: IndexArray  # by preorder number: the vertices of the loop
    largest: IndexArray  # by preorder number: the largest loop of a vertex that it dominates
    # By place in the dominator tree's preorder, the sum of the weights before it:
    components: LongArray  # for the function 1
    pairs: LongArray  # for the number of pairs


class Sums(Struct):
    """Three sums over strong components: for each failure, or as Fenwick trees."""

    vertices: LongArray
    components: LongArray
    pairs: LongArray


class Losses(Struct):
    """For each failure, the strong components that it cuts off from the root."""

    tails: IndexArray
    heads: IndexArray
    sums: Sums
    largest: IndexArray
    row_at: IndexArray  # by forward place: the failure whose X starts there, if it has a Y too


def failure_costs(graph: Csr, symmetric: bool, by_vertex: bool, team: Team) -> Costs:
    """Return the cost of each strong articulation point, or of each strong bridge."""
    table, labels, sizes = _tabulate(graph, symmetric, by_vertex, team)
    sums, own = table.sums, labels[table.tails]
    left = sizes[own] - by_vertex
    rest = left - sums.vertices  # what stays with the root
    pairs_lost = (left * (left - 1) - rest * (rest - 1)) // 2 - sums.pairs
    n_components = len(sizes) - 1 + sums.components + (rest > 0)
    largest = np.maximum(np.maximum(table.largest, rest), _largest_other(sizes, own))
    columns = table.tails, table.heads, n_components, largest, pairs_lost
    parts = pairs_lost > 0  # a root may dominate others without parting them
    return Costs(*(column[parts] for column in columns))


def _tabulate(
    graph: Csr, symmetric: bool, by_vertex: bool, team: Team
) -> tuple[Losses, IndexArray, NDArray[np.int64]]:
    """Return the table, each vertex's strong component, and the size of each."""
    forests, meter = build_forests(graph, symmetric, team), team.new_meter()
    ends = _dominators(forests) if by_vertex else _bridges(forests)
    forward = _weights(forests.forward, meter)
    backward = forward if symmetric else _weights(forests.backward, meter)
    count, places = len(ends[0]), len(graph.indptr) + 1
    row_at = np.full(places, NONE, np.uint32)
    table = Losses(*ends, _new_sums(count), np.empty(count, np.uint32), row_at)
    if _add_both_sides(forward, backward, table, meter):
        across, open_rows = np.empty(places, np.uint32), np.empty(count, np.uint32)
        _subtract_shared(forward, backward, table, _new_sums(places), across, open_rows, meter)
    sizes = forward.size[forward.tree.number[forests.roots]]
    return table, forests.labels, sizes.astype(np.int64)


def _dominators(forests: Forests) -> tuple[IndexArray, IndexArray]:
    found = np.zeros(len(forests.labels), bool)
    for tree, _ in (forests.forward, forests.backward):
        found[tree.vertex[1:][tree.extent[1:] > 1]] = True
    vertices = np.flatnonzero(found).astype(np.uint32)
    return vertices, vertices


def _bridges(forests: Forests) -> tuple[IndexArray, IndexArray]:
    listed = []
    for (tree, _), step in ((forests.forward, 1), (forests.backward, -1)):
        nodes = np.flatnonzero(tree.bridge > 0)
        tails, heads = (tree.vertex[tree.parent[nodes]], tree.vertex[nodes])[::step]
        listed.append(tails.astype(np.int64) << 32 | heads)
    keys = np.sort(np.concatenate(listed))
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return (keys >> 32).astype(np.uint32), keys.astype(np.uint32)


def _largest_other(sizes: NDArray[np.int64], own: IndexArray) -> NDArray[np.int64]:
    """Return the size of the largest strong component beside each of the given ones."""
    if len(sizes) < 2:
        return np.zeros(len(own), np.int64)
    first = sizes.argmax()
    return np.where(own == first, np.delete(sizes, first).max(), sizes[first])


def _new_sums(length: int) -> Sums:
    return Sums(*np.zeros((3, length), np.int64))


def _weights(forest: Forest, meter: Meter) -> LoopWeights:
    size = len(forest.header)
    sums = np.zeros((2, size + 1), np.int64)
    weights = LoopWeights(forest.tree, np.ones(size, np.uint32), np.zeros(size, np.uint32), *sums)
    _weigh(forest.header, weights, meter)
    return weights


@exported
def _weigh(header: IndexArray, weights: LoopWeights, meter: Meter) -> None:
    first, parent = weights.tree.first, weights.tree.parent
    size, largest = weights.size, weights.largest
    for i in range(len(header) - 1, 0, -1):
        own, outer, pairs = first[i] + 1, first[header[i]] + 1, size[i] * (size[i] - 1) // 2
        weights.components[own] += 1
        weights.pairs[own] += pairs
        if header[i]:
            weights.components[outer] -= 1
            weights.pairs[outer] -= pairs
            size[header[i]] += size[i]
        largest[parent[i]] = max(largest[parent[i]], largest[i], size[i])
        spend(meter, 1)
    for place in range(len(header)):
        weights.components[place + 1] += weights.components[place]
        weights.pairs[place + 1] += weights.pairs[place]


@kernel
def _cut_off(tree: Tree, tail: int, head: int) -> tuple[int, int]:
    """Return the range of places that the root no longer reaches after a failure."""
    node = tree.number[head]
    begin, end = tree.first[node], tree.first[node] + tree.extent[node]
    if tail == head:
        return begin + 1, end
    return begin if is_bridge(tree, tail, head) else end, end


@kernel
def _add_side(weights: LoopWeights, tail: int, head: int, table: Losses, row: int) -> bool:
    """Add what a failure cuts off in one direction, and tell whether there is any."""
    begin, end = _cut_off(weights.tree, tail, head)
    if begin == end:
        return False
    table.sums.vertices[row] += end - begin
    table.sums.components[row] += weights.components[end] - weights.components[begin]
    table.sums.pairs[row] += weights.pairs[end] - weights.pairs[begin]
    node = weights.tree.number[head]
    top = 0 if tail == head else weights.size[node]
    table.largest[row] = max(table.largest[row], weights.largest[node], top)
    return True


@exported
def _add_both_sides(
    forward: LoopWeights, backward: LoopWeights, table: Losses, meter: Meter
) -> bool:
    """Fill the table with X and Y, and tell whether any failure has both."""
    tree, any_both = forward.tree, False
    for row in range(len(table.tails)):
        tail, head = table.tails[row], table.heads[row]
        table.largest[row] = 0
        has_x = _add_side(forward, tail, head, table, row)
        is_root = tail == head and not tree.parent[tree.number[head]]  # then Y is X
        if not is_root and _add_side(backward, head, tail, table, row) and has_x:
            table.row_at[_cut_off(tree, tail, head)[0]], any_both = row, True
        spend(meter, 1)
    return any_both


@exported
def _subtract_shared(
    forward: LoopWeights,
    backward: LoopWeights,
    table: Losses,
    seen: Sums,
    across: IndexArray,
    open_rows: IndexArray,
    meter: Meter,
) -> None:
    """Take off what was counted in both X and Y. The last three arrays are scratch.

    The sweep goes along the forward places, and `seen` holds their weights by backward place. What
    X shares with Y is what Y gains in `seen` between the start and the end of X.
    """
    tree, n = forward.tree, len(across) - 2
    for vertex in range(n):
        across[tree.first[tree.number[vertex]]] = backward.tree.first[backward.tree.number[vertex]]
    depth = 0  # the ranges nest, so those that have started and not ended are a stack
    for place in range(1, n + 2):
        while depth:
            row = open_rows[depth - 1]
            if _cut_off(tree, table.tails[row], table.heads[row])[1] > place:
                break
            _add_seen(backward.tree, seen, -1, table, row)
            depth -= 1
        if table.row_at[place] != NONE:
            _add_seen(backward.tree, seen, 1, table, table.row_at[place])
            open_rows[depth] = table.row_at[place]
            depth += 1
        if depth:
            components = forward.components[place + 1] - forward.components[place]
            increase(seen.vertices, across[place], 1)
            increase(seen.components, across[place], components)
            increase(seen.pairs, across[place], forward.pairs[place + 1] - forward.pairs[place])
        spend(meter, 1)


@kernel
def _add_seen(backward: Tree, seen: Sums, sign: int, table: Losses, row: int) -> None:
    begin, end = _cut_off(backward, table.heads[row], table.tails[row])
    table.sums.vertices[row] += sign * range_sum(seen.vertices, begin, end)
    table.sums.components[row] += sign * range_sum(seen.components, begin, end)
    table.sums.pairs[row] += sign * range_sum(seen.pairs, begin, end)
