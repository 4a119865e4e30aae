"""A graph as flows see it, and the way between its weights and the user's numbers."""

import dataclasses
import math
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._compiler.lazy import lazy
from ..._compiler.spans import LongArray
from ..._runtime.meter import Meter
from ..csr import Csr
from ..symmetry import is_symmetric
from .amounts import MOST_WHOLE

TOLERANCE = 1e-9  # a cut of real weights reaches k if it falls short by less than this share


@dataclasses.dataclass(frozen=True, eq=False)
class Capacities:
    """The edges that can carry something."""

    rows: Csr
    values: LongArray  # by edge; reals are held as their bits. Empty if each has 1
    are_real: bool
    unlimited: int | None = None  # held likewise: only sums with a stand-in reach it, if any is one

    @property
    def n_vertices(self) -> int:
        """The number of vertices."""
        return len(self.rows.indptr) - 1

    @property
    def most(self) -> int:
        """A weight that no finite cut reaches, held as the values are."""
        return self.unlimited or 2**63 - 1

    @lazy
    def symmetric(self) -> bool:
        """Whether every edge has a reverse of the same capacity."""
        matched = np.zeros(self.n_vertices, np.uint32)
        return is_symmetric(self.rows, self.values, matched, Meter())

    def bar(self, k: Any) -> int:
        """Return what a cut must weigh to reach a positive real k, held as the values are."""
        if self.are_real:
            least = float(k) * (1 - TOLERANCE) if k <= sys.float_info.max else math.inf
            bar = max(as_bits(least), 1)
        else:
            bar = math.ceil(min(k, MOST_WHOLE))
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


def with_unit_capacities(rows: Csr) -> Capacities:
    """Give each edge the capacity 1."""
    return Capacities(rows, np.zeros(0, np.int64), False)


def as_bits(real: float) -> int:
    """Return a real number as kernels hold it."""
    return int(np.float64(real).view(np.int64))
