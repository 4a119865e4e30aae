"""Real numbers of any type as arguments: the one rule for a k with weights, and for a level."""

import decimal
import math
import numbers
import sys
from typing import Any

import numpy as np

_EXACT_FLOAT = 2**53  # floats hold every integer up to this


def real_number(value: Any, name: str) -> Any:
    """Return a real number that Python compares exactly. It may be infinite or NaN."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if isinstance(value, decimal.Decimal) and value.is_nan():  # it refuses to be compared
        return math.nan
    return value.item() if isinstance(value, np.generic) else value


def real_k(k: Any) -> Any:
    """Return k, which must be positive and finite."""
    number = real_number(k, "k")
    if not 0 < number < math.inf:
        raise ValueError(f"k must be positive and finite, not {number}")
    return number


def as_float(number: Any) -> float:
    """Return the nearest float, which is infinite beyond the largest."""
    if -sys.float_info.max <= number <= sys.float_info.max:
        return float(number)
    return math.inf if number > 0 else -math.inf


def as_reported_k(k: Any) -> float:
    """Return a checked k as an int if it is whole, else as a float."""
    if isinstance(k, float) and k >= _EXACT_FLOAT:
        return k
    return int(k) if k == int(k) else as_float(k)
