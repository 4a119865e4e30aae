"""Edge blocks for any k: the first classes of candidates, and how threads share their sweeps."""

import numpy as np

from ..._compiler.jit import NONE
from ..._kernels.containers.partition import new_partition, refine
from ..._kernels.csr import Csr, select_rows, stack_rows
from ..._kernels.flows.residual import new_side
from ..._kernels.flows.two_ended import new_fan, turn_round
from ..._kernels.reverse import transposed
from ..._kernels.within import edges_within
from ..._runtime.checks import check_memory
from ..._runtime.team import Team
from ..strong import group, strong_labels
from .sweeps import NESTED_SHARE, Sweep, choose_root, record_block, settle, sweep_from

_TURN = 8  # edges for each vertex that a thread scans between two deals, so that dealing is cheap
_DEARER = 4  # an edge costs so many times what `Team.threads_for` assumes
_PER_VERTEX, _PER_EDGE = 90, 10  # the bytes that each thread reserves, and may not touch


class BlockSearch:
    """One search. Another thread may read how far it is."""

    def __init__(self, graph: Csr, symmetric: bool, k: int, team: Team) -> None:
        self._graph, self._symmetric, self._k, self._team = graph, symmetric, k, team
        self._n = len(graph.indptr) - 1
        self._block = np.full(self._n, NONE, np.uint32)
        self._sweeps: list[Sweep] = []
        self._dealt: tuple[int, list[Sweep]] = self._n, []  # members in classes, and who has them

    @property
    def settled(self) -> int:
        """The vertices whose block is known."""
        members, sweeps = self._dealt
        return self._n - members + sum(sweep.classes.settled for sweep in sweeps)

    @property
    def counts(self) -> tuple[int, int]:
        """The roots that have been swept, and the cuts that have been found."""
        return sum(s.rounds for s in self._sweeps), sum(s.splits for s in self._sweeps)

    def run(self) -> Csr:
        """Return the blocks of two or more vertices, each sorted."""
        inner, reverse, classes = self._candidates()
        if not len(classes.indices):
            return classes
        m = len(inner.indices)
        threads = self._team.threads_for(self._n, _DEARER * m)
        reserved = threads * (_PER_VERTEX * self._n + _PER_EDGE * m)
        check_memory(8 * m, f"the searches for blocks of {self._n:,} vertices", reserved)
        self._sweeps = [self._new_sweep(inner, reverse) for _ in range(threads)]
        budget = _TURN * self._n if threads > 1 else 2**62
        while len(classes.indices):
            sizes, before = np.diff(classes.indptr), self._team.work
            if threads > 1 and not self._symmetric and 3 * int(sizes.max()) > len(classes.indices):
                classes = self._sweep_in_a_pair(classes, int(sizes.argmax()))
            if self._team.work - before < budget:
                classes = self._share_out(classes, budget)
        return group(self._block, self._n, 2)

    def _candidates(self) -> tuple[Csr, Csr, Csr]:
        """Return the edges in strong components, both ways, and those less the low degrees."""
        meter = self._team.new_meter()
        labels, count = strong_labels(self._graph, meter)
        inner = self._graph if self._symmetric else edges_within(self._graph, labels, count, meter)
        reverse = inner if self._symmetric else transposed(inner)
        labels[np.minimum(np.diff(inner.indptr), np.diff(reverse.indptr)) < self._k] = NONE
        return inner, reverse, group(labels, count, 2)

    def _new_sweep(self, successors: Csr, predecessors: Csr) -> Sweep:
        fan, meter = new_fan(new_side(successors), new_side(predecessors)), self._team.new_meter()
        support, frontier = np.zeros(self._n, np.uint32), np.empty(self._n, np.uint32)
        classes = new_partition(Csr(np.zeros(1, np.uint32), support[:0]), 0)  # none yet
        sweep = Sweep(self._k, self._symmetric, fan, meter, self._block, support, frontier, classes)
        sweep.savings = -min(NESTED_SHARE * self._k * len(successors.indices), 2**62)
        return sweep

    def _sweep_in_a_pair(self, classes: Csr, label: int) -> Csr:
        """Find one block with a thread for each direction, and return the classes that are left."""
        one, other = pair = self._sweeps[:2]
        one.classes, other.classes = (new_partition(classes, self._n) for _ in pair)
        self._dealt = len(classes.indices), [one]
        if one.fan.is_turned == other.fan.is_turned:
            turn_round(other.fan)
        root = choose_root(one, label)
        self._team.map(lambda sweep: sweep_from(sweep, root, False), pair)
        refine(one.classes, other.classes)
        record_block(one, root)
        return _unsettled(one)

    def _share_out(self, classes: Csr, budget: int) -> Csr:
        """Deal the classes to the threads, largest first, and return what they leave undone."""
        order = np.argsort(np.diff(classes.indptr), kind="stable")[::-1]
        busy = self._sweeps[: len(order)]
        for i, sweep in enumerate(busy):
            sweep.classes = new_partition(select_rows(classes, order[i :: len(busy)]), self._n)
        self._dealt = len(classes.indices), busy
        self._team.map(lambda sweep: settle(sweep, budget), busy)
        return stack_rows([_unsettled(sweep) for sweep in busy])


def _unsettled(sweep: Sweep) -> Csr:
    return group(sweep.classes.label, sweep.classes.count, 2)
