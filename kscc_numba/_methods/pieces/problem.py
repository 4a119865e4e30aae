"""What a method is asked."""

import numpy as np

from ..._compiler.jit import kernel
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr
from ..._kernels.side import Rule
from .known import NOTHING_KNOWN, Known

JUST_ABOVE_LOWEST = 0  # as the bar of a set: the least at which it is not one component
NOT_FOUND = -1


class Weighing(Struct):
    """Capacities, and the weight that a cut must reach in place of the rule's k."""

    values: LongArray  # by edge, all positive; see `amounts`
    are_real: bool
    bars: LongArray  # one for all vertices, or one for each that is the same within a pending set
    lowest_cuts: LongArray  # an output for the sets `JUST_ABOVE_LOWEST`, by vertex; first NOT_FOUND


def with_one_bar(values: LongArray, are_real: bool, bar: int) -> Weighing:
    """Return capacities with the same bar for all vertices."""
    return Weighing(values, are_real, np.array([bar], np.int64), values[:0])


UNWEIGHTED = with_one_bar(np.zeros(0, np.int64), False, 1)


class Problem(Struct):
    """A graph, and what its components must withstand. The methods below make one.

    The search for a minimum cut lowers k in a copy of its own.
    """

    graph: Csr  # canonical
    rule: Rule
    simple: bool  # no parallel edges
    symmetric: bool  # every edge has its reverse, and the method is to use that
    smallest: int  # the fewest vertices of a component that is reported
    known: Known
    weights: Weighing

    @staticmethod
    def of_edges(graph: Csr, k: int, *, simple: bool, symmetric: bool) -> "Problem":
        """Ask for the sets that hold when any k - 1 edges fail."""
        return _counting(graph, k, False, simple, symmetric, NOTHING_KNOWN)

    @staticmethod
    def of_vertices(graph: Csr, k: int, *, symmetric: bool) -> "Problem":
        """Ask for the sets of a simple graph that hold when any k - 1 vertices fail."""
        return _counting(graph, k, True, True, symmetric, NOTHING_KNOWN)

    @staticmethod
    def of_capacities(graph: Csr, weights: Weighing, *, simple: bool, symmetric: bool) -> "Problem":
        """Ask for the sets in which each cut reaches the bar."""
        return Problem(graph, Rule(1, False), simple, symmetric, 2, NOTHING_KNOWN, weights)

    def at(self, k: int, known: Known = NOTHING_KNOWN) -> "Problem":
        """Return a problem without weights for another k, with what is `known` from a larger."""
        return _counting(self.graph, k, self.rule.by_vertex, self.simple, self.symmetric, known)


def _counting(
    graph: Csr, k: int, by_vertex: bool, simple: bool, symmetric: bool, known: Known
) -> Problem:
    k = min(k, len(graph.indices) + 2)  # any larger k has the same answer
    smallest = k + 1 if simple else 2
    return Problem(graph, Rule(k, by_vertex), simple, symmetric, smallest, known, UNWEIGHTED)


@kernel
def bar_of(weights: Weighing, vertex: int) -> int:
    """Return the bar of the set that holds a vertex."""
    return weights.bars[vertex if len(weights.bars) > 1 else 0]


def whole_graph(n: int) -> Csr:
    """Return the one set of all n vertices."""
    return Csr(np.array([0, n], np.uint32), np.arange(n, dtype=np.uint32))
