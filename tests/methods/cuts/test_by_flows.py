"""What saves work in the search for a minimum cut with capacities."""

import numpy as np
import scipy.sparse as sp
from graphs import two_way
from weighted_graphs import matrix

import kscc_numba as kscc
from kscc_numba._kernels.flows.network import network_of
from kscc_numba._methods.cuts import by_flows
from kscc_numba._runtime.meter import Meter


def value_and_work(weighted):
    edges, meter = kscc.as_graph(weighted, weight=True)._data.capacities, Meter()
    search = by_flows.new_cut_search(network_of(edges.rows, edges.values, False, meter), meter)
    value = by_flows.find_lowest_cut(search, weighted.shape[0], edges.symmetric)
    return value, meter.work / weighted.nnz


def tied_tori():
    index = np.arange(1600).reshape(40, 40)
    pairs = [e for axis in (0, 1) for e in enumerate(np.roll(index, 1, axis).ravel().tolist())]
    half = matrix(1600, two_way(pairs), np.random.default_rng(0).integers(95, 105, 6400))
    tie = matrix(1600, [(v, v) for v in range(0, 1600, 80)], [1] * 20)
    return sp.block_array([[half, tie], [tie, half]], format="csr")


def narrowing_chain(n=3000):
    """Heavy pairs in a row, whose links get lighter from the heaviest pair on."""
    pairs = [(v, v + 1) for v in range(n - 1)] + [(v, v + 2) for v in range(1, n - 2, 2)]
    weights = [10**6 - v if v % 2 == 0 else n - v for v in range(n - 1)]
    weights += [v // 2 + 1 for v in range(1, n - 2, 2)]
    one_way = matrix(n, pairs, weights)
    return one_way + one_way.T


def test_the_cut_before_a_weak_vertex_lowers_k_before_any_long_flow():
    value, work = value_and_work(tied_tori())
    assert value == 20
    assert work < 5.6


def test_drawn_vertices_halve_a_chain_of_falling_cuts():
    value, work = value_and_work(narrowing_chain())
    assert value == 1502
    assert work < 100
