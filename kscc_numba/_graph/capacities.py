"""A graph's weights, or the numbers of its parallel edges, as the capacities that flows take."""

import dataclasses
import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .._compiler.lazy import lazy
from .._compiler.spans import LongArray
from .._kernels.csr import Csr
from .._kernels.symmetry import is_symmetric
from .._runtime.meter import Meter
from .rows import keep_entries
from .weights import EXACT_SUM, Weights

TOLERANCE = 1e-9  # a cut of real weights reaches k if it falls short by less than this share


@dataclasses.dataclass(frozen=True, eq=False)
class Capacities:
    """The edges that can carry something, without parallel ones."""

    rows: Csr
    values: LongArray  # by edge; reals are held as their bits
    are_real: bool

    @lazy
    def symmetric(self) -> bool:
        """Whether every edge has a reverse of the same capacity."""
        matched = np.zeros(len(self.rows.indptr) - 1, np.uint32)
        return is_symmetric(self.rows, self.values, matched, Meter())

    def bar(self, k: Any) -> int:
        """Return what a cut must weigh to reach a positive real k, held as the values are."""
        if not self.are_real:
            return int(min(math.ceil(k), EXACT_SUM))
        least = float(k) * (1 - TOLERANCE) if k <= sys.float_info.max else math.inf
        return max(int(np.float64(least).view(np.int64)), 1)

    def number(self, held: int) -> float:
        """Return a sum of values as an int or a float."""
        return float(np.int64(held).view(np.float64)) if self.are_real else held


def capacities_of(
    rows: Csr, weights: Weights | None, parallel: bool, edge_name: Callable[[int], str]
) -> Capacities:
    """Check the weights, add up parallel edges, and leave out those of weight zero."""
    least = 1 if weights is None else weights.min(initial=1)
    if weights is not None and least < 0:
        first = int((weights < 0).argmax())
        raise ValueError(
            f"the weight of {edge_name(first)} is negative ({weights[first]}), "
            "but a capacity must be zero or more"
        )
    if parallel:
        rows, weights = _add_up_repeats(rows, weights)
    if weights is None:
        weights = np.ones(len(rows.indices), np.int64)
    if least == 0:
        rows, weights = keep_entries(rows, weights > 0), weights[weights > 0]
    return Capacities(rows, weights.view(np.int64), weights.dtype.kind == "f")


def _add_up_repeats(rows: Csr, weights: Weights | None) -> tuple[Csr, Weights]:
    m = len(rows.indices)
    is_first = np.ones(m + 1, bool)
    np.not_equal(rows.indices[1:], rows.indices[:-1], out=is_first[1:m])
    is_first[rows.indptr] = True
    bounds = np.flatnonzero(is_first)
    merged = Csr(bounds.searchsorted(rows.indptr).astype(np.uint32), rows.indices[bounds[:-1]])
    if weights is None or not m:
        return merged, np.diff(bounds).astype(np.int64, copy=False)
    with np.errstate(over="ignore"):
        return merged, np.nan_to_num(np.add.reduceat(weights, bounds[:-1]), copy=False)
