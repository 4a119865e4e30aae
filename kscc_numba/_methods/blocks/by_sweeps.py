"""Edge blocks for any k: the first classes of candidates, and how threads share their sweeps."""

import numpy as np

from ..._compiler.jit import LIMIT, NONE
from ..._kernels.constants import UNLIMITED
from ..._kernels.containers.partition import new_partition, refine
from ..._kernels.csr import Csr, select_rows, stack_rows
from ..._kernels.flows.capacities import Capacities
from ..._kernels.flows.network import Network
from ..._runtime import needs
from ..._runtime.team import Team
from ..strong import group
from .budgets import deadline_for, no_deadline
from .candidates import least_degrees, within_components
from .sweeps import BlockSweep, choose_root, new_block_sweep, record_block, settle, sweep_from

_NO_CLASSES = Csr(np.zeros(1, np.uint32), np.zeros(0, np.uint32))
_TURN = 8  # edges for each vertex that a thread scans between two deals, so that dealing is cheap
_DEARER = 4  # an edge costs so many times what `Team.threads_for` assumes


class BlockSearch:
    """One search for the sets whose cuts reach a bar. Another thread may read how far it is."""

    def __init__(self, edges: Capacities, bar: int, team: Team) -> None:
        self._edges, self._bar, self._team, self._n = edges, bar, team, edges.n_vertices
        self._sweeps: list[BlockSweep] = []
        self._dealt: tuple[int, list[BlockSweep]] = self._n, []  # members, and who has them

    @property
    def settled(self) -> int:
        """The vertices whose block is known."""
        members, sweeps = self._dealt
        return self._n - members + sum(sweep.classes.settled for sweep in sweeps)

    @property
    def counts(self) -> tuple[int, int]:
        """The roots that have been swept, and the cuts that have been found. Else, one round."""
        if not self._sweeps:
            return 1, 0
        return sum(s.rounds for s in self._sweeps), sum(s.splits for s in self._sweeps)

    def run(self, may_give_up: bool) -> Csr | None:
        """Return the blocks of two or more vertices, each sorted.

        If it may give up, return None once a thread has passed its `Deadline`.
        """
        network, classes = self._candidates()
        if not len(classes.indices):
            return classes
        m, block = len(network.out.rows.indices), np.full(self._n, NONE, np.uint32)
        threads = self._team.threads_for(self._n, _DEARER * m)
        needs.BLOCK_SWEEP.check(self._n, m, threads)
        for _ in range(threads):
            deadline = deadline_for(m, len(classes.indices)) if may_give_up else no_deadline()
            symmetric, meter = self._edges.symmetric, self._team.new_meter()
            self._sweeps.append(new_block_sweep(network, symmetric, block, deadline, meter))
        budget = _TURN * self._n if threads > 1 else UNLIMITED
        has_two_sides = threads > 1 and not self._edges.symmetric
        while len(classes.indices):
            sizes, before = np.diff(classes.indptr), self._team.work
            if has_two_sides and 3 * int(sizes.max()) > len(classes.indices):
                classes = self._sweep_in_a_pair(classes, int(sizes.argmax()))
            if self._team.work - before < budget:
                classes = self._share_out(classes, budget)
            if any(sweep.sinks.meter.work > sweep.deadline.work for sweep in self._sweeps):
                self._sweeps, self._dealt = [], (self._n, [])  # the trees need the memory
                return None
        return group(block, self._n, 2)

    def _candidates(self) -> tuple[Network, Csr]:
        """Return the edges in strong components, and those components less the low degrees."""
        meter = self._team.new_meter()
        network, labels, count = within_components(self._edges, meter)
        network.bar = self._bar
        labels[least_degrees(network, meter) < self._bar] = NONE
        return network, group(labels, count, 2)

    def _sweep_in_a_pair(self, classes: Csr, label: int) -> Csr:
        """Find one block with a thread for each direction, and return the classes that are left."""
        one, other = pair = self._sweeps[:2]
        one.classes, other.classes = (new_partition(classes, self._n) for _ in pair)
        self._dealt = len(classes.indices), [one]
        root = choose_root(one, label)
        self._team.map(lambda sweep: sweep_from(sweep, root, sweep is one, LIMIT), pair)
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


def _unsettled(sweep: BlockSweep) -> Csr:
    if sweep.classes.settled == len(sweep.classes.members):
        return _NO_CLASSES
    return group(sweep.classes.label, sweep.classes.count, 2)
