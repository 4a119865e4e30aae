"""A graph's weights, or the numbers of its parallel edges, as the capacities that flows take.

Kernels know no infinity. An edge that cannot be cut gets a stand-in above the sum of all others.
"""

import dataclasses
import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.lazy import lazy
from .._compiler.spans import LongArray
from .._kernels.csr import Csr
from .._kernels.symmetry import is_symmetric
from .._runtime.meter import Meter
from .repeats import merge_repeats
from .rows import keep_entries
from .weights import EXACT_SUM, Values, as_values, as_weights, has_exact_sum

TOLERANCE = 1e-9  # a cut of real weights reaches k if it falls short by less than this share


@dataclasses.dataclass(frozen=True, eq=False)
class Capacities:
    """The edges that can carry something, without parallel ones."""

    rows: Csr
    values: LongArray  # by edge; reals are held as their bits
    are_real: bool
    unlimited: int | None = None  # held likewise: only sums with a stand-in reach it, if any is one

    @lazy
    def symmetric(self) -> bool:
        """Whether every edge has a reverse of the same capacity."""
        matched = np.zeros(len(self.rows.indptr) - 1, np.uint32)
        return is_symmetric(self.rows, self.values, matched, Meter())

    def bar(self, k: Any) -> int:
        """Return what a cut must weigh to reach a positive real k, held as the values are."""
        if self.are_real:
            least = float(k) * (1 - TOLERANCE) if k <= sys.float_info.max else math.inf
            bar = max(_bits(least), 1)
        else:
            bar = math.ceil(min(k, EXACT_SUM))
        return bar if self.unlimited is None else min(bar, self.unlimited)

    def number(self, held: int) -> float:
        """Return a sum of values as an int or a float, which is infinite if one of them is."""
        if self.unlimited is not None and held >= self.unlimited:
            return math.inf
        return float(np.int64(held).view(np.float64)) if self.are_real else held

    def numbers(self, held: LongArray) -> NDArray[Any]:
        """Do as `number` for an array: int64 if all are whole and finite, else float64."""
        sums = held.view(np.float64) if self.are_real else held
        if self.unlimited is None or held.max(initial=0) < self.unlimited:
            return sums
        return np.where(held >= self.unlimited, math.inf, sums)


def capacities_of(
    rows: Csr, values: Values | None, parallel: bool, edge_name: Callable[[int], str]
) -> Capacities:
    """Check the weights, add up parallel edges, and leave out those of weight zero."""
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
    return Capacities(rows, reals.view(np.int64), True, _bits(stand_in * (1 - TOLERANCE)))


def _bits(real: float) -> int:
    return int(np.float64(real).view(np.int64))
