"""A graph's weights, or the numbers of its parallel edges, as the capacities that flows take.

Kernels know no infinity. An edge that cannot be cut gets a stand-in above the sum of all others.
"""

import math
import sys
from collections.abc import Callable

import numpy as np

from .._kernels.csr import Csr, keep_entries
from .._kernels.flows.capacities import TOLERANCE, Capacities, as_bits
from .repeats import merge_repeats
from .times import ONLY_THRESHOLDS, are_times
from .weights import Values, as_values, as_weights, has_exact_sum


def capacities_of(
    rows: Csr, values: Values | None, parallel: bool, edge_name: Callable[[int], str]
) -> Capacities:
    """Check the weights, add up parallel edges, and leave out those of weight zero."""
    if are_times(values):
        raise ValueError(f"{ONLY_THRESHOLDS}: for capacities take numbers, or weight=False")
    least = 1 if values is None else values.min(initial=1)
    if values is not None and least < 0:
        first = int((values < 0).argmax())
        raise ValueError(
            f"the weight of {edge_name(first)} is negative ({values[first]}), "
            "but a capacity must be zero or more"
        )
    if parallel:
        rows, values = merge_repeats(rows, values)
    if values is None:
        values = np.ones(len(rows.indices), np.int64)
    if least == 0:
        rows, values = keep_entries(rows, values > 0), values[values > 0]
    if values.dtype.kind != "i" and values.max(initial=0) == math.inf:
        return _with_stand_ins(rows, values)
    weights = as_weights(values)
    return Capacities(rows, weights.view(np.int64), weights.dtype.kind == "f")


def _with_stand_ins(rows: Csr, values: Values) -> Capacities:
    """Replace the infinities. Whole weights stay so if their sum is exact with the stand-ins."""
    is_infinite = values == math.inf
    finite = as_weights(as_values(np.where(is_infinite, 0, values), str))
    if finite.dtype.kind == "i":
        above_all = int(finite.sum()) + 1
        if has_exact_sum(whole := np.where(is_infinite, above_all, finite)):
            return Capacities(rows, whole, False, above_all)
    with np.errstate(over="ignore"):
        stand_in = min(2 * finite.sum(dtype=np.float64), sys.float_info.max)
    reals = np.where(is_infinite, stand_in, finite)
    return Capacities(rows, reals.view(np.int64), True, as_bits(stand_in * (1 - TOLERANCE)))
