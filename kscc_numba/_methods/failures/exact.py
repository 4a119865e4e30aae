"""Weights of vertices as integers of any length, so that sums of their products are exact.

A cost is a small difference of large sums, of which floats would leave nothing.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._compiler.spans import LongArray

Integers = NDArray[Any]  # zero or more: int64 where all products fit, else Python's own

_SMALL_TOTAL = 2**30  # its square can be added up a few times in 64 bits
_DIGITS = 53  # of a float


class Units:
    """The weight at each position as a whole number of one unit, a power of two."""

    def __init__(self, weights: NDArray[Any] | None, n: int) -> None:
        self._are_real, self._shift = False, 0
        if weights is None:
            self.counts = np.ones(n, np.int64)  # n**2 fits, as n is below 2**31
        elif weights.dtype.kind == "f":
            fractions, exponents = np.frexp(weights)
            lowest = int(exponents.min(initial=_DIGITS))
            digits = np.ldexp(fractions, _DIGITS).astype(np.int64)
            self.counts = digits.astype(object) << (exponents - lowest).astype(object)
            self._are_real, self._shift = True, _DIGITS - lowest
        else:
            self.counts = weights if weights.sum() < _SMALL_TOTAL else weights.astype(object)

    def as_weights(self, counts: Integers, power: int = 1) -> NDArray[Any]:
        """Return sums of weights, or with the power 2 of their products, rounded once."""
        if counts.dtype != object:
            return counts
        if self._are_real or counts.max(initial=0) >= 2**63:
            return (counts / (1 << self._shift * power)).astype(np.float64)
        return counts.astype(np.int64)


def by_limbs(linear: Callable[..., LongArray], *arrays: Integers) -> Integers:
    """Apply a function that adds up int64 values to longer ones, some bits at a time."""
    if arrays[0].dtype != object:
        return linear(*arrays)
    width = 60 - len(arrays[0]).bit_length()
    bits = max(int(array.max(initial=1)).bit_length() for array in arrays)
    total: Any = 0
    for shift in reversed(range(0, bits, width)):
        limbs = ((array >> shift & (1 << width) - 1).astype(np.int64) for array in arrays)
        total = (total << width) + linear(*limbs).astype(object)
    return total
