"""Weights as kernels hold them: each is an int64, be it a whole number or a real one.

A real number that is not negative is held as the bits of its float64, which sort as the numbers do.
So only sums and capacities need to know the difference, and one compiled kernel serves both.
"""

import sys

import numpy as np

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import LongArray
from ..._runtime.meter import Meter, spend
from ..csr import Csr, row_length

INFINITY = 0x7FF << 52  # as a real number; what sorts above it is no number
MOST_WHOLE = 2**62  # above every cut of whole weights that can be a minimum
_LARGEST = sys.float_info.max
_REAL_GRAIN = 1 << 16  # in the last place: above the error of sums, and far below 1e-9
_GRAIN_SHIFT = 36  # the grain is the same share of a subnormal number as of a normal one
_FAR = 1 << 10  # down to this share of the bar, a cut still has 50 bits


@kernel
def as_real(bits: int) -> float:
    """Return the real number that has these bits."""
    return np.int64(bits).view(np.float64)


@kernel
def plus(first: int, second: int, is_real: bool) -> int:
    """Add a weight to a sum, which stops at the largest one."""
    if not is_real:
        return min(first + second, MOST_WHOLE)
    total = min(as_real(first) + as_real(second), _LARGEST)
    return np.float64(total).view(np.int64)  # type: ignore[return-value]


@kernel
def grain(weight: int, is_real: bool) -> int:
    """Return the least difference at which two sums of about this weight are told apart.

    Subnormal numbers have fewer digits, so their last place is worth more.
    """
    return max(min(weight >> _GRAIN_SHIFT, _REAL_GRAIN), 1) if is_real else 1


@kernel
def is_far_below(weight: int, bar: int, is_real: bool) -> bool:
    """Tell whether a weight is so small beside the bar that rounding may have hidden a smaller."""
    return is_real and as_real(weight) * _FAR < as_real(bar)


@exported
def add_up_degrees(
    rows: Csr,
    weights: LongArray,
    is_real: bool,
    first: int,
    last: int,
    out: LongArray,
    into: LongArray,
    meter: Meter,
) -> None:
    """Weigh the edges at the vertices from `first` to `last` - 1, which no edge leaves."""
    for vertex in range(first, last):
        into[vertex] = 0
    for vertex in range(first, last):
        total = 0
        for edge in range(rows.indptr[vertex], rows.indptr[vertex + 1]):
            into[rows.indices[edge]] = plus(into[rows.indices[edge]], weights[edge], is_real)
            total = plus(total, weights[edge], is_real)
        out[vertex] = total
        spend(meter, row_length(rows, vertex))
