"""One depth of the recursion: disjoint graphs, laid side by side as the sets of one graph."""

import numpy as np

from ...._compiler.spans import IndexArray, LongArray
from ...._compiler.structs import Struct
from ...._kernels.csr import Csr
from ...._runtime.arena import roomy
from ...._runtime.meter import Meter

SAMPLE = 32  # the pivot is the median of at most this many levels


class Depth(Struct):
    """A node is a vertex, or a component that has been contracted. No edge joins two sets."""

    rows: Csr  # not sorted
    weights: LongArray  # by edge: capacities, or integers in the order of the thresholds
    names: IndexArray  # by node: one of its vertices
    bounds: IndexArray  # set i has the nodes from bounds[i] to bounds[i + 1] - 1
    low: LongArray  # by set: it is one component at this level, unless that is `Merger.never`
    high: LongArray  # by set: its nodes are all alone at this level
    pivot: LongArray  # by set: the level between at which it is to be solved
    bars: LongArray  # by node: the pivot of its set, less the slack for rounding
    stalls: IndexArray  # by set: how long it has kept most of its nodes; see `pivots`
    count: int = 0  # sets


class Merger(Struct):
    """The question, the links that have been found, and scratch."""

    k: int  # for thresholds; 0 if the weights are capacities
    are_real: bool  # of capacities
    never: int  # a level below all others, at which nothing merges
    ends: IndexArray  # two vertices for each link
    levels: LongArray  # by link
    out_degree: LongArray  # by node of the next depth
    in_degree: LongArray
    lowest_cuts: LongArray  # likewise; see `Weighing`
    slot: IndexArray  # likewise: the last edge that was written into it
    home: IndexArray  # by node: its component at the pivot, or NONE
    place: IndexArray  # by node: its node in the next depth
    sample: LongArray
    meter: Meter
    n_links: int = 0


def new_depth(n: int, m: int) -> Depth:
    """Reserve for n vertices. A set of s nodes lacks s - 1 links, so there are at most 2n nodes."""
    rows = Csr(roomy(2 * n + 1), np.empty(m + 1, np.uint32))
    weights, names, bounds = np.empty(m + 1, np.int64), roomy(2 * n), roomy(n + 1)
    low, high, pivot, bars = (roomy(size, np.int64) for size in (n, n, n, 2 * n))
    return Depth(rows, weights, names, bounds, low, high, pivot, bars, roomy(n))


def new_merger(n: int, k: int, are_real: bool, meter: Meter) -> Merger:
    """Reserve for n vertices."""
    never = -(2**63) if k else 0
    links = np.empty(2 * n, np.uint32), np.empty(n, np.int64)
    weights = roomy(2 * n, np.int64), roomy(2 * n, np.int64), roomy(2 * n, np.int64)
    by_node = roomy(2 * n), roomy(2 * n), roomy(2 * n)
    return Merger(k, are_real, never, *links, *weights, *by_node, np.empty(SAMPLE, np.int64), meter)
