"""Infinite weights as the kernels get them."""

import math

import numpy as np
import pytest

import kscc_numba as kscc


def capacities(weights):
    ends = [0] * len(weights), range(1, len(weights) + 1)
    return kscc.Graph.from_edges(*ends, weights=weights)._data.capacities


def test_whole_weights_stay_exact_beside_an_infinity():
    edges = capacities([2**55 + 1, math.inf, 2, math.inf])
    first, stand_in, second, _ = edges.values.tolist()
    assert (first, second, edges.are_real) == (2**55 + 1, 2, False)
    assert edges.number(first + second) == 2**55 + 3
    assert edges.number(stand_in) == math.inf
    assert first + second < edges.bar(10**400) <= stand_in
    assert edges.numbers(np.array([2, 0])).dtype == np.int64
    assert edges.numbers(np.array([2, 2 * stand_in])).tolist() == [2, math.inf]


@pytest.mark.parametrize("finite", [2**60, 0.1, 5e-324, 1e308])
def test_other_weights_are_real_and_below_every_stand_in(finite):
    edges = capacities([finite, *[math.inf] * 4])
    own, stand_in = edges.values[:2].tolist()
    assert edges.are_real
    assert edges.numbers(edges.values).tolist() == [finite, *[math.inf] * 4]
    assert edges.bar(finite) <= own < edges.bar(10**400) <= stand_in
