"""The router, pseudoflow, and the hand-over from the one to the other at every point."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import maximum_flow
from weighted_graphs import LAWS, grid, medium

from kscc_numba._compiler.jit import NONE
from kscc_numba._kernels.constants import GONE
from kscc_numba._kernels.csr import Csr
from kscc_numba._kernels.flows import ends, network, residual
from kscc_numba._kernels.flows.engine import SCANS, send
from kscc_numba._runtime.meter import Meter

ROUTER_ALONE, PSEUDOFLOW_ALONE = 2**50, -1


class Trial:
    """A network, and one flow after another in it."""

    def __init__(self, matrix, budget, *, is_forward=True, bar=None, barred=()):
        self.n, self.is_forward, self.meter = matrix.shape[0], is_forward, Meter()
        self.tails, self.heads = np.arange(self.n).repeat(np.diff(matrix.indptr)), matrix.indices
        rows = Csr(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32))
        weights, self.capacities = matrix.data.view(np.int64), matrix.data
        net = network.network_of(rows, weights, bar is not None, self.meter)
        if bar is not None:
            net.bar = int(np.float64(bar).view(np.int64))
            self.capacities = (np.minimum(matrix.data / bar, 1) * (2**60 + 512)).astype(
                np.int64
            ) + 1
        self.router = ends.new_router(residual.new_residual(net))
        if not is_forward:
            near, far = self.router.near, self.router.far
            for name in ("ahead", "behind", "used_ahead", "used_behind", "is_forward"):
                first, second = getattr(near, name), getattr(far, name)
                setattr(near, name, second)
                setattr(far, name, first)
        self.router.reserve.head_start = budget - SCANS * (self.n + matrix.nnz)
        self.router.rank[list(barred)] = GONE
        self.is_live = self.router.rank != GONE

    def send(self, starts, sinks, amount):
        """Send, check the flow and its cut, and return what has arrived."""
        router, before = self.router, self.net_outflow()
        router.near.roots, router.far.roots = (np.array(v, np.uint32) for v in (starts, sinks))
        router.rank[self.is_live], router.limit = NONE, 1
        router.rank[sinks] = 0
        arrived = send(router, amount, self.meter)
        assert ((self.amounts() >= 0) & (self.amounts() <= self.capacities)).all()
        assert not self.amounts()[~(self.is_live[self.tails] & self.is_live[self.heads])].any()
        change = self.net_outflow() - before
        assert change[starts].sum() == arrived == -change[sinks].sum() <= amount
        assert not np.delete(change, [*starts, *sinks]).any()
        if arrived < amount:
            self.check_cut(starts, sinks, arrived)
        return arrived

    def check_cut(self, starts, sinks, arrived):
        end = self.router.far if self.router.far_is_dry else self.router.near
        is_near = np.zeros(self.n, bool)
        is_near[[*end.vertex[: end.size], *(sinks if self.router.far_is_dry else [])]] = True
        is_near = is_near != self.router.far_is_dry
        assert is_near[starts].all()
        assert not is_near[sinks].any()
        first, second = (self.tails, self.heads) if self.is_forward else (self.heads, self.tails)
        crosses = is_near[first] & ~is_near[second] & self.is_live[first] & self.is_live[second]
        assert sum(self.capacities[crosses].tolist()) == arrived

    def amounts(self):
        flow = self.router.residual
        return np.where(flow.state & residual.CARRIES, flow.amount, 0)

    def net_outflow(self):
        net = np.zeros(self.n, object)
        np.add.at(net, self.tails, self.amounts().astype(object))
        np.subtract.at(net, self.heads, self.amounts().astype(object))
        return net if self.is_forward else -net


def shuffled_rows(matrix, rng):
    tails = np.arange(matrix.shape[0]).repeat(np.diff(matrix.indptr))
    order = np.lexsort((rng.random(matrix.nnz), tails))
    return sp.csr_array((matrix.data[order], matrix.indices[order], matrix.indptr), matrix.shape)


@pytest.mark.parametrize("budget", [ROUTER_ALONE, PSEUDOFLOW_ALONE, 20, 200])
def test_a_pair_agrees_with_scipy(budget):
    rng = np.random.default_rng(0)
    for i, matrix in enumerate(medium(1, 60)):
        source, target = rng.permutation(matrix.shape[0])[:2].tolist()
        expected = maximum_flow(
            sp.csr_array(matrix.toarray(), dtype=np.int32), source, target
        ).flow_value
        given = shuffled_rows(matrix, rng) if i % 2 else matrix
        assert Trial(given, budget).send([source], [target], 2**61) == expected
        assert Trial(given, budget, is_forward=False).send([target], [source], 3) == min(
            3, expected
        )


@pytest.mark.parametrize("law", ["huge", "tenths", "wide", "two scales"])
def test_the_hand_over_may_come_at_any_point(law):
    rng = np.random.default_rng(len(law))
    for _ in range(3):
        matrix = grid(rng, 5)
        matrix.data = LAWS[law](rng, matrix.nnz)
        bar = None if law == "huge" else rng.choice(matrix.data)
        question = [0, 1, 5], [19, 24], 2**60
        alone = Trial(matrix, ROUTER_ALONE, bar=bar)
        expected = alone.send(*question)
        for budget in range(-1, alone.meter.work - matrix.nnz + 1):
            assert Trial(matrix, budget, bar=bar).send(*question) == expected


@pytest.mark.parametrize("budget", [ROUTER_ALONE, PSEUDOFLOW_ALONE, 30])
@pytest.mark.parametrize("is_forward", [True, False])
def test_kept_flow_and_barred_vertices_change_no_cut(budget, is_forward):
    rng = np.random.default_rng(2)
    for matrix in medium(2, 15):
        order = rng.permutation(matrix.shape[0]).tolist()
        trial = Trial(matrix, budget, is_forward=is_forward, barred=order[-2:])
        for count in range(1, min(len(order) - 2, 15)):  # the flow of each stays for the next
            if trial.send(order[count : count + 1], order[:count], 4) < 4:
                break


def test_pseudoflow_takes_no_memory_until_a_flow_outgrows_the_budget():
    matrix = grid(np.random.default_rng(0), 60, 99)
    trial = Trial(matrix, matrix.nnz)
    trial.send([1830], [1831], 2**40)
    assert not len(trial.router.reserve.slot.pseudoflow.label)
    trial = Trial(matrix, matrix.nnz)
    trial.send(list(range(60)), list(range(3540, 3600)), 2**40)
    assert len(trial.router.reserve.slot.pseudoflow.label) == 3600
