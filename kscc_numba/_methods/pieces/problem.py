"""What a method is asked."""

import numpy as np

from ..._compiler.jit import kernel
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr
from ..._kernels.side import Rule
from .known import NOTHING_KNOWN, Known

JUST_ABOVE_LOWEST = 0  # as the bar of a set; the search puts the number in its place


class Weighing(Struct):
    """Capacities, and the weight that a cut must reach in place of the rule's k."""

    values: LongArray  # by edge, all positive; see `amounts`
    are_real: bool
    bars: LongArray  # one for all vertices, or one for each that is the same within a pending set


UNWEIGHTED = Weighing(np.zeros(0, np.int64), False, np.zeros(0, np.int64))


class Problem(Struct):
    """The input. Only the search for a minimum cut changes it, by lowering k in its own copy."""

    graph: Csr  # canonical
    rule: Rule
    simple: bool  # no parallel edges
    symmetric: (
        bool  # every edge has its reverse, so one side is enough; only for the default method
    )
    smallest: int  # the fewest vertices of a component that is reported
    known: Known
    weights: Weighing

    def at(self, k: int, known: Known = NOTHING_KNOWN) -> "Problem":
        """Return the same problem for another k, with what is `known` from a larger one."""
        k = min(k, len(self.graph.indices) + 2)  # any larger k has the same answer
        rule, smallest = Rule(k, self.rule.by_vertex), k + 1 if self.simple else 2
        return Problem(self.graph, rule, self.simple, self.symmetric, smallest, known, self.weights)


@kernel
def bar_of(weights: Weighing, vertex: int) -> int:
    """Return the bar of the set that holds a vertex."""
    return weights.bars[vertex if len(weights.bars) > 1 else 0]


def whole_graph(n: int) -> Csr:
    """Return the one set of all n vertices."""
    return Csr(np.array([0, n], np.uint32), np.arange(n, dtype=np.uint32))
